import pytest

from ledmat.board.virtual.chip import Chip
from tests.support.wiring import on_the_leds


class Board:
    """The firmware in CPython, with a clock that the test winds."""

    def __init__(self, flash=None):
        self.milliseconds = 0
        self.chip = Chip(flash, lambda: (self.milliseconds + 0.5) / 1000)

    def feed(self, data):
        return self.chip.feed(data).decode().splitlines()

    def send(self, *lines):
        return self.feed("".join(f"{line}\n" for line in lines).encode())

    def get(self, at=None):
        self.milliseconds = self.milliseconds if at is None else at
        return bytes.fromhex(self.send("GET")[0][3:])

    def load(self, *durations, first=1):
        """Frame n is all of the level `first` + n."""
        rows = [f"ADD {ms} {f'{first + n:02x}' * 75}" for n, ms in enumerate(durations)]
        assert set(self.send(f"LOAD {len(rows)}", *rows)) == {"OK"}

    @property
    def leds(self):
        return on_the_leds(self.chip)

    def power_cycled(self):
        return Board(self.chip.flash)


@pytest.fixture
def board():
    return Board()
