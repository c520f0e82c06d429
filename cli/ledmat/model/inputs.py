"""The buttons and the joystick, as a value."""

from __future__ import annotations

from typing import NamedTuple

BUTTONS = {"a": "a", "b": "b", "c": "c", "j": "joystick"}
DEAD_ZONE = 18  # percent: a joystick rests up to 15 from the middle
JITTER = 2


class Inputs(NamedTuple):
    held: tuple[str, ...]  # buttons that are down now
    pressed: tuple[str, ...]  # buttons that went down since the last read
    x: int  # -100 to 100
    y: int

    @classmethod
    def parse(cls, data: str) -> Inputs:
        held, pressed, x, y = data.split()
        return cls(_buttons(held), _buttons(pressed), _axis(int(x)), _axis(int(y)))

    def differs_from(self, earlier: Inputs) -> bool:
        moved = max(abs(self.x - earlier.x), abs(self.y - earlier.y)) > JITTER
        return moved or bool(self.pressed) or self.held != earlier.held


def _buttons(letters: str) -> tuple[str, ...]:
    return tuple(name for letter, name in BUTTONS.items() if letter in letters)


def _axis(reading: int) -> int:
    percent = round(200 * reading / 0xFFFF - 100)
    return percent if abs(percent) > DEAD_ZONE else 0
