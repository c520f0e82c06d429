"""The LEDs, as a program would set and show them."""

from __future__ import annotations

from dataclasses import dataclass
from typing import NamedTuple

from ledmat.model import COUNT
from ledmat.sources.code.language.values import Origin, Rgb

DARK = (0, 0, 0)


class Read(NamedTuple):
    """The cell of a literal that the program looked at last, and the line that did."""

    origin: Origin
    line: int


class Led(NamedTuple):
    color: Rgb | None = DARK  # None if it is not constant
    read: Read | None = None
    by_place: bool = False  # set by x and y, so its chain index is our guess

    @property
    def is_lit(self) -> bool:
        return self.color != DARK


@dataclass
class Shot:
    """What one write shows, in chain order."""

    leds: tuple[Led, ...]
    line: int
    is_sure: bool
    ms: float = 0

    @property
    def shape(self) -> tuple[bool, ...]:
        return tuple(led.is_lit for led in self.leds)

    @property
    def is_plain(self) -> bool:
        """All dark, or all in one color."""
        return len({led.color for led in self.leds}) == 1


class Strip:
    def __init__(self) -> None:
        self.leds = [Led()] * COUNT
        self.shots: list[Shot] = []
        self.changes = 0
        self._shown_at = 0  # what `changes` was at the last write
        self._first_line = self._next = 0
        self._doubtful = False

    def set(self, index: object, led: Led, line: int, is_sure: bool) -> None:
        if self.changes == self._shown_at:
            self._first_line = line
        self.changes += 1
        if isinstance(index, int) and -COUNT <= index < COUNT:
            self.leds[index] = led
        if led.is_lit and (index is None or not is_sure):
            self._doubtful = True
        elif not any(each.is_lit for each in self.leds):
            self._doubtful = False

    def push(self, led: Led, line: int, is_sure: bool) -> None:
        """Send the next LED's color down the wire. The last one ends the frame."""
        self.set(self._next, led, line, is_sure)
        self._next += 1
        if self._next == COUNT:
            self.show()
            self._doubtful = False

    def show(self) -> None:
        if self.changes > self._shown_at:
            is_whole = self._next in (0, COUNT)
            self.shots.append(
                Shot((*self.leds,), self._first_line, is_whole and not self._doubtful)
            )
        self._shown_at, self._next = self.changes, 0

    def wait(self, ms: float) -> None:
        if self._next and ms >= 1:
            self.show()
        if self.shots and ms >= 1:
            self.shots[-1].ms += ms
