"""What the board says about itself, as values."""

from __future__ import annotations

from typing import Any, NamedTuple

from ledmat.model.frame import ROTATIONS
from ledmat.model.values import in_range, one_of, round_half_up, whole

BUTTONS = {"a": "a", "b": "b", "c": "c", "j": "joystick"}
DEAD_ZONE = 8  # percent: a joystick at rest is never quite in the middle
JITTER = 2


class Settings(NamedTuple):
    brightness: int  # percent
    gamma: float  # 1 is off
    rotation: int  # degrees clockwise
    budget: int  # mA


def check_setting(name: str, value: float | str) -> Any:
    if name == "brightness":
        return in_range(value, name, 0, 100)
    if name == "gamma":
        return in_range(value, name, 0.1, 4)
    if name == "rotation":
        return int(one_of(value, name, ROTATIONS))
    return whole(value, name, 10, 1500)


def setting_line(name: str, value: float | str) -> str:
    number = check_setting(name, value) * (100 if name == "gamma" else 1)
    return f"{name.upper()} {max(round_half_up(number), int(number > 0))}"


class Status(NamedTuple):
    state: str  # still, playing or notice
    position: int = 0
    frames: int = 1
    laps: int = 1  # still to play, this one included; 0 is for ever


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
