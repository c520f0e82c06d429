"""Marks each number of a literal with its place, so that a walk can tell where it ends up."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import count, islice
from math import prod

from ledmat.model import COUNT
from ledmat.sources.code.language.values import Origin, Value, annotated, is_number
from ledmat.sources.code.literals import Literal
from ledmat.sources.code.picture import Picture

MAX_MARKED = 20_000  # numbers in one literal: some 250 frames of colors


@dataclass(eq=False)
class Source:
    """A literal that is a picture's cells, or that may be a list of LEDs."""

    literal: Literal
    picture: Picture | None = None
    per_cell: float = 1  # numbers

    @property
    def is_art(self) -> bool:
        return self.picture is not None

    @property
    def is_bits(self) -> bool:
        return self.per_cell < 1

    def cell(self, origin: Origin) -> int:
        return origin.at // max(1, int(self.per_cell))


def leaves(value: Value, depth: int = 6) -> Iterator[Value]:
    if isinstance(value, list | dict) and depth:
        for item in value.values() if isinstance(value, dict) else value:
            yield from leaves(item, depth - 1)
    else:
        yield value


def borrowed(literal: Literal) -> Source | None:
    """The source of a table that only gathers other literals."""
    origin = getattr(next(leaves(literal.held), None), "origin", None)
    return origin.literal if origin else None


def mark_art(source: Source, shape: Sequence[int]) -> None:
    scale = round(1 / source.per_cell) if source.is_bits else 1

    def marked(value: Value, shape: Sequence[int], at: int) -> Value:
        if at > MAX_MARKED:
            return value
        if isinstance(value, dict):
            return {key: marked(item, (), at) for key, item in value.items()}
        if isinstance(value, list) or (isinstance(value, str) and len(shape) > 1):
            step = prod(shape[1:]) if len(value) <= (shape or [0])[0] else 1
            items = [marked(item, shape[1:], at + n * step) for n, item in enumerate(value)]
            return type(value)(items) if isinstance(value, list) else items
        return value if value is None else annotated(value, origin=Origin(source, at * scale))

    _replace(source.literal, marked(source.literal.held, shape, 0))


def mark_list(source: Source) -> bool:
    """Whether it could name LEDs. Each entry is one place, whatever it holds."""
    numbers = [*islice(leaves(source.literal.held), MAX_MARKED + 1)]
    if not 3 < len(numbers) <= MAX_MARKED or not all(map(is_number, numbers)):
        return False
    if sum(0 <= number <= COUNT for number in numbers) * 3 < len(numbers):
        return False
    places = count()

    def marked(value: Value) -> Value:
        if isinstance(value, dict):
            return {key: marked(item) for key, item in value.items()}
        if isinstance(value, list):
            return [*map(marked, value)]
        return annotated(value, origin=Origin(source, next(places)))

    _replace(source.literal, marked(source.literal.held))
    return True


def _replace(literal: Literal, marked: list[Value]) -> None:
    if literal.is_column:
        for member, new in zip(literal.held, marked, strict=True):
            member[:] = new
    else:
        literal.held[:] = marked
