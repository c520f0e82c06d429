"""One picture that was found in a program."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from math import prod

from PIL import Image

from ledmat.model import COUNT, SIZE
from ledmat.model.animation import DEFAULT_MS
from ledmat.model.wiring import ORDERS
from ledmat.sources.cels import Cel, from_rgb

Order = tuple[int, ...]  # for each LED in reading order, its place in the picture's cells
GRID = (SIZE, SIZE)


@dataclass(eq=False)
class Picture:
    pixels: bytes  # of all frames, cell by cell as the file has them
    size: tuple[int, int] = GRID
    has_alpha: bool = False
    order: Order | None = ORDERS["rows"]  # None if the file does not tell
    order_remark: str = ""  # where that order comes from
    durations: Sequence[int] = ()
    remarks: list[str] = field(default_factory=list)
    names: tuple[str, ...] = ()  # the first is the one that is shown
    line: int = 0
    # Release 1.0 numbered these. They keep their numbers, and the others follow.
    is_released: bool = False
    is_scene: bool = False  # drawn by statements
    is_exported: bool = False  # by ledmat, so its order is certain

    @property
    def name(self) -> str:
        return self.names[0]

    @property
    def depth(self) -> int:
        return 4 if self.has_alpha else 3

    @property
    def frame_count(self) -> int:
        return len(self.pixels) // (self.depth * prod(self.size))

    @property
    def is_blank(self) -> bool:
        opaque = self.pixels[3::4] if self.has_alpha else self.pixels
        return not any(opaque) or not any(
            self.pixels[at :: self.depth].strip(b"\0") for at in (0, 1, 2)
        )

    def frames(self, order: Order | None = None) -> Iterator[bytes]:
        order, depth = order or self.order or ORDERS["rows"], self.depth
        step = depth * prod(self.size)
        for start in range(0, len(self.pixels), step):
            data = self.pixels[start : start + step]
            if step == depth * COUNT and order != ORDERS["rows"]:
                data = b"".join(data[depth * at : depth * (at + 1)] for at in order)
            yield data

    def shapes(self) -> list[bytes]:
        """Which LEDs each frame lights."""
        cells = range(0, self.depth * prod(self.size), self.depth)
        return [bytes(any(data[at : at + 3]) for at in cells) for data in self.frames()]

    def cels(self, order: Order | None = None) -> Iterator[Cel]:
        durations = self.durations or [DEFAULT_MS] * self.frame_count
        for data, ms in zip(self.frames(order), durations, strict=True):
            if self.has_alpha:
                yield Cel(Image.frombytes("RGBA", self.size, data), ms)
            else:
                yield from_rgb(self.size, data, ms)
