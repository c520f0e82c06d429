"""Remarks that are neither results nor errors. They go to stderr."""

import sys

muted = False


def printable(text: str) -> str:
    """Keep file names and a board's output from sending escape codes to the terminal."""
    return "".join(char if char.isprintable() or char == "\n" else "?" for char in text)


def notice(message: str) -> None:
    if not muted:
        print(printable(message), file=sys.stderr)
