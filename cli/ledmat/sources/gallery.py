"""The pictures that come with ledmat, by their English and Portuguese names."""

import os
from functools import cache

from ledmat import bundled
from ledmat.model.values import fold

EXTENSIONS = ("", ".png", ".gif", ".txt")


@cache
def names() -> dict[str, str]:
    """The Portuguese name of each picture, by its English one."""
    with open(os.path.join(bundled.folder("images"), "names.tsv"), encoding="utf-8") as file:
        return dict(line.split() for line in file)


def all_names() -> list[str]:
    return [name for pair in names().items() for name in pair]


def find(name: str) -> str:
    """The path of a picture, or "" if there is none."""
    stem, extension = os.path.splitext(name)
    for english, portuguese in names().items():
        if fold(stem) in (fold(english), fold(portuguese)) and extension.lower() in EXTENSIONS:
            paths = (os.path.join(bundled.folder("images"), english + end) for end in EXTENSIONS)
            return next(filter(os.path.isfile, paths))
    return ""
