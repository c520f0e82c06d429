"""Commands that feed the board from a pipe or take raw lines."""

from collections.abc import Iterable, Iterator

import click

from ledmat.board.protocol import check_line
from ledmat.commands.base import command
from ledmat.commands.params import color_option, fps_option, notations
from ledmat.commands.target import Target
from ledmat.errors import InputError
from ledmat.i18n import _
from ledmat.model import Color, ColorLike, Frame
from ledmat.notices import printable
from ledmat.sources import patterns
from ledmat.sources.exported import hex_stream, raw_stream
from ledmat.sources.reading import at_line, live_lines, standard_input


def _stream(target: Target, frames: Iterable[Frame], fps: float | None = None) -> None:
    target.play(lambda matrix, seen: matrix.stream(frames, fps=fps, on_frame=seen), lasting=True)


@command
@fps_option
@click.option("--raw", is_flag=True, help=_("Take RGB bytes, as ffmpeg's rawvideo rgb24."))
def stream(target: Target, fps: float | None, raw: bool) -> None:
    """Show frames from standard input, one line of hex each.

    ledmat export ball --format hex | ledmat stream --fps 10
    """
    _stream(target, (raw_stream if raw else hex_stream)(standard_input()), fps)


@command
@click.argument("value")
@color_option("--fg", "--color", "color", help=_("One color, in place of green to red."))
@notations("color")
def meter(target: Target, value: str, color: ColorLike | None) -> None:
    """Show 0 to 100 as a bar. With - it follows the numbers on standard input.

    ledmat meter 60
    """
    ink = None if color is None else Color.parse(color)

    def bars() -> Iterator[Frame]:
        for number, line in live_lines(standard_input()):
            try:
                yield patterns.meter(line, ink)
            except InputError as error:
                raise at_line(number, error) from None

    if value == "-":
        _stream(target, bars())
    else:
        bar = patterns.meter(value, ink)
        target.change(lambda matrix: matrix.draw(bar))


@command
@click.argument("lines", nargs=-1, required=True, metavar="LINE...")
def send(target: Target, lines: tuple[str, ...]) -> None:
    """Send raw protocol lines and print the replies. Exits with 2 if one is refused.

    ledmat send HELLO "SET 2 2 255 0 0"
    """
    checked = [check_line(line) for line in lines]
    replies = target.read(lambda matrix: matrix.send(*checked))
    for reply in replies:
        print(printable(reply))
    if any(reply.startswith("ERR") for reply in replies):
        raise click.exceptions.Exit(2)
