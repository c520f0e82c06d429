"""An emulated board with ledmat installed on it by the real command."""

import os
import subprocess
import sys
from pathlib import Path

from tests.chip.emulator import Emulator

HOMEWORK = "print('my homework')\nwhile True:\n    __import__('time').sleep(1)\n"


def command(chip, *arguments, program="ledmat", status=0, stdin="", **variables):
    """Run an installed program against the chip's port. The emulator is slow, hence the timeout."""
    settings = {"LEDMAT_TIMEOUT": "100", "LEDMAT_LANG": "en"} | variables
    with chip.port() as port:
        words = [
            str(Path(sys.executable).with_name(program)),
            *(a.format(port=port) for a in arguments),
        ]
        environment = os.environ | settings | {"LEDMAT_PORT": port}
        done = subprocess.run(
            words,
            env=environment,
            input=stdin,
            capture_output=True,
            text=True,
            timeout=400,
        )
    assert done.returncode == status, done.stderr
    return done.stdout + done.stderr


class Bench:
    """Holds the chip, which a power cycle replaces."""

    def __init__(self, image):
        self.chip = self.blank(image)
        self.install_output = command(self.chip, "install")

    @staticmethod
    def blank(image, files=None):
        """A board as a student left it: just powered on, with these files or some homework."""
        chip = Emulator(image)
        chip.run_for(300)
        for name, text in (files or {"main.py": HOMEWORK}).items():
            chip.python(f"with open({name!r}, 'w') as file: file.write({text!r})")
        chip = chip.power_cycled()
        chip.run_for(300)
        return chip

    def power_cycle(self):
        self.chip = self.chip.power_cycled()
        self.chip.run_until(lambda: self.chip.leds.bursts)
        self.chip.run_for(100)
        return self.chip
