"""The options that say what to show and how to play it, the same on every command."""

from __future__ import annotations

import inspect
from collections.abc import Callable
from functools import wraps
from typing import Any, NamedTuple

import click
from click.shell_completion import CompletionItem

import ledmat
from ledmat.board.playback import laps_of
from ledmat.board.protocol import MAX_NUMBER
from ledmat.commands.base import Function
from ledmat.commands.params import choice, color_option, fps_option, integer, notations, stack
from ledmat.commands.target import Target
from ledmat.errors import InputError
from ledmat.i18n import _
from ledmat.model import Animation, Frame
from ledmat.model.values import fold
from ledmat.model.wiring import ORDERS
from ledmat.sources import gallery
from ledmat.sources.options import FITS, FLIPS, STYLES, Options
from ledmat.sources.reading import decode, read_file

PICTURE_OPTIONS = tuple(inspect.signature(Options.parse).parameters)


def complete_source(_context: click.Context, _parameter: click.Parameter, start: str) -> list[Any]:
    import glob
    import os

    names = [name for name in gallery.all_names() if fold(name).startswith(fold(start))]
    if not names:
        return [CompletionItem(start, type="file")]
    # The shell's own file completion would replace the names, so files are listed with them.
    paths = sorted(glob.glob(glob.escape(start) + "*"))
    return names + [path + os.sep * os.path.isdir(path) for path in paths]


def complete_effect(_context: click.Context, _parameter: click.Parameter, start: str) -> list[str]:
    from ledmat.sources.effects import EFFECTS

    return [name for name in EFFECTS if name.startswith(start)]


def words(message: str) -> str:
    return decode(read_file("-")) if message == "-" else message


class Source(NamedTuple):
    """What was asked for, not yet read."""

    names: tuple[str, ...]
    text: str | None
    columns: str | None
    effect: str | None
    options: dict[str, Any]

    @property
    def is_given(self) -> bool:
        return any(value is not None for value in (self.names or None, self.text, self.columns))

    def load(self) -> Animation:
        options = self.options
        if sum(value is not None for value in (self.names or None, self.text, self.columns)) > 1:
            raise InputError(_("Give only one of SOURCE, --text and --columns."))
        if self.text is not None:
            written = ledmat.text(words(self.text), fg=options["fg"])
            picture = ledmat.load(written, **options | {"fg": None})
        elif self.is_given:
            picture = ledmat.load(self.names, columns=self.columns, **options)
        elif self.effect:
            return ledmat.load(
                ledmat.effect(self.effect, color=options["fg"]), **options | {"fg": None}
            )
        elif options["fg"]:
            picture = Animation([Frame.filled(options["fg"])])
        else:
            raise InputError(_("Give something to show: a file, or a name from `ledmat gallery`."))
        return ledmat.effect(self.effect, picture) if self.effect else picture


def _gathering(
    name: str, build: Callable[[dict[str, Any]], object]
) -> Callable[[Function], Function]:
    """Replace the parameters that `build` pops with the one value that it makes of them."""

    def decorate(function: Function) -> Function:
        @wraps(function)
        def gathered(**values: Any) -> None:
            value = build(values)
            function(**values | {name: value})

        return gathered

    return decorate


picture_options = stack(
    click.option("--style", type=choice(STYLES), metavar="HOW", help=", ".join(STYLES) + "."),
    click.option("--fit", type=choice(FITS), metavar="HOW", help=", ".join(FITS) + "."),
    click.option("--sheet", metavar="WxH", help=_("Cut a sprite sheet into cells of this size.")),
    click.option("--frame", metavar="N", help=_("Take one frame; the first is 1.")),
    click.option("--rotate", metavar="DEGREES", help=_("90, 180 or 270, clockwise.")),
    click.option("--flip", type=choice(FLIPS), metavar="HOW", help=", ".join(FLIPS) + "."),
    click.option("--invert", is_flag=True, help=_("Show the negative.")),
    click.option("--array", metavar="NAME", help=_("Which array of a C or Python file.")),
    click.option(
        "--order",
        type=choice(ORDERS),
        metavar="HOW",
        help=_("Of a flat array: rows, chain, reversed."),
    ),
    color_option("--bg", help=_("The color behind the picture.")),
    color_option("--fg", "--color", "fg", help=_("Show it in this color.")),
    notations("fg"),
    _gathering("options", lambda values: {name: values.pop(name) for name in PICTURE_OPTIONS}),
)


def _source(values: dict[str, Any]) -> Source:
    return Source(*map(values.pop, ("source", "text", "columns", "effect", "options")))


def source_options(
    effect: Callable[[Function], Function] | None = None,
) -> Callable[[Function], Function]:
    """`effect` is the parameter that names the effect, where that is not --effect."""
    option = click.option(
        "--effect", metavar="NAME", shell_complete=complete_effect, help=_("See `ledmat effect`.")
    )
    return stack(
        effect or option,
        click.argument("source", nargs=-1, shell_complete=complete_source),
        click.option("--text", metavar="TEXT", help=_("Scrolling text, in place of SOURCE.")),
        click.option("--columns", metavar="BYTES", help=_("MAX7219 columns, in place of SOURCE.")),
        picture_options,
        _gathering("source", _source),
    )


class Playback(NamedTuple):
    loop: bool
    repeat: int
    fps: float | None

    def play(self, target: Target, animation: Animation) -> None:
        if laps_of(animation, self.repeat, self.loop) == 0 or len(animation) == 1:
            target.change(lambda matrix: matrix.draw(animation, **self._asdict()))
        else:
            target.play(
                lambda matrix, watcher: matrix.draw(animation, on_frame=watcher, **self._asdict())
            )


playback_options = stack(
    click.option("--loop", is_flag=True, help=_("Leave it playing on the board, and return.")),
    click.option(
        "--repeat", metavar="N", default="1", help=_("Play it N times."), **integer(1, MAX_NUMBER)
    ),
    fps_option,
    _gathering("playback", lambda values: Playback(*map(values.pop, Playback._fields))),
)
