"""The library's entry points, where the board and the sources are put together."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from contextlib import closing
from typing import Any

import ledmat
from ledmat.board import opening
from ledmat.board.matrix import Matrix
from ledmat.model import Animation, ColorLike, Frame


class Media:
    """Imports each part when it is first used, because Pillow is slow to load."""

    def load(self, source: object, **options: Any) -> Animation:
        return ledmat.load(source, **options)

    def text(self, message: str, **options: Any) -> Animation:
        return ledmat.text(message, **options)

    def meter(self, value: float | str, color: ColorLike | None) -> Frame:
        from ledmat.sources.patterns import meter

        return meter(value, color)

    def self_test(self) -> Animation:
        from ledmat.sources.patterns import self_test

        return self_test()

    def oled_pages(self, lines: Sequence[str]) -> bytes:
        from ledmat.outputs.oled import pages

        return pages(lines)


def connect(
    port: str | None = None,
    *,
    timeout: float | None = None,
    wait: bool = False,
    reconnect: bool = False,
    dry_run: bool = False,
) -> Matrix:
    """Open a board. `port` and `timeout` default as they do on the command line.

    `wait` waits for a real board to appear, and `reconnect` waits for it again after an unplug.
    `dry_run` opens nothing, and prints the protocol lines instead.
    """
    port, timeout = opening.port_name(port), opening.timeout_seconds(timeout)
    if dry_run:
        from ledmat.board.virtual import DryRunLink

        return Matrix(DryRunLink(), Media())
    return Matrix(opening.open_link(port, timeout, wait=wait, reconnect=reconnect), Media())


def install(
    port: str | None = None,
    *,
    keep_main: bool = False,
    timeout: float | None = None,
    progress: Callable[[float], None] | None = None,
) -> str | None:
    """Install and start the firmware. Returns the new name of the board's main.py, if it had one.

    `progress` is called with numbers from 0 to 1.
    """
    from ledmat.board.installer import Installer

    with closing(opening.open_port(port, timeout)) as serial_port:
        return Installer(serial_port).install(keep_main, progress or (lambda _done: None))


def uninstall(port: str | None = None, *, timeout: float | None = None) -> str | None:
    """Put the board back as it was. Returns the name of a backup that could not be put back."""
    from ledmat.board.installer import Installer

    with closing(opening.open_port(port, timeout)) as serial_port:
        return Installer(serial_port).uninstall()
