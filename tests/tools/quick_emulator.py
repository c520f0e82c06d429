"""Compiles rp2040py for this Python, which makes the chip tests several times quicker.

From Python 3.11 on, its wheel uses the stable ABI, in which each emulated instruction costs several
lookups by name. The wheel also holds its C sources, and Python prefers a module built for its own
version to the one beside it.
"""

import os
import shutil
import subprocess
import sys
import sysconfig
from concurrent.futures import ThreadPoolExecutor
from importlib.metadata import distribution
from pathlib import Path
from tempfile import TemporaryDirectory

NATIVE = Path(distribution("rp2040py").locate_file("rp2040py/native"))
HEADERS = Path(sysconfig.get_path("include"))


def built_name(source):
    return source.with_suffix(sysconfig.get_config_var("EXT_SUFFIX")).name


def is_slow(source):
    shipped, built = source.with_suffix(".abi3.so"), NATIVE / built_name(source)
    return shipped.exists() and not (
        built.exists() and built.stat().st_mtime >= source.stat().st_mtime
    )


def main():
    sources = [*filter(is_slow, NATIVE.glob("*.c"))]
    if not sources:
        return
    if sys.platform != "linux" or not (shutil.which("cc") and (HEADERS / "Python.h").exists()):
        print("The emulator stays slow: compiling it needs Linux, cc and Python's headers.")
        return
    with TemporaryDirectory(dir=NATIVE) as folder, ThreadPoolExecutor(os.cpu_count()) as pool:
        flags = ["-shared", "-fPIC", "-O1", "-fwrapv", "-DNDEBUG", "-I", HEADERS]
        commands = [["cc", *flags, file, "-o", Path(folder, built_name(file))] for file in sources]
        list(pool.map(subprocess.check_call, commands))
        for module in list(Path(folder).iterdir()):
            module.replace(NATIVE / module.name)


if __name__ == "__main__":
    main()
