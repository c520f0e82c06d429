"""Commands that show pictures, text and animations."""

import time

import click

import ledmat
from ledmat.commands.base import command
from ledmat.commands.params import color_option, integer, notations, number
from ledmat.commands.source_params import (
    Playback,
    Source,
    complete_effect,
    playback_options,
    source_options,
    words,
)
from ledmat.commands.target import Target
from ledmat.errors import InputError
from ledmat.i18n import _
from ledmat.model import Animation, ColorLike, Frame
from ledmat.notices import notice
from ledmat.sources.naming import expanded
from ledmat.sources.watching import saves

FROM_THE_BOARD = ("blink", "pulse", "fade", "wipe")


@command
@source_options()
@playback_options
@click.option("--watch", is_flag=True, help=_("Draw the file again whenever it is saved."))
def draw(target: Target, source: Source, playback: Playback, watch: bool) -> None:
    """Show a picture or play an animation.

    SOURCE is an image, a Piskel project, a C or Python array, text art, a name from
    `ledmat gallery`, a micro:bit string, FRAME hex, or - for standard input. Several play in
    order.

    ledmat draw heart.png
    ledmat draw fireworks --loop
    ledmat draw heart happy
    ledmat draw 09090:99999:99999:09990:00900 --fg pink
    """
    if watch:
        _watch(target, source, playback)
    else:
        playback.play(target, source.load())


def _watch(target: Target, source: Source, playback: Playback) -> None:
    changes = saves([path for name in source.names for path in expanded(name)])
    matrix = target.matrix(lasting=True)
    notice(_("Watching {name} (Ctrl-C to stop).", name=" ".join(source.names)))
    for changed in changes:
        if changed:
            try:
                playback._replace(loop=True, repeat=1).play(target, source.load())
            except InputError as error:  # perhaps only half saved; the next save will tell
                notice(str(error))
        elif not target.dry_run:
            matrix.status()  # so that an unplug is noticed
        time.sleep(0.05)


@command
@click.argument("message", nargs=-1, required=True)
@click.option("--speed", metavar="N", help=_("Columns a second; 8 if not given."))
@color_option("--bg", help=_("The color behind the picture."))
@color_option("--fg", "--color", "fg", help=_("A color, or rainbow."))
@notations("fg")
@playback_options
def text(
    target: Target,
    message: tuple[str, ...],
    speed: float | None,
    fg: ColorLike | None,
    bg: str | None,
    playback: Playback,
) -> None:
    """Scroll text. One character stands still, and - reads standard input.

    ledmat text "Olá, mundo"
    ledmat text BitDogLab --fg rainbow --loop
    """
    playback.play(target, ledmat.text(words(" ".join(message)), fg=fg, bg=bg, speed=speed))


@command
@source_options(click.argument("effect", metavar="NAME", shell_complete=complete_effect))
@click.option(
    "--from", "count", metavar="N", help=_("Where a countdown begins, up to 9."), **integer(1, 9)
)
@playback_options
def effect(target: Target, source: Source, count: int | None, playback: Playback) -> None:
    """Play an effect, on SOURCE or on a plain color.

    NAME is blink, pulse, fade, rainbow, wipe, sparkle, fire, rain, spinner, countdown,
    one-by-one or cycle. With no SOURCE or color, blink and pulse use the board's picture.

    ledmat effect fire --loop
    ledmat effect pulse love
    ledmat effect fade --color blue
    """
    name, plain = str(source.effect).lower(), source._replace(effect=None)
    picture, color = (plain.load(), None) if plain.is_given else (None, source.options["fg"])
    turned = {} if plain.is_given else source.options | {"fg": None}

    def made(present: Frame) -> Animation:
        uses_present = name in ("blink", "pulse") and not (picture or color) and present != Frame()
        subject = present if uses_present else picture
        played = ledmat.effect(name, subject, color=color, start=present, count=count)
        return ledmat.load(played, **turned)

    animation = made(Frame())
    if name in FROM_THE_BOARD:
        settings = playback._asdict()
        target.play(lambda board, seen: board.draw(made(board.frame()), on_frame=seen, **settings))
    else:
        playback.play(target, animation)


@command
@source_options()
@click.option("--for", "seconds", metavar="S", help=_("Seconds to show it."), **number(0.01, 3600))
def notify(target: Target, source: Source, seconds: float | None) -> None:
    """Show something, then bring back what was there.

    A picture stays for two seconds and an animation plays once, unless --for is given.

    ledmat notify yes --for 0.5
    ledmat notify --color red --for 0.5
    ledmat notify --text OK
    """
    animation = source.load()
    target.play(lambda matrix, watcher: matrix.notify(animation, seconds, on_frame=watcher))
