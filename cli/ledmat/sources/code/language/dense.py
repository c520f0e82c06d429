"""Long runs of plain items, kept out of the parse tree.

A tree takes some 65 bytes for each byte of an array. So in a large file each run such as
`{1, 2, 3}, {4, 5, 6},` is replaced by one name before parsing, and split into words when needed.
"""

from __future__ import annotations

import re
from collections.abc import Callable
from functools import cache

from ledmat.model import COUNT, SIZE
from ledmat.model.animation import MAX_FRAMES, check_frame_count
from ledmat.sources.code.language.values import Value

LARGE = 100_000  # characters
SHORTEST_RUN = 30
PREFIX = "ledmat_run_"
WORDS = r"[\w.]+(?:\s*,\s*[\w.]+){0,99}"
ROUND_BRACKETS = bytes.maketrans(b"[]{}", b"()()")
NOT_STRUCTURE = bytes(set(range(256)) - set(b"()[]{}=;"))
TOKEN = re.compile(r"[\w.]+|[^\s,]")


def _items(item: str) -> str:
    return rf"[{{\[(]\s*{item}(?:\s*,\s*{item}){{0,99}}\s*(?:,\s*)?[}}\])]"


@cache
def _run() -> re.Pattern[str]:
    row = rf"[{{\[(]\s*{WORDS}\s*(?:,\s*)?[}}\])]"
    item = rf"(?:[\w.]+|{row}|{_items(row)}|{_items(_items(row))})"
    return re.compile(rf"(?<=[{{\[,\n])([ \t]*)({item}(?:\s*,\s*{item}){{0,199}})(?=\s*[,}}\]])")


def folded(source: str) -> tuple[str, list[str]]:
    """The source with names in place of its runs, on the same lines, and those runs."""
    runs: list[str] = []

    def name(match: re.Match[str]) -> str:
        if len(match[2]) < SHORTEST_RUN or "," not in match[2]:
            return match[0]
        runs.append(match[2])
        return f"{match[1]}{PREFIX}{len(runs) - 1}" + "\n" * match[2].count("\n")

    if len(source) < LARGE:
        return source, runs
    _check_color_frames(source)
    return _run().sub(name, source), runs


def unfolded(run: str, value_of: Callable[[str], Value]) -> list[Value]:
    stack: list[list[Value]] = [[]]
    value_of = cache(value_of)
    for token in TOKEN.findall(run):
        if token in "{[(":
            stack.append([])
            stack[-2].append(stack[-1])
        elif token in "}])":
            stack.pop()
        else:
            stack[-1].append(value_of(token))
    return stack[0]


def _check_color_frames(source: str) -> None:
    """Frames of triples are slow to read, so too many are recognized by their brackets alone."""
    outline = source.encode(errors="ignore").translate(ROUND_BRACKETS, NOT_STRUCTURE)
    for content in (b"(%s)" % (b"()" * SIZE) * SIZE, b"()" * COUNT):
        if b"(%s)" % content * (MAX_FRAMES + 1) in outline:
            check_frame_count(MAX_FRAMES + 1)
