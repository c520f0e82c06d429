"""Remarks that are neither results nor errors. They go to stderr."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar

muted = False
_kept: ContextVar[list[str] | None] = ContextVar("kept", default=None)


def printable(text: str) -> str:
    """Keep file names and a board's output from sending escape codes to the terminal."""
    return "".join(char if char.isprintable() or char == "\n" else "?" for char in text)


def notice(message: str) -> None:
    if (kept := _kept.get()) is not None:
        kept.append(message)
    elif not muted and sys.stderr:
        with suppress(OSError, ValueError):  # the work matters more than a remark about it
            print(printable(message), file=sys.stderr)


@contextmanager
def collected() -> Iterator[list[str]]:
    """Keep this thread's notices, instead of printing them."""
    kept: list[str] = []
    token = _kept.set(kept)
    try:
        yield kept
    finally:
        _kept.reset(token)
