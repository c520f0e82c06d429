"""The languages' own functions, over known values. One that fails has an unknown result."""

from __future__ import annotations

import re
from collections.abc import Callable

from ledmat.model import COUNT, SIZE
from ledmat.sources.code.language.values import MAX_LENGTH, MAX_NUMBER, Value, is_number


def size_of(value: Value) -> int:
    """As if every number took one byte, which is enough for `sizeof a / sizeof a[0]`."""
    size = 1
    for _depth in range(6):
        if isinstance(value, list | dict) and value:
            size *= len(value)
            value = next(iter(value.values() if isinstance(value, dict) else value))
    return size


def _range(*bounds: int) -> list[int] | None:
    return [*range(*bounds)] if len(range(*bounds)) <= MAX_LENGTH else None


def _list(*arguments: Value) -> Value:
    """Also `array("B", [...])`, and `bytearray(75)`."""
    for argument in arguments:
        if isinstance(argument, list | dict):
            return [*argument]
    (only,) = arguments
    return [0] * only if isinstance(only, int) and only <= MAX_LENGTH else [*only]


def _on_numbers(function: Callable[..., Value]) -> Callable[..., Value]:
    def checked(*arguments: Value) -> Value:
        numbers = arguments[0] if isinstance(arguments[0], list) else arguments
        return function(*arguments) if all(map(is_number, numbers)) else None

    return checked


def _int(value: Value, base: int = 10) -> int | None:
    result = int(value[:30], base) if isinstance(value, str) else int(value)
    return result if abs(result) < MAX_NUMBER else None


class Levels(list[Value]):
    """A micro:bit `Image`: rows of levels from 0.0 to 1.0."""


def _image(text: str) -> Levels | None:
    """A colon that is missing between two rows is forgiven."""
    digits = re.sub(r"[:\s]", "", text)
    rows = text.strip(":\n ").replace("\n", ":").split(":")
    width = SIZE if len(digits) == COUNT else len(rows[0].strip())
    if not digits.isdecimal() or min(width, len(digits) // width) < SIZE:
        return None
    levels = [int(digit) / 9 for digit in digits]
    return Levels(levels[at : at + width] for at in range(0, len(levels), width))


BUILTINS: dict[str, Callable[..., Value]] = {
    **dict.fromkeys(["list", "tuple", "array", "bytes", "bytearray", "copy", "keys"], _list),
    **dict.fromkeys(["const", "pdMS_TO_TICKS", "pgm_read_byte"], lambda value: value),
    **{f.__name__: _on_numbers(f) for f in (min, max, abs, sum, sorted, float, bool)},
    "Image": _image,
    "int": _int,
    "round": lambda value, *places: value if places else round(value),
    "divmod": lambda left, right: [*divmod(left, right)],
    "len": len,
    "count_of": len,
    "range": _range,
    "reversed": lambda items: [*items][::-1],
    "enumerate": lambda items, start=0: [[*pair] for pair in enumerate(items, start)],
    "zip": lambda *lists: [[*items] for items in zip(*lists, strict=False)],
    "items": lambda record: [[*pair] for pair in record.items()],
    "values": lambda record: [*record.values()],
    "get": lambda record, key, default=None: None if key is None else record.get(key, default),
    "split": str.split,
    "strip": str.strip,
}
