"""Walks every function along each of its paths, and keeps what the LEDs would show."""

from __future__ import annotations

from collections import Counter, deque
from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import product
from typing import Any, NamedTuple

from ledmat.sources.code.drawing.calls import Drawing, Driver
from ledmat.sources.code.drawing.statements import Jump
from ledmat.sources.code.drawing.strip import Shot
from ledmat.sources.code.language.constants import Exhausted
from ledmat.sources.code.language.nodes import Node, parameters, reassigned
from ledmat.sources.code.language.parsing import Program
from ledmat.sources.code.language.values import Value

MAX_STEPS = 1_500_000  # for the whole file
MAX_WALK_STEPS = 400_000
MAX_PATH_STEPS = 250_000  # for all of a function's other paths
TOP_LEVEL = "main"


class Trace(NamedTuple):
    function: str
    label: str  # of the case or index that sets this path apart; "" for the plain path
    line: int
    shots: list[Shot]
    is_whole: bool  # or the steps ran out
    looked_at: set[Any]


def traces(program: Program, names: dict[str, Value], held: dict[Node, Value]) -> Iterator[Trace]:
    """Short functions come first, so that a long `main` cannot use up their steps."""
    constants, steps = _constants(program, names), MAX_STEPS
    roots = sorted(program.functions.values(), key=lambda function: function.name == TOP_LEVEL)
    for root in [*roots, Node("function", (TOP_LEVEL, (), program.tree), 0)]:
        paths: deque[tuple[dict[Node, int], str]] = deque([({}, "")])
        met: set[Node] = set()
        last_step = 0
        while paths and steps > last_step:
            path, label = paths.popleft()
            allowed = min(steps, MAX_WALK_STEPS)
            walk = Drawing(program, allowed, held, path)
            walk.globals = dict(constants)
            is_whole = _walk(walk, root, {})
            steps -= allowed - walk.steps + len(constants) // 10
            last_step = last_step if path else max(0, steps - MAX_PATH_STEPS)
            yield Trace(root.name, label, root.line, walk.strip.shots, is_whole, walk.looked_at)
            for node, ways in walk.forks.items():
                if node not in met:
                    met.add(node)
                    paths += (({**path, node: way}, name) for way, name in ways.items())
        if paths:
            yield Trace(root.name, "", root.line, [], False, set())


def probes(program: Program, names: dict[str, Value], frames: Sequence[Value]) -> Iterator[Trace]:
    """A library's function is called from other files, so it is tried with one of our frames."""
    constants, steps = _constants(program, names) if frames else {}, MAX_PATH_STEPS
    for root in program.functions.values() if frames else ():
        indexed = {node.name for node in root.descendants() if node.kind == "index"}
        for name, frame in product(sorted(indexed & {*parameters(root)}), frames):
            walk = Drawing(program, steps, {}, {})
            walk.globals = dict(constants)
            is_whole = _walk(walk, root, {name: frame})
            yield Trace(root.name, "", root.line, walk.strip.shots, is_whole, walk.looked_at)
            if (steps := walk.steps - len(constants) // 10) <= 0:
                return


def _walk(walk: Drawing, root: Node, given: dict[str, Value]) -> bool:
    try:
        if root.line:
            walk.follow(root, dict.fromkeys(parameters(root)) | given)
        else:
            walk.locals, walk.inside = walk.globals, [""]
            with suppress(Jump):
                walk.value(root.parts[2])
        walk.finish()
    except Exhausted:
        return False
    finally:
        walk.undo()
    return True


def _constants(program: Program, names: dict[str, Value]) -> dict[str, Value]:
    """The top level's names. Those that the program changes are unknown."""
    counts, drivers = Counter(reassigned(program.tree)), dict[str, Value]()
    changed = {name for name, count in counts.items() if count > 1 and "." in name}
    for function in program.functions.values():
        nodes = [*function.descendants()]
        counts.subtract(assigned := reassigned(function))
        if program.is_c:
            own = {node.name for node in nodes if node.kind == "declare"}
            changed |= {*assigned} - own - {*parameters(function)}
        else:
            changed |= {name for node in nodes if node.kind == "global" for name in node.parts}
    changed |= {name for name, count in counts.items() if count > 1}
    for node in program.tree.descendants():
        if node.kind == "assign" and node.parts[1].name == "NeoPixel":
            drivers |= dict.fromkeys(reassigned(node), Driver())
    return names | dict.fromkeys(changed & names.keys()) | drivers
