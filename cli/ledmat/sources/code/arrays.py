"""Students' source files: which array literals are art, and how to read each."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from math import isqrt, prod
from typing import NamedTuple

from PIL import Image

from ledmat.errors import InputError
from ledmat.i18n import _
from ledmat.model import COUNT, SIZE
from ledmat.model.animation import DEFAULT_MS, check_frame_count
from ledmat.model.values import quote, round_half_up
from ledmat.model.wiring import ORDERS, reversed_bits
from ledmat.notices import notice
from ledmat.sources.cels import Cel, from_rgb
from ledmat.sources.code.literals import Characters, Literal, Scanner, Value, Word
from ledmat.sources.options import Options
from ledmat.versions import CODE_FORMAT

MAX_VALUES = 6_000_000  # in all arrays, after C's missing elements are filled in
MAX_LISTED = 30
PISKEL_MS = 83  # its C export has no rate; the editor's default is 12 frames a second
PISKEL_SIZE = re.compile(r"_FRAME_WIDTH\s+(\d{1,4})\b.{0,300}?_FRAME_HEIGHT\s+(\d{1,4})\b", re.S)
OUR_EXPORT = re.compile(rf"ledmat-export {CODE_FORMAT} array=(\w+)_frames order=chain bits=(\w+)")


class Art(NamedTuple):
    literal: Literal
    size: tuple[int, int]
    frames: int
    pixels: bytes  # RGBA if is_piskel, else RGB
    is_piskel: bool = False
    is_flat: bool = False  # so its order cannot be known


def read(source: str, options: Options) -> Iterator[Cel]:
    literals = list(Scanner(source).literals())
    sizes = {int(w) * int(h): (int(w), int(h)) for w, h in PISKEL_SIZE.findall(source)}
    found, skipped, room = [], [], MAX_VALUES
    for literal in literals:
        shape = _shape(literal, room)
        if shape and (prod(shape) >= COUNT or shape[-1] in sizes):
            room -= prod(shape)
            values = _flattened(literal.value, shape, literal.is_c)
            if values and _is_index_table(values):
                continue
            if values and (art := _as_art(literal, shape, values, sizes)):
                found.append(art)
            elif COUNT in shape or shape.count(SIZE) > 1:
                skipped.append(literal)
    _warn_of(skipped)
    art = _choose(found, options.array)
    check_frame_count(art.frames)
    order, durations = options.order, [PISKEL_MS if art.is_piskel else DEFAULT_MS] * art.frames
    if art.frames == 1:
        durations = [DEFAULT_MS]
    exports = {f"{stem}_frames": (stem, bits) for stem, bits in OUR_EXPORT.findall(source)}
    if art.literal.name in exports:
        stem, bits = exports[art.literal.name]
        order, durations = "chain", _durations(literals, f"{stem}_ms", art.frames) or durations
        if bits == "reversed":
            art = art._replace(pixels=bytes(map(reversed_bits, art.pixels)))
    if art.is_flat and not order:
        message = _(
            "{name} is a flat list, which does not show its order. "
            "Add --order rows, --order chain or --order reversed."
        )
        raise InputError(message.format(name=art.literal.name))
    if options.order and not art.is_flat:
        notice(
            _(
                "{name} is a grid, which is read as seen. --order is for flat lists.",
                name=art.literal.name,
            )
        )
    return _cels(art, order if art.is_flat else None, durations)


def _durations(literals: list[Literal], name: str, count: int) -> list[int]:
    values = next((literal.value for literal in literals if literal.name == name), [])
    durations = [int(value) for value in values if isinstance(value, int)]
    return durations if len(durations) == count else []


def _cels(art: Art, order: str | None, durations: list[int]) -> Iterator[Cel]:
    step = len(art.pixels) // art.frames
    for number, ms in enumerate(durations):
        data = art.pixels[number * step : (number + 1) * step]
        if order:
            data = b"".join(data[3 * at : 3 * at + 3] for at in ORDERS[order])
        if art.is_piskel:
            yield Cel(Image.frombytes("RGBA", art.size, data), ms)
        else:
            yield from_rgb(art.size, data, ms)


def _shape(literal: Literal, room: int) -> list[int]:
    """The length at each depth: as declared, or else as found."""
    declared, shape = literal.dimensions, list[int]()
    level, written = [literal.value], 0
    while level or len(shape) < len(declared):
        known = declared[len(shape)] if len(shape) < len(declared) else None
        if level and isinstance(level[0], Characters):
            known = None
        shape.append(known or max(map(len, level), default=0))
        if not level and not declared[0]:  # m[][5] = {1, 2...}: the first length counted values
            shape[0] = -(-shape[0] // max(1, shape[-1]))
        written = max(written, sum(map(len, level)))
        if written > room or len(shape) > 6:
            raise InputError(_("The arrays in this file are too large or too deeply nested."))
        level = [item for items in level for item in items if isinstance(item, list)]
    # A buffer such as leds[25] = {0} is not a picture.
    return shape if written >= SIZE and 0 < prod(shape) <= room else []


def _is_index_table(values: list[float]) -> bool:
    return sorted(values) in ([*range(len(values))], [*range(1, len(values) + 1)])


def _warn_of(skipped: list[Literal]) -> None:
    message = _(
        "{name} (line {line}) is left out: it has an expression, an unknown name, "
        "a value that is not a color, or a row of the wrong length."
    )
    for literal in skipped[:MAX_LISTED]:
        notice(message.format(name=literal.name, line=literal.at))


def _flattened(value: Value, shape: Sequence[int], is_c: bool) -> list[float] | None:
    """Every number in order, or None if `value` is not a grid of numbers of that shape."""
    size = prod(shape)
    if not isinstance(value, list):
        return [0] * size if value == 0 else None  # a plain 0 among colors
    numbers = [item for item in value if isinstance(item, int | float)]
    if len(numbers) < len(value) or (
        len(shape) > 1 and len(value) == shape[0] and not any(numbers)
    ):
        numbers = []
        for item in value:
            if len(shape) == 1 or (inner := _flattened(item, shape[1:], is_c)) is None:
                return None
            numbers += inner
    if len(numbers) > size or (len(numbers) < size and not is_c):
        return None
    return numbers + [0] * (size - len(numbers))


def _as_art(
    literal: Literal, shape: list[int], values: list[float], sizes: dict[int, tuple[int, int]]
) -> Art | None:
    highest = max(values)
    packed = any(isinstance(value, Word) for value in values) and float not in map(type, values)
    if packed and (highest > 0xFFFFFF or literal.name.endswith("_data")):
        return _piskel_art(literal, shape, values, sizes)
    if shape[-1] == 3 * COUNT:
        shape = [*shape[:-1], COUNT, 3]
    has_channels = shape[-1] == 3 and len(shape) > 1
    grid = shape[:-1] if has_channels else shape
    if not (size := (SIZE, SIZE) if grid[-1] == COUNT else _grid_size(grid)):
        return None
    if packed and not has_channels:
        pixels = b"".join(int(value).to_bytes(3, "big") for value in values)
    elif highest > 255:
        return None
    else:
        is_fraction = highest <= 1 and (not has_channels or float in map(type, values))
        if not has_channels and 1 < highest < 10:
            notice(_("The numbers in {name} are taken as levels out of 255.", name=literal.name))
        levels = bytes(round_half_up(value * 255 if is_fraction else value) for value in values)
        pixels = levels if has_channels else bytes(level for level in levels for _rgb in range(3))
    return Art(literal, size, len(pixels) // (3 * prod(size)), pixels, is_flat=grid[-1] == COUNT)


def _grid_size(shape: list[int]) -> tuple[int, int] | None:
    """Squares and strips as high as the matrix are pictures. Other shapes are usually tables."""
    if len(shape) > 1 and shape[-1] >= SIZE and shape[-2] in (SIZE, shape[-1]):
        return shape[-1], shape[-2]
    return None


def _piskel_art(
    literal: Literal, shape: list[int], values: list[float], sizes: dict[int, tuple[int, int]]
) -> Art | None:
    side = isqrt(shape[-1])
    square = (side, side) if side * side == shape[-1] and side >= SIZE else None
    size = sizes.get(shape[-1]) or square or _grid_size(shape)
    if not size or max(values) > 0xFFFFFFFF:
        return None
    # Words for the PIO, 0xGGRRBB00, would read as pictures with no red and stray transparency.
    no_red = not any(int(value) & 0xFF for value in values)
    if no_red and not literal.name.endswith("_data") and any(0 < v < 0xFF000000 for v in values):
        return None
    pixels = b"".join(int(value).to_bytes(4, "little") for value in values)  # 0xAABBGGRR
    return Art(literal, size, len(values) // prod(size), pixels, is_piskel=True)


def _choose(found: list[Art], wanted: str | None) -> Art:
    if not found:
        raise InputError(_("There is no array here that looks like a picture, such as m[5][5][3]."))
    numbered = list(enumerate(found, 1))
    matches = [
        (number, art)
        for number, art in numbered
        if wanted in (None, str(number), art.literal.name, art.literal.name.removesuffix("_data"))
    ]
    if len(matches) == 1:
        return matches[0][1]
    if matches:
        message = _("There are several arrays. Choose one with --array NAME or --array NUMBER:")
    else:
        message = _("There is no array {name}. These are the ones:", name=quote(wanted))
    row = _("{number:3}  {name} (line {line}, frames: {frames})")
    listed = matches or numbered
    rows = [
        row.format(number=number, name=art.literal.name, line=art.literal.at, frames=art.frames)
        for number, art in listed[:MAX_LISTED]
    ]
    raise InputError("\n".join([message, *rows, *["  ..."] * (len(listed) > MAX_LISTED)]))
