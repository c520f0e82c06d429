"""Each image gets one real install. Its tests share that chip, in one worker."""

import os
import subprocess
import sys
from pathlib import Path

import pytest

pytest.importorskip("tty", reason="needs pseudo-terminals")

from tests.chip.emulator import IMAGES, NO_IMAGE, Emulator

HOMEWORK = "print('my homework')\nwhile True:\n    __import__('time').sleep(1)\n"
EACH_IMAGE = [
    pytest.param(image, id=image.stem, marks=pytest.mark.xdist_group(image.stem))
    for image in IMAGES
] or [pytest.param(None, marks=pytest.mark.skip(reason=NO_IMAGE))]


def command(chip, *arguments, program="ledmat", status=0):
    """Run an installed program against the chip's port. The emulator is slow, hence the timeout."""
    settings = {"LEDMAT_TIMEOUT": "100", "LEDMAT_LANG": "en"}
    with chip.port() as port:
        words = [
            str(Path(sys.executable).with_name(program)),
            *(a.format(port=port) for a in arguments),
        ]
        environment = os.environ | settings | {"LEDMAT_PORT": port}
        done = subprocess.run(
            words,
            env=environment,
            stdin=subprocess.DEVNULL,
            capture_output=True,
            text=True,
            timeout=400,
        )
    assert done.returncode == status, done.stderr
    return done.stdout + done.stderr


class Bench:
    """Holds the chip, which a power cycle replaces."""

    def __init__(self, image):
        blank = Emulator(image)
        blank.run_for(300)
        blank.python(f"with open('main.py', 'w') as file: file.write({HOMEWORK!r})")
        self.chip = blank.power_cycled()
        self.chip.run_for(300)
        self.install_output = command(self.chip, "install")

    def power_cycle(self):
        self.chip = self.chip.power_cycled()
        self.chip.run_until(lambda: self.chip.leds.bursts)
        self.chip.run_for(100)
        return self.chip


@pytest.fixture(scope="session")
def benches():
    return {}


@pytest.fixture(params=EACH_IMAGE)
def bench(request, benches):
    if request.param not in benches:
        benches[request.param] = Bench(request.param)
    return benches[request.param]


@pytest.fixture
def chip(bench):
    """Running the firmware, dark, at full brightness."""
    assert bench.chip.ask("CLEAR", "BRIGHTNESS 100") == ["OK", "OK 100"]
    bench.chip.leds.bursts.clear()
    return bench.chip
