"""Commands for the rest of the board: buttons, joystick and OLED."""

import json
from collections import Counter

import click

from ledmat.board.matrix import Matrix
from ledmat.board.reports import BUTTONS, Inputs
from ledmat.commands.base import command
from ledmat.commands.params import choice, format_option
from ledmat.commands.target import Target
from ledmat.errors import BoardError, InputError
from ledmat.i18n import _, language
from ledmat.model import BLACK, Color, color_names


def _print(inputs: Inputs, format: str) -> None:
    if format == "json":
        print(json.dumps(inputs._asdict()), flush=True)
    else:
        held, pressed = (",".join(names) or "-" for names in (inputs.held, inputs.pressed))
        print(f"held={held} pressed={pressed} x={inputs.x} y={inputs.y}", flush=True)


@command
@format_option
@click.option("--follow", is_flag=True, help=_("Print every change, until Ctrl-C."))
@click.option("--until", type=choice(BUTTONS.values()), help=_("Wait for this button."))
def input_(target: Target, format: str, follow: bool, until: str | None) -> None:
    """Print the buttons that are held, those pressed since the last read, and the joystick.

    The joystick's x and y go from -100 to 100.

    ledmat input
    ledmat input --format json
    """
    if not (follow or until) or target.dry_run:
        _print(target.read(lambda matrix: matrix.inputs()), format)
        return
    matrix = target.matrix(lasting=True)
    if until and matrix.port == "virtual":
        raise BoardError(_("The virtual board has no buttons to wait for. Plug in a real one."))
    for inputs in matrix.follow_inputs():
        done = until in inputs.pressed
        if follow or done:
            _print(inputs, format)
        if done:
            return


@command
@click.argument("lines", nargs=-1, metavar="[LINE]...")
@click.option("--status", is_flag=True, help=_("Show the brightness, main colors and joystick."))
def oled(target: Target, lines: tuple[str, ...], status: bool) -> None:
    """Write up to five lines of 21 characters on the OLED. With none, blank it.

    ledmat oled "Olá, turma" "Aula 3"
    ledmat oled --status
    """
    from ledmat.outputs.oled import wrapped

    if status and lines:
        raise InputError(_("Give lines or --status, not both."))
    shown = wrapped(lines)

    def write(matrix: Matrix) -> None:
        rows = _status(matrix) if status else shown
        matrix.oled(*rows)
        if rows and target.previews and not target.is_all:
            print("\n".join(rows))

    target.change(write, preview=False)


def _status(matrix: Matrix) -> list[str]:
    inputs = matrix.inputs()
    counts = Counter(color for color in matrix.frame().colors if color != BLACK)
    main = [f"{count:2} {_name(color)}"[:21] for color, count in counts.most_common(3)]
    return [
        _("Brightness {percent}%", percent=matrix.brightness()),
        *(main or [_("All dark")]),
        f"Joystick {inputs.x} {inputs.y}",
    ]


def _name(color: Color) -> str:
    names = color_names.PORTUGUESE if language() == "pt_BR" else color_names.ENGLISH
    return next((name for name in names if names[name] == color.hex()), f"#{color.hex()}")
