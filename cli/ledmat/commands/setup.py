"""Commands that get a board, or a shell, ready."""

import sys
import textwrap

import click

import ledmat
from ledmat.board.opening import open_port, patiently, port_name, timeout_seconds
from ledmat.board.ports import DESCRIPTIONS
from ledmat.commands import fleet
from ledmat.commands.base import command
from ledmat.commands.params import choice
from ledmat.commands.target import Target
from ledmat.errors import InputError
from ledmat.i18n import _
from ledmat.notices import notice, printable

IDENTIFY_SECONDS = 30
BAR_WIDTH = 30


def _installed(backup: str | None) -> str:
    kept = _("The board's main.py is now {name}.", name=backup) if backup else ""
    return f"{_('The firmware is installed and running.')} {kept}".strip()


def _progress(done: float) -> None:
    if sys.stderr.isatty():
        bar = ("#" * round(done * BAR_WIDTH)).ljust(BAR_WIDTH, "-")
        print(f"\r[{bar}] {done:4.0%}", end="\n" * (done == 1), file=sys.stderr, flush=True)
    else:
        notice(f"{done:4.0%}")


def install_on_one(target: Target, *, keep_main: bool) -> None:
    if target.wait:
        _wait_for_port(target)
    progress = None if target.quiet else _progress
    backup = ledmat.install(
        target.port, keep_main=keep_main, timeout=target.timeout, progress=progress
    )
    notice(_installed(backup))


def _wait_for_port(target: Target) -> None:
    timeout = timeout_seconds(target.timeout)
    patiently(lambda: open_port(target.port, timeout), timeout).close()


@command
@click.option("--keep-main", is_flag=True, help=_("Leave main.py alone; ledmat starts on demand."))
def install(target: Target, keep_main: bool) -> None:
    """Put the firmware on a MicroPython board. Its main.py is kept under another name.

    ledmat install
    ledmat install --port all
    """

    def job(port: str, progress: fleet.Progress) -> str:
        backup = ledmat.install(
            port, keep_main=keep_main, timeout=target.timeout, progress=progress
        )
        return _installed(backup)

    if target.is_all:
        notice(_("Installing on every board..."))
        fleet.report(target, fleet.on_each_port(target, job))
    elif not target.dry_run:
        install_on_one(target, keep_main=keep_main)


@command
def uninstall(target: Target) -> None:
    """Remove the firmware and its saved show, and bring back the board's main.py.

    ledmat uninstall
    """

    def job(port: str | None, _progress: object = None) -> str:
        backup = ledmat.uninstall(port, timeout=target.timeout)
        kept = _("main.py was changed, so the older one stays in {name}.", name=backup)
        return f"{_('The firmware is removed.')} {kept if backup else ''}".strip()

    if target.is_all:
        fleet.report(target, fleet.on_each_port(target, job))
    elif not target.dry_run:
        if target.wait:
            _wait_for_port(target)
        notice(job(target.port))


@command
@click.option("--identify", is_flag=True, help=_("Show each board's number on its LEDs for 30 s."))
def ports(target: Target, identify: bool) -> None:
    """List the boards on USB, and what each is running as far as its USB id tells.

    ledmat ports
    ledmat ports --identify
    """
    boards = ledmat.find_boards()
    if not boards:
        notice(_("No board found on USB. `ledmat doctor` tells what to try."))
    numbers = {board.port: number for number, board in enumerate(boards, 1)}
    width = max((len(board.port) for board in boards), default=0)
    for board in boards:
        serial = f"id:{board.serial_number}" if board.serial_number else "-"
        program = _(DESCRIPTIONS[board.kind])
        print(printable(f"{numbers[board.port]:2}  {board.port:{width}}  {serial:19}  {program}"))
    if identify and boards and not target.dry_run:
        pictures = {port: ledmat.text(str(number), fg="cyan") for port, number in numbers.items()}
        results = fleet.on_each_matrix(
            target,
            lambda matrix, _seen: matrix.notify(
                pictures[matrix.port], IDENTIFY_SECONDS, wait=False
            ),
        )
        fleet.report(target, {port: error for port, error in results.items() if error})


@command
def doctor(target: Target) -> None:
    """Check the way from USB to the LEDs, and say how to fix the first fault.

    ledmat doctor
    """
    from ledmat.board.doctor import examine

    if target.dry_run:
        return
    for step, detail, cure in examine(port_name(target.port), timeout_seconds(target.timeout)):
        print(
            printable(f"[{'!!' if cure else 'ok'}] {step}{': ' * bool(detail)}{detail}"), flush=True
        )
        if cure:
            first, *rest = cure.splitlines()
            print(printable("\n".join(["", textwrap.fill(first, 79), *rest])))
            raise click.exceptions.Exit(3)


@command
@click.argument("shell", type=choice(("bash", "zsh", "fish", "powershell")))
def completion(shell: str) -> None:
    """Print the script that completes commands, colors and pictures with Tab.

    In ~/.bashrc or ~/.zshrc, add: eval "$(ledmat completion bash)", or zsh.

    ledmat completion bash
    """
    from click.shell_completion import get_completion_class

    from ledmat.commands.app import COMPLETE_VARIABLE, app

    if not (completer := get_completion_class(shell)):
        raise InputError(_("Completion for {shell} needs a newer Click. Upgrade it.", shell=shell))
    print(completer(app, {}, "ledmat", COMPLETE_VARIABLE).source())
