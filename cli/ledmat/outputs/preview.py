"""Showing frames in the terminal: in color where there is color, as text art elsewhere."""

from __future__ import annotations

import shutil
from collections.abc import Callable, Collection, Iterator, Sequence
from contextlib import contextmanager
from typing import NamedTuple

from ledmat.model import SIZE, Color, Frame
from ledmat.outputs import art
from ledmat.outputs.terminal import has_color, is_interactive

CARD_WIDTH = 16


class Card(NamedTuple):
    frame: Frame
    captions: Sequence[str]
    marked: Collection[tuple[int, int]] = ()


def show(frame: Frame) -> None:
    if has_color():
        from ledmat.outputs import grid

        grid.console().print(grid.large(frame))
    else:
        print(art.with_axes(frame), flush=True)


@contextmanager
def live() -> Iterator[Callable[[Frame], None] | None]:
    """A preview that is redrawn in place and then wiped. None if stdout is not a terminal."""
    if not is_interactive():
        yield None
        return
    from rich.live import Live
    from rich.text import Text

    from ledmat.outputs import grid

    shown: list[Frame] = []

    def picture() -> Text:
        if not shown:
            return Text()
        return grid.large(shown[0]) if has_color() else Text(art.with_axes(shown[0]))

    def update(frame: Frame) -> None:
        shown[:] = [frame]  # drawn by Rich's thread, so a slow terminal does not slow the board

    with Live(
        console=grid.console(), get_renderable=picture, refresh_per_second=25, transient=True
    ):
        yield update


def cards(items: Sequence[Card]) -> None:
    """Small pictures side by side, with captions under them."""
    across = max(1, shutil.get_terminal_size().columns // CARD_WIDTH)
    for start in range(0, len(items), across):
        if start:
            print()
        shelf = items[start : start + across]
        (_color_shelf if has_color() else _plain_shelf)(shelf)
        for captions in zip(*(card.captions for card in shelf), strict=True):
            _print_across(captions)


def _print_across(texts: Sequence[str]) -> None:
    print("".join(text.ljust(CARD_WIDTH) for text in texts).rstrip())


def _color_shelf(shelf: Sequence[Card]) -> None:
    from rich.text import Text

    from ledmat.outputs import grid

    console, gap = grid.console(), Text(" " * (CARD_WIDTH - 2 * SIZE))
    for lines in zip(*(grid.small(card.frame, card.marked) for card in shelf), strict=True):
        console.print(gap.join(lines))


def _plain_shelf(shelf: Sequence[Card]) -> None:
    letters = art.symbols(card.frame for card in shelf)

    def line(card: Card, y: int) -> str:
        cells = (
            letters.get(card.frame[x, y], "*") + ("<" if (x, y) in card.marked else " ")
            for x in range(SIZE)
        )
        return "".join(cells)

    for y in reversed(range(SIZE)):
        _print_across([line(card, y) for card in shelf])


def swatches(colors: dict[str, Color]) -> None:
    if not has_color():
        for name, color in colors.items():
            print(f"{color.hex()} {name}")
        return
    from rich.columns import Columns
    from rich.text import Text

    from ledmat.outputs import grid

    cells = (
        Text.assemble(("   ", grid.style(color)), f" {name}") for name, color in colors.items()
    )
    grid.console().print(Columns(cells, equal=True, column_first=True))
