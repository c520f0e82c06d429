"""Commands for teaching: check, lesson and explain."""

import json
import textwrap
from collections.abc import Mapping
from typing import Any

import click

import ledmat
from ledmat.classroom import explanation
from ledmat.classroom.lessons import LESSONS
from ledmat.commands import fleet
from ledmat.commands.base import command
from ledmat.commands.params import color_argument, coordinate, format_option, integer
from ledmat.commands.source_params import complete_source, picture_options
from ledmat.commands.target import Target
from ledmat.errors import InputError, LedmatError
from ledmat.i18n import _
from ledmat.model import Animation, Color, Frame
from ledmat.model.comparison import ADVICE, Comparison, compare
from ledmat.outputs import preview


@command
@click.argument("expected", shell_complete=complete_source)
@click.argument("actual", required=False, shell_complete=complete_source)
@click.option(
    "--tolerance",
    metavar="N",
    default="0",
    help=_("How far a channel may be off."),
    **integer(0, 255),
)
@click.option("--shape", is_flag=True, help=_("Compare only lit or dark."))
@format_option
@picture_options
def check(
    target: Target,
    expected: str,
    actual: str | None,
    format: str,
    options: dict[str, Any],
    **rules: Any,
) -> None:
    """Compare the board, or ACTUAL, with EXPECTED. Exits with 1 if they differ.

    Picture options apply to the last source that is named, and --order to both.

    ledmat check heart heart.png
    ledmat check heart --shape --format json
    """
    if actual is None:
        _check_boards(target, ledmat.load(expected, **options), format, rules)
    else:
        wanted = ledmat.load(expected, order=options["order"])
        result = compare(wanted, ledmat.load(actual, **options), **rules)
        _report(target, {None: result}, format)


def _check_boards(target: Target, expected: Animation | Frame, format: str, rules: Any) -> None:
    def examine(matrix: ledmat.Matrix, _watcher: object = None) -> Comparison:
        return compare(expected, matrix.animation(), **rules)

    if target.is_all:
        _report(target, fleet.on_each_matrix(target, examine), format)
    else:
        _report(target, {None: target.read(examine)}, format)


def _report(target: Target, results: Mapping[Any, Comparison | LedmatError], format: str) -> None:
    """`results` is by port, or has the one key None."""
    if format == "json":
        for port, result in results.items():
            print(json.dumps(({"port": port} if port else {}) | _record(result)))
        fleet.exit_on_trouble(results)
    elif isinstance(only := results.get(None), Comparison):
        if not target.quiet:
            _draw(only)
    else:
        verdicts = {
            p: " ".join(_verdict(r)) if isinstance(r, Comparison) else r for p, r in results.items()
        }
        fleet.report(target, verdicts)
    if not all(isinstance(result, Comparison) and result.matches for result in results.values()):
        raise click.exceptions.Exit(1)


def _record(result: Comparison | LedmatError) -> dict[str, object]:
    if isinstance(result, LedmatError):
        return {"match": False, "error": "board"}
    differences = [
        {
            "x": x,
            "y": y,
            "expected": f"#{result.expected[x, y].hex()}",
            "actual": f"#{result.actual[x, y].hex()}",
        }
        for x, y in result.differences
    ]
    return {
        "match": result.matches,
        "frame": result.frame,
        "differences": differences,
        "mistakes": result.mistakes,
    }


def _verdict(result: Comparison) -> list[str]:
    if result.matches:
        return [_("They match.")]
    lines = [_(ADVICE[mistake]) for mistake in result.mistakes]
    if result.differences:
        where = _(" (frame {number})", number=result.frame) if result.frame > 1 else ""
        lines.insert(
            0, _("LEDs that differ{where}: {count}.", where=where, count=len(result.differences))
        )
    return lines


def _draw(result: Comparison) -> None:
    sides = ((result.expected, _("expected")), (result.actual, _("actual")))
    preview.cards([preview.Card(frame, [name], result.differences) for frame, name in sides])
    print("", *_verdict(result), sep="\n")
    if not result.mistakes:
        row = _("({x}, {y}) should be #{expected}, not #{actual}.")
        for x, y in result.differences[:3]:
            expected, actual = result.expected[x, y].hex(), result.actual[x, y].hex()
            print(row.format(x=x, y=y, expected=expected, actual=actual))


@command
@click.argument("number", required=False, **integer(1, len(LESSONS)))
@click.option("--check", is_flag=True, help=_("Check the board against the target."))
@format_option
def lesson(target: Target, number: int | None, check: bool, format: str) -> None:
    """List the exercises, show one, or check your answer to it.

    ledmat lesson
    ledmat lesson 1
    ledmat lesson 1 --check
    """
    if number is None:
        if check:
            raise InputError(_("Say which lesson to check, as in `ledmat lesson 1 --check`."))
        for number, each in enumerate(LESSONS, 1):
            print(f"{number:2}  {_(each.title)}")
        return
    title, task, hint, goal = LESSONS[number - 1]
    if check:
        _check_boards(target, goal(), format, {})
        return
    print(f"{number}. {_(title)}", textwrap.fill(_(task), 79), "", sep="\n\n", end="")
    frames = ledmat.load(goal()).frames
    if len(frames) == 1:
        preview.show(frames[0])
    else:
        preview.cards([preview.Card(frame, [str(n)]) for n, frame in enumerate(frames, 1)])
    steps = {
        _("Start:"): "ledmat clear",
        _("Hint:"): hint,
        _("Check:"): f"ledmat lesson {number} --check",
    }
    print("", *(f"{label:9} {line}" for label, line in steps.items()), sep="\n")


@command
@coordinate("x")
@coordinate("y")
@color_argument
@click.option(
    "--brightness",
    metavar="N",
    default="20",
    help=_("In percent; 20 if not given."),
    **integer(0, 100),
)
def explain(x: int, y: int, color: Color, brightness: int) -> None:
    """Follow one LED's color from percent to the pulses on the wire. No board is needed.

    ledmat explain 1 3 --rgb 100 50 0
    """
    print(explanation.explain(x, y, color, brightness))
