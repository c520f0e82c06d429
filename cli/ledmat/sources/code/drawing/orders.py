"""The order of a picture's cells, from where the program sends them."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from functools import cache

from ledmat.i18n import _
from ledmat.model import COUNT, SIZE
from ledmat.model.wiring import ORDERS
from ledmat.sources.code.drawing.marking import Source
from ledmat.sources.code.drawing.strip import Shot
from ledmat.sources.code.picture import Order, Picture

NAMES = {order: name for name, order in ORDERS.items()}
FEWEST_CELLS = 2


@cache
def candidates() -> list[Order]:
    """Ours first, and then every way to turn, mirror and snake a grid."""
    cells = [divmod(at, SIZE) for at in range(COUNT)]
    ends = (range(SIZE), range(SIZE)[::-1])
    turns = [
        [down[y] * SIZE + across[x] for y, x in (cell[::way] for cell in cells)]
        for way in (1, -1)
        for down in ends
        for across in ends
    ]
    snake = [y * SIZE + ends[y % 2][x] for y, x in cells]
    snaked = ([second[snake[at]] for at in first] for first in turns for second in turns)
    return [*dict.fromkeys([*ORDERS.values(), *map(tuple, turns), *map(tuple, snaked)])]


class Evidence:
    """Each frame votes for the orders that agree with it."""

    def __init__(self, shots: Iterable[Shot], wiring: Order) -> None:
        self._votes: dict[Source, Counter[Order]] = defaultdict(Counter)
        self._lines: dict[tuple[Source, Order], int] = {}
        places = {index: place for place, index in enumerate(wiring)}
        seen = set()
        for shot in shots:
            sent: dict[Source, list[tuple[int, int, int, bool]]] = defaultdict(list)
            for index, led in enumerate(shot.leds):
                if led.read and (source := led.read.origin.literal).is_art:
                    place = ORDERS["chain"].index(index) if led.by_place else places[index]
                    cell = source.cell(led.read.origin) % COUNT
                    sent[source].append((place, cell, led.read.line, led.by_place))
            for source, cells in sent.items():
                if len(cells) >= FEWEST_CELLS and (key := (source, *cells)) not in seen:
                    seen.add(key)
                    self._vote(source, cells)

    def _vote(self, source: Source, cells: list[tuple[int, int, int, bool]]) -> None:
        # Which way another file's x and y run is a guess, which counts only if it is as seen.
        for order in [ORDERS["rows"]] if cells[0][3] else candidates():
            if all(order[place] == cell for place, cell, _line, _by_place in cells):
                self._votes[source][order] += len(cells)
                self._lines.setdefault((source, order), cells[0][2])

    def settle(self, source: Source, like: Sequence[Source]) -> None:
        """By its own evidence, or else by that of all arrays like it, if they agree."""
        picture = source.picture
        assert picture
        everyone = sum((self._votes[other] for other in like), Counter[Order]())
        witnesses = [source] if self._votes[source] else [s for s in like if self._votes[s]]
        orders = {self._best(witness, everyone) for witness in witnesses}
        if len(orders) == 1:
            picture.order = order = orders.pop()
            picture.order_remark = _remark(picture, self._lines[witnesses[0], order])

    def _best(self, source: Source, everyone: Counter[Order]) -> Order:
        votes = self._votes[source]
        return max(votes, key=lambda order: (votes[order], everyone[order], order in NAMES))


def _remark(picture: Picture, line: int) -> str:
    if name := NAMES.get(picture.order or ()):
        message = _("The order is taken from line {line}: {order}. --order overrules it.")
        return message.format(line=line, order=name)
    message = _(
        "The order is taken from line {line}, which turns or mirrors the picture. "
        "--order rows shows it as it is written."
    )
    return message.format(line=line)
