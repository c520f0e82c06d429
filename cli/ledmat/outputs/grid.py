"""Frames in color, through Rich. LEDs are colored spaces, which even the old console can draw."""

from collections.abc import Collection

from rich.console import Console
from rich.text import Text

from ledmat.model import BLACK, SIZE, Color, Frame

UNLIT = "on #1c1c1c"
FAINTEST = 72  # a lit LED must not look dark


def console() -> Console:
    return Console(highlight=False, markup=False, emoji=False, force_terminal=True)


def style(color: Color) -> str:
    if color == BLACK:
        return f"#808080 {UNLIT}"
    boost = max(1, FAINTEST / max(color))
    ink = "black" if 2 * color.r + 5 * color.g + color.b > 900 else "bright_white"
    return f"{ink} on #{bytes(round(value * boost) for value in color).hex()}"


def large(frame: Frame) -> Text:
    """With x and y labels."""
    text = Text(no_wrap=True)
    for n, row in enumerate(frame.rows):
        for label, dot in ((SIZE - 1 - n, " .  "), (" ", "    ")):
            text.append(f"{label} ", "dim")
            for color in row:
                text.append(dot if color == BLACK else "    ", style(color))
            text.append("\n")
    return text.append("  " + "".join(f" {x}  " for x in range(SIZE)).rstrip(), "dim")


def small(frame: Frame, marked: Collection[tuple[int, int]] = ()) -> list[Text]:
    """One line for each row."""
    return [
        Text.assemble(
            *(("><" if (x, y) in marked else "  ", style(frame[x, y])) for x in range(SIZE))
        )
        for y in reversed(range(SIZE))
    ]
