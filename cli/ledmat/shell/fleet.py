"""--port all: the same job on every attached board at once."""

from __future__ import annotations

import sys
import threading
from collections.abc import Callable, Mapping
from concurrent.futures import ThreadPoolExecutor
from typing import TypeVar

import click

from ledmat import api
from ledmat.board import ports
from ledmat.board.matrix import Matrix
from ledmat.board.opening import patiently, timeout_seconds
from ledmat.board.playback import Watcher
from ledmat.commands.target import Target
from ledmat.errors import BoardError, InputError, LedmatError
from ledmat.i18n import _
from ledmat.notices import printable

T = TypeVar("T")
Progress = Callable[..., None]


def _attached() -> list[ports.UsbBoard]:
    if not (boards := ports.find_boards()):
        raise ports.no_board()
    return boards


def on_each_port(target: Target, job: Callable[[str, Progress], T]) -> dict[str, T | LedmatError]:
    """`job` gets a port, and a function to call now and then that passes Ctrl-C on to it."""
    boards = patiently(_attached, timeout_seconds(target.timeout)) if target.wait else _attached()
    interrupted = threading.Event()

    def check_interrupt(*_progress: object) -> None:
        if interrupted.is_set():
            raise KeyboardInterrupt

    def attempt(board: ports.UsbBoard) -> T | LedmatError:
        try:
            board.require_micropython()
            return job(board.port, check_interrupt)
        except BoardError as error:
            return error

    with ThreadPoolExecutor(len(boards)) as pool:
        try:
            results = list(pool.map(attempt, boards))
        except (KeyboardInterrupt, InputError):
            interrupted.set()
            raise
    return {board.port: result for board, result in zip(boards, results, strict=True)}


def on_each_matrix(
    target: Target, action: Callable[[Matrix, Watcher], T]
) -> dict[str, T | LedmatError]:
    def job(port: str, check_interrupt: Watcher) -> T:
        with api.connect(port, timeout=target.timeout) as matrix:
            return action(matrix, check_interrupt)

    return on_each_port(target, job)


def report(target: Target, results: Mapping[str, object]) -> None:
    """One line for each board: its result if that is text, or else "ok"."""
    for port, result in results.items():
        if isinstance(result, LedmatError):
            print(printable(f"{port}: " + _("Error: {message}", message=result)), file=sys.stderr)
        elif not target.quiet:
            print(f"{port}: {result if isinstance(result, str) else 'ok'}", flush=True)
    exit_on_trouble(results)


def exit_on_trouble(results: Mapping[str, object]) -> None:
    if any(isinstance(result, LedmatError) for result in results.values()):
        raise click.exceptions.Exit(3)
