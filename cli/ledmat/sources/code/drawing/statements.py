"""Follows one path through a function's statements, with what is not constant left unknown."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from functools import lru_cache
from typing import Any

from ledmat.model import COUNT, SIZE
from ledmat.sources.code.drawing.strip import Read
from ledmat.sources.code.language.constants import MAX_NESTING, Evaluator
from ledmat.sources.code.language.declaring import declared, lengths_of, usual_size
from ledmat.sources.code.language.nodes import TRUE, UNKNOWN, Node, constant, reassigned, variable
from ledmat.sources.code.language.parsing import Program
from ledmat.sources.code.language.values import Origin, Value, Whole, as_color

MAX_TURNS = 2000  # of one loop
MAX_IDLE_TURNS = 2 * COUNT  # that change no list and no LED
MAX_CHOICES = 64
_reassigned = lru_cache(maxsize=4096)(reassigned)


class Jump(Exception):
    def __init__(self, kind: str, value: Value) -> None:
        self.kind, self.value = kind, value


class Walk(Evaluator):
    """`path` settles tests and indexes that are unknown. `forks` gets those that were met."""

    def __init__(
        self, program: Program, steps: int, held: dict[Node, Value], path: dict[Node, int]
    ) -> None:
        super().__init__(program, steps)
        self.held, self.path = held, path
        self.forks: dict[Node, dict[int, str]] = {}  # the ways on from each, with their labels
        self.last: Read | None = None
        self.looked_at: set[Any] = set()  # literals
        self.guesses = 0  # how many guessed branches and loops we are in
        self.activity = 0
        self._stored: dict[tuple[int, Any], Read | None] = {}
        self._undo: list[tuple[Any, Any, Value]] = []
        self._shared: set[str] = set()  # Python's `global`
        self.rules |= {
            "block": self._block,
            "declare": self._declare,
            "assign": self._assign,
            "global": lambda node: self._shared.update(node.parts),
            "branch": self._branch,
            "loop": self._repeat,
            "each": self._repeat,
            "jump": self._jump,
        }

    def undo(self) -> None:
        """Lists are shared with other walks, which must find them as they were written."""
        for container, key, old in reversed(self._undo):
            container[key] = old

    def value(self, node: Node) -> Value:
        if node in self.held:
            return self.held[node]
        value = super().value(node)
        if origin := getattr(value, "origin", None):
            self.note(origin, node.line)
        return value

    def note(self, origin: Origin, line: int) -> None:
        """A picture's cell takes the place of what was read before. An index list's does not."""
        self.looked_at.add(origin.literal)
        if not self.last or (origin.literal.is_art and origin != self.last.origin):
            self.last = Read(origin, line)

    def calculated(self, sign: str, left: Value, right: Value) -> Value:
        """Testing one bit of a row reads one cell."""
        origin = left.origin if isinstance(left, Whole) else None
        if origin and origin.literal.is_bits and isinstance(right, int) and self.last:
            bit = {">>": right, "&": right.bit_length() - 1}.get(sign, -1)
            if 0 <= bit < SIZE:
                self.last = Read(origin._replace(at=origin.at + SIZE - 1 - bit), self.last.line)
        return super().calculated(sign, left, right)

    def from_elsewhere(self, name: str) -> Value:
        return usual_size(name) or super().from_elsewhere(name)

    def item(self, base: Value, key: Value) -> Value:
        if isinstance(key, int | str) and (read := self._stored.get((id(base), key))):
            self.last = read
        return super().item(base, key)

    def key(self, base: Value, node: Node) -> Value:
        """An unknown index into a table is tried with each of its values."""
        key = self.value(node)
        if key is not None or not isinstance(base, list | dict):
            return key
        if not 0 < len(base) <= MAX_CHOICES or len(base) == COUNT or self._is_a_map(base):
            return None
        keys = [*base] if isinstance(base, dict) else [*range(len(base))]
        self.forks.setdefault(node, {at: str(key) for at, key in enumerate(keys) if at})
        key = keys[self.path.get(node, 0) % len(keys)]
        self.bind(node, key) if variable(node) else None
        return key

    def _is_a_map(self, base: Value) -> bool:
        """From places to chain indexes."""
        rows = base if isinstance(base, list) and len(base) == SIZE else []
        cells = [cell for row in rows if isinstance(row, list) for cell in row[:SIZE]]
        return len({cell for cell in cells if isinstance(cell, int)}) == COUNT

    def bind(self, target: Node, value: Value) -> None:
        name = variable(target)
        if name and name not in self.locals and (self.program.is_c or name in self._shared):
            self.globals[name] = value
        elif name or target.kind == "list":
            super().bind(target, value)
        elif target.kind in ("index", "member"):
            self.store(target, value)

    def store(self, target: Node, value: Value) -> None:
        holder = target.parts[0]
        base = self.value(holder)
        if target.kind == "index":
            key = self.value(target.parts[1])
        elif isinstance(base, list):
            key = self.position(base, target.name)
        elif isinstance(base, dict) or not self.program.is_c:
            key = target.name
        else:  # the first field of a struct that is still blank
            self.bind(holder, base := {})
            key = target.name
        self.put(base, key, value)

    def put(self, base: Value, key: Value, value: Value) -> None:
        self.activity += 1
        is_place = isinstance(base, list) and isinstance(key, int) and -len(base) <= key < len(base)
        if is_place or (isinstance(base, dict) and isinstance(key, int | str)):
            self._undo.append((base, key, base[key] if is_place else base.get(key, 0)))
            self._stored[id(base), key] = self.last
            base[key] = value
        elif isinstance(base, list) and key is None and value and as_color(value) != (0, 0, 0):
            self.lost_track()

    def replace(self, items: list[Value], new: list[Value]) -> None:
        self.activity += 1
        self.spend(len(items) // COUNT + len(new) // COUNT)
        self._undo.append((items, slice(None), [*items]))
        items[:] = new

    def lost_track(self) -> None:
        """Something was stored at an unknown place."""

    def follow(self, function: Node, arguments: dict[str, Value]) -> Value:
        if function.name in self.inside or len(self.inside) > MAX_NESTING:
            return None
        outer, self.locals = self.locals, arguments
        self.inside.append(function.name)
        try:
            self.value(function.parts[2])
        except Jump as jump:
            return jump.value
        finally:
            self.locals = outer
            self.inside.pop()
        return None

    def forget(self, node: Node, lists_too: bool = True) -> None:
        """What `node` assigns is no longer known."""
        for name in _reassigned(node):
            scope = self.locals if name in self.locals else self.globals
            value = scope.get(name)
            is_object = not isinstance(value, int | float | str | list | dict)
            if not is_object and (lists_too or not isinstance(value, list) or as_color(value)):
                scope[name] = None

    @contextmanager
    def guessing(self) -> Iterator[None]:
        self.guesses += 1
        try:
            yield
        finally:
            self.guesses -= 1

    def _block(self, node: Node) -> None:
        for statement in node.parts:
            self.value(statement)

    def _declare(self, node: Node) -> None:
        name, _lengths, source, kind = node.parts
        value = self.value(source) if source else None
        if source not in self.held:
            value = declared(value, lengths_of(node, self), kind, given=bool(source))
            self.spend(len(value) if isinstance(value, list) else 0)
        self.locals[name] = value

    def _assign(self, node: Node) -> Value:
        self.bind(node.parts[0], value := self.value(node.parts[1]))
        return value

    def _jump(self, node: Node) -> None:
        raise Jump(node.parts[0], self.value(node.parts[1]))

    def _branch(self, node: Node) -> None:
        try:
            self._choose(node)
        except Jump as jump:
            if not (node.parts[0] and jump.kind == "break"):
                raise

    def _choose(self, node: Node) -> None:
        arms = node.parts[1:]
        for at, arm in enumerate(arms):
            if (test := self.value(arm.parts[0])) is None:
                self._fork(node, dict(enumerate(arms[at:], at)))
                return
            if test:
                self.value(arm.parts[1])
                return

    def _fork(self, node: Node, arms: dict[int, Node]) -> None:
        """The function that we started in gets a walk for each arm. In others we take the first."""
        if len(self.inside) > 1:
            bodies = (arm.parts[1] for arm in arms.values() if not _only_leaves(arm.parts[1]))
            with self.guessing():
                self.value(next(bodies, TRUE))
            self.forget(node, lists_too=False)
            return
        self.forks.setdefault(node, {at: _label(arm) for at, arm in arms.items()})
        if (arm := arms.get(self.path.get(node, -1))) is None:
            self.forget(node)
            return
        test, body = arm.parts
        if test.kind == "binary" and test.parts[0] == "==" and variable(test.parts[1]):
            self.bind(test.parts[1], self.value(test.parts[2]))
        self.value(body)

    def _turn(self, body: Node) -> bool:
        """One turn of a loop. False if it breaks out."""
        try:
            self.value(body)
        except Jump as jump:
            if jump.kind == "return":
                raise
            return jump.kind == "continue"
        finally:
            self.last = None
        return True

    def _repeat(self, node: Node) -> None:
        """A loop that only calculates does not part a cell from the LED that it is read for."""
        read, before = self.last, self.activity
        self._loop(node) if node.kind == "loop" else self._each(node)
        if self.activity == before:
            self.last = read

    def _loop(self, node: Node) -> None:
        test, step, body = node.parts
        if test.parts[:1] == ("==",) and len(self.inside) == 1 and self.value(test) is None:
            once = Node("each", (UNKNOWN, constant([0]), body))  # `while (mode == 3)` is a case
            self._fork(node, {0: Node("arm", (test, once), node.line)})
            return
        if test.kind in ("constant", "name") and not _reassigned(step):  # for ever: once will do
            if self.value(test) != 0:
                self.forget(node, lists_too=False)
                self._turn(body)
            return
        idle = 0
        for turn in range(MAX_TURNS):
            goes_on, self.last, before = self.value(test), None, self.activity
            if goes_on is None and not turn:
                with self.guessing():
                    self._turn(body)
            if goes_on is None or idle > MAX_IDLE_TURNS:
                break
            if not goes_on or not self._turn(body):
                return
            self.value(step)
            idle = 0 if self.activity > before else idle + 1
        self.forget(node, lists_too=False)

    def _each(self, node: Node) -> None:
        target, source, body = node.parts
        items, idle = self.value(source), 0
        if not isinstance(items, list | str | dict):
            self.bind(target, None)
            with self.guessing():
                self._turn(body)
            return
        for at, item in enumerate([*items][:MAX_TURNS]):
            self.last, before = self._stored.get((id(items), at)), self.activity
            self.bind(target, item)
            if not self._turn(body):
                return
            if (idle := 0 if self.activity > before else idle + 1) > MAX_IDLE_TURNS:
                self.forget(node, lists_too=False)
                return


def _only_leaves(body: Node) -> bool:
    """Like `if (busy) { printf(...); return; }`."""
    last = body.parts[-1] if body.kind == "block" and body.parts else body
    return last.kind == "jump" and last.parts[0] != "break" and len([*body.descendants()]) < 20


def _label(arm: Node) -> str:
    """`3` for `case 3:` or `if n == 3`, and otherwise the line."""
    test = arm.parts[0]
    if test.kind == "binary" and test.parts[0] == "==":
        other = test.parts[2]
        if label := str(other.parts[0]) if other.kind == "constant" else other.name:
            return label
    return f"L{arm.line}"
