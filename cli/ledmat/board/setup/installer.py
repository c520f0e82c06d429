"""Putting the firmware on a board and taking it off.

Every file is written and verified under a temporary name, and then renamed, which is atomic.
A student's main.py is only ever renamed, so no moment exists at which it could be lost.
"""

from __future__ import annotations

import ast
import base64
import hashlib
import re
from collections.abc import Callable
from contextlib import closing
from pathlib import Path

from ledmat import bundled
from ledmat.board.opening import open_port
from ledmat.board.usb.link import SerialLink
from ledmat.board.usb.port import SerialPort
from ledmat.board.usb.repl import PACKAGE, Repl
from ledmat.errors import BoardError
from ledmat.i18n import _

OLDEST_MICROPYTHON = (1, 22)
CHUNK_BYTES = 1536
MAIN = "/main.py"
DRAFT_MAIN = "/ledmat_main.new"
DRAFT_PACKAGE = PACKAGE + ".new"
SAVED_SHOW = ("/ledmat.show", "/ledmat.show.new")
BACKUP = re.compile(r"main_before_ledmat(?:_(\d+))?\.py")

# Runs on the board.
TOOLS = """\
import os, sys, binascii, hashlib
def kind(path):
    try:
        return os.stat(path)[0] & 0xF000
    except OSError:
        return 0
def erase(path):
    if kind(path) == 0x4000:
        for name in os.listdir(path):
            erase(path + '/' + name)
        os.rmdir(path)
    elif kind(path):
        os.remove(path)
def digest(path):
    if kind(path) == 0x8000:
        sha = hashlib.sha256()
        with open(path, 'rb') as file:
            while block := file.read(512):
                sha.update(block)
        return binascii.hexlify(sha.digest()).decode()
"""


def install(
    port: str | None = None,
    *,
    keep_main: bool = False,
    timeout: float | None = None,
    progress: Callable[[float], None] | None = None,
) -> str | None:
    """Install and start the firmware. Returns the new name of the board's main.py, if it had one.

    `progress` is called with numbers from 0 to 1.
    """
    with closing(open_port(port, timeout)) as serial_port:
        return Installer(serial_port).install(keep_main, progress or (lambda _done: None))


def uninstall(port: str | None = None, *, timeout: float | None = None) -> str | None:
    """Put the board back as it was. Returns the name of a backup that could not be put back."""
    with closing(open_port(port, timeout)) as serial_port:
        return Installer(serial_port).uninstall()


def firmware_files() -> dict[str, bytes]:
    """By name: main.py, and the package's modules."""
    root = Path(bundled.folder("firmware"))
    paths = [root / "main.py", *sorted((root / "ledmat_fw").glob("*.py"))]
    return {path.name: path.read_bytes().replace(b"\r\n", b"\n") for path in paths}


class Installer:
    def __init__(self, port: SerialPort) -> None:
        self._port = port
        self._files = firmware_files()
        self._main = self._files.pop("main.py")
        self._repl = Repl(port)
        self._repl.reset()
        self._repl.run(TOOLS)

    def install(self, keep_main: bool, progress: Callable[[float], None]) -> str | None:
        """Returns the name under which a student's main.py was kept, if there was one."""
        self._check_micropython()
        self._repl.run(f"kind('/lib') or os.mkdir('/lib')\nerase({DRAFT_PACKAGE!r})")
        try:
            self._copy_package(progress)
            if not keep_main:
                self._copy(self._main, DRAFT_MAIN)
        except BoardError:
            self._repl.run(f"erase({DRAFT_PACKAGE!r}); erase({DRAFT_MAIN!r})")
            raise
        self._repl.run(f"erase({PACKAGE!r}); os.rename({DRAFT_PACKAGE!r}, {PACKAGE!r})")
        backup = None if keep_main else self._replace_main()
        self._repl.start_firmware()
        SerialLink(self._port, starting=True)
        progress(1)
        return backup

    def uninstall(self) -> str | None:
        """Returns the name of a backup that stays, because main.py is a student's again."""
        backups = self._backups()
        backup = backups[max(backups)] if backups else None
        if not self._main_is_students():
            self._repl.run(f"os.rename('/{backup}', {MAIN!r})" if backup else f"erase({MAIN!r})")
            backup = None
        self._darken()
        for path in (PACKAGE, DRAFT_PACKAGE, DRAFT_MAIN, *SAVED_SHOW):
            self._repl.run(f"erase({path!r})")
        self._repl.run("if kind('/lib') == 0x4000 and not os.listdir('/lib'): os.rmdir('/lib')")
        self._repl.leave()
        self._port.write(b"\x04")  # restarts, running the student's main.py
        return backup

    def _darken(self) -> None:
        code = "from ledmat_fw.leds import Leds; leds = Leds(); leds.write(); leds.close()"
        self._repl.run(f"try:\n {code}\nexcept Exception:\n pass")

    def _evaluate(self, expression: str) -> object:
        return ast.literal_eval(self._repl.run(f"print(repr({expression}))"))

    def _check_micropython(self) -> None:
        found = self._repl.run("print(sys.implementation.name, sys.platform, end=' ')")
        version = self._repl.run("print(*sys.implementation.version[:2])").split()
        if found != "micropython rp2" or tuple(map(int, version)) < OLDEST_MICROPYTHON:
            self._repl.leave()
            message = _(
                "The board has {found}, but ledmat needs MicroPython {oldest} or later on a Pico. "
                "Plug it in holding BOOTSEL and copy a newer .uf2 file to its drive."
            )
            oldest = ".".join(map(str, OLDEST_MICROPYTHON))
            raise BoardError(message.format(found=f"{found} {'.'.join(version)}", oldest=oldest))

    def _copy_package(self, progress: Callable[[float], None]) -> None:
        self._repl.run(f"os.mkdir({DRAFT_PACKAGE!r})")
        for done, (name, content) in enumerate(self._files.items()):
            progress(done / (len(self._files) + 1))
            self._copy(content, f"{DRAFT_PACKAGE}/{name}")

    def _copy(self, content: bytes, path: str) -> None:
        self._repl.run(f"file = open({path!r}, 'wb')")
        for at in range(0, len(content), CHUNK_BYTES):
            chunk = base64.b64encode(content[at : at + CHUNK_BYTES])
            self._repl.run(f"file.write(binascii.a2b_base64({chunk!r}))")
        self._repl.run("file.close()")
        if not self._holds(path, content):
            message = _("{name} was damaged on its way to the board. Try again with another cable.")
            raise BoardError(message.format(name=path))

    def _holds(self, path: str, content: bytes) -> bool:
        return self._evaluate(f"digest({path!r})") == hashlib.sha256(content).hexdigest()

    def _main_is_students(self) -> bool:
        """Ours is known by its exact content, so that a student's edit of it is kept too."""
        return bool(self._evaluate(f"kind({MAIN!r})")) and not self._holds(MAIN, self._main)

    def _backups(self) -> dict[int, str]:
        names = self._repl.run("for name in os.listdir('/'): print(name)").splitlines()
        return {int(match[1] or 1): match[0] for match in map(BACKUP.fullmatch, names) if match}

    def _replace_main(self) -> str | None:
        backup = None
        if self._main_is_students():
            number = max(self._backups(), default=0) + 1
            backup = f"main_before_ledmat{f'_{number}' if number > 1 else ''}.py"
            self._repl.run(f"os.rename({MAIN!r}, '/{backup}')")
        self._repl.run(f"os.rename({DRAFT_MAIN!r}, {MAIN!r})")
        return backup
