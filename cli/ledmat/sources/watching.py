"""Noticing when a file is saved."""

import os
from collections.abc import Iterator

from ledmat.errors import InputError
from ledmat.i18n import _


def saves(path: str | None) -> Iterator[bool]:
    """Each step tells whether the file has changed and then rested for one step."""
    if not path or not os.path.isfile(path):
        raise InputError(_("--watch needs a file that exists."))
    return _changes(path)


def _changes(path: str) -> Iterator[bool]:
    reported, previous = None, _stamp(path)
    while True:
        stamp = _stamp(path)
        changed = stamp is not None and stamp == previous != reported
        reported, previous = stamp if changed else reported, stamp
        yield changed


def _stamp(path: str) -> tuple[int, ...] | None:
    try:
        status = os.stat(path)
    except OSError:  # some editors save by deleting and renaming
        return None
    return status.st_mtime_ns, status.st_size, status.st_ino
