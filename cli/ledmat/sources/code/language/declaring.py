"""What C's declarations put in their variables."""

from __future__ import annotations

import re
from collections.abc import Sequence
from math import prod

from ledmat.model import COUNT, SIZE
from ledmat.sources.code.language.constants import Evaluator
from ledmat.sources.code.language.nodes import Node
from ledmat.sources.code.language.values import Value, annotated, is_number, named_color

MAX_FILLED = 5000  # elements
USUAL_SIZES = {
    r"(NUM|N|TOTAL|QTD|QNT|QUANT)\w*(LED|PIXEL)S?|\w*(LED|PIXEL)S?_?(COUNT|NUM|TOTAL)": COUNT,
    r"(\w+_)?(ROWS?|COLS?|COLUMNS|LINHAS|COLUNAS|WIDTH|HEIGHT|LARGURA|ALTURA)": SIZE,
}


def usual_size(name: str) -> int | None:
    """What a header that we do not have is likely to define `name` as."""
    return next((size for words, size in USUAL_SIZES.items() if re.fullmatch(words, name)), None)


def lengths_of(node: Node, evaluator: Evaluator) -> tuple[int | None, ...]:
    values = map(evaluator.value, node.parts[1])
    return tuple(value if isinstance(value, int) and value > 0 else None for value in values)


def enumerated(node: Node, evaluator: Evaluator) -> dict[str, Value]:
    members: dict[str, Value] = {}
    value: Value = -1
    for name, given in (pair.parts for pair in node.parts):
        value = evaluator.value(given) if given else evaluator.calculated("+", value, 1)
        members[name.parts[0]] = evaluator.globals[name.parts[0]] = named(name.parts[0], value)
    return members


def named(name: str, value: Value) -> Value:
    """A code such as RED remembers its color."""
    ink = named_color(name) if isinstance(value, int) else None
    return annotated(value, ink=ink) if ink else value


def declared(value: Value, lengths: Sequence[int | None], kind: str, given: bool) -> Value:
    if lengths:
        return _filled(value if given else [], lengths)
    if isinstance(value, float) and re.search("int|char|long|short", kind):
        return int(value)
    if isinstance(value, int) and kind in ("float", "double"):
        return float(value)
    return value


def _filled(value: Value, lengths: Sequence[int | None]) -> Value:
    """Missing braces and elements put in, as C does."""
    if not lengths or not (isinstance(value, list) or value == 0):
        return value
    items, inner = value or [], lengths[1:]
    size = prod(length or 1 for length in inner)
    if (lengths[0] or len(items)) * size > MAX_FILLED or len(items) > MAX_FILLED:
        return value
    if inner and all(inner) and all(map(is_number, items)):
        items = [items[at : at + size] for at in range(0, len(items), size)]
    return [_filled(item, inner) for item in items + [0] * ((lengths[0] or 0) - len(items))]
