"""Installing as the command line does it: with a progress bar, and a word on what was kept."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from ledmat import notices
from ledmat.board.setup.installer import install, uninstall
from ledmat.i18n import _


def installed(
    port: str | None, timeout: float | None, keep_main: bool, progress: Callable[[float], None]
) -> str:
    backup = install(port, keep_main=keep_main, timeout=timeout, progress=progress)
    kept = _("The board's main.py is now {name}.", name=backup) if backup else ""
    return f"{_('The firmware is installed and running.')} {kept}".strip()


def uninstalled(port: str | None, timeout: float | None) -> str:
    backup = uninstall(port, timeout=timeout)
    kept = _("main.py was changed, so the older one stays in {name}.", name=backup)
    return f"{_('The firmware is removed.')} {kept if backup else ''}".strip()


def install_on_one(port: str | None, timeout: float | None, *, keep_main: bool) -> None:
    with progress_bar(_("Installing")) as progress:
        outcome = installed(port, timeout, keep_main, progress)
    notices.notice(outcome)


@contextmanager
def progress_bar(title: str) -> Iterator[Callable[[float], None]]:
    """Takes numbers from 0 to 1. Away from a terminal, each is a line."""
    if notices.muted or not sys.stderr.isatty():
        yield lambda done: notices.notice(f"{done:4.0%}")
        return
    from rich.console import Console
    from rich.progress import Progress

    with Progress(console=Console(stderr=True)) as bar:
        task = bar.add_task(title, total=1)
        yield lambda done: bar.update(task, completed=done)
