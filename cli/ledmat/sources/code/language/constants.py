"""The values of expressions, as far as a file's constants settle them. The work is bounded."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from typing import Any

from ledmat.model import COUNT, SIZE
from ledmat.model.animation import MAX_FRAMES, check_frame_count
from ledmat.sources.code.language import dense
from ledmat.sources.code.language.builtins import BUILTINS, size_of
from ledmat.sources.code.language.nodes import Node, variable
from ledmat.sources.code.language.parsing import Program
from ledmat.sources.code.language.values import (
    MAX_LENGTH,
    Value,
    calculate,
    channel,
    is_number,
    number,
    undefined,
)

MAX_NESTING = 24  # of macros and calls


class Exhausted(Exception):
    """The steps that were allowed have been used."""


class Spread(list[Value]):
    """Several values in the place of one, as from `*color` or `#define RED 255, 0, 0`."""


class Evaluator:
    def __init__(self, program: Program, steps: int) -> None:
        self.program, self.steps = program, steps
        self.globals: dict[str, Value] = {}
        self.locals = self.globals
        self.inside: list[str] = []  # the macros and functions that are being followed
        self.rules: dict[str, Callable[[Node], Value]] = {
            "constant": lambda node: node.parts[0],
            "name": lambda node: self.lookup(node.parts[0]),
            "list": self._list,
            "record": self._record,
            "index": self._index,
            "slice": self._slice,
            "member": self._member,
            "call": self._call,
            "binary": self._binary,
            "unary": self._unary,
            "choice": self._choice,
            "gather": self._gather,
        }

    def value(self, node: Node) -> Value:
        self.spend(1)
        rule = self.rules.get(node.kind)
        return rule(node) if rule else None

    def spend(self, steps: int) -> None:
        self.steps -= steps
        if self.steps < 0:
            raise Exhausted

    def values(self, nodes: Iterable[Node]) -> list[Value]:
        items: list[Value] = []
        for node in nodes:
            if isinstance(item := self.value(node), Spread):
                self.spend(len(item) // SIZE)
                items += item
            else:
                items.append(item)
            if len(items) > MAX_FRAMES and _looks_like_frames(items):
                check_frame_count(len(items))  # early, as the rest may be long
        return items

    def lookup(self, name: str) -> Value:
        if name in self.locals:
            return self.locals[name]
        if name in self.globals:
            return self.globals[name]
        if (macro := self.program.macros.get(name)) and macro.parts[1] is None:
            return self._expanded(macro, {})
        if name.startswith(dense.PREFIX) and name[len(dense.PREFIX) :].isdecimal():
            runs = self.program.runs[int(name[len(dense.PREFIX) :]) :][:1]
            return Spread(dense.unfolded("".join(runs), self._word))
        return self.from_elsewhere(name)

    def from_elsewhere(self, name: str) -> Value:
        return undefined(name)

    def bind(self, target: Node, value: Value) -> None:
        if target.kind == "list":
            fits = isinstance(value, list) and len(value) == len(target.parts)
            for at, part in enumerate(target.parts):
                self.bind(part, value[at] if fits else None)
        elif name := variable(target):
            (self.globals if "." in name else self.locals)[name] = value

    def item(self, base: Value, key: Value) -> Value:
        if isinstance(base, dict) and isinstance(key, int | str):
            return base.get(key, 0 if self.program.is_c else None)
        if isinstance(base, list | str) and isinstance(key, int):
            lowest = 0 if self.program.is_c else -len(base)
            return base[key] if lowest <= key < len(base) else None
        return None

    def key(self, base: Value, node: Node) -> Value:
        """What `node`, an index into `base`, is."""
        return self.value(node)

    def position(self, items: list[Value], name: str) -> int | None:
        """Where the field of that name is in a struct that was written as a list."""
        structs = [fields for fields in self.program.structs.values() if name in fields]
        structs.sort(key=lambda fields: abs(len(fields) - len(items)))
        return structs[0].index(name) if structs else channel(name)

    def arguments(self, node: Node, function: Node) -> dict[str, Value]:
        """Each parameter of `function` with what the call `node` gives it, or its default."""
        given = self.values(node.parts[1])
        named = {key.parts[0]: self.value(value) for key, value in _pairs(node.parts[2])}
        for at, (key, default) in enumerate(_pairs(function.parts[1])):
            named.setdefault(key.parts[0], given[at] if at < len(given) else self.value(default))
        return named

    def unknown_call(self, node: Node) -> Value:
        """One with three numbers makes a color. Its parameters' names give their order."""
        function = self.program.functions.get(node.name) or self.program.macros.get(node.name)
        if function and function.parts[1]:
            named = self.arguments(node, function)
        else:
            named = {str(at): value for at, value in enumerate(self.values(node.parts[1]))}
            named |= {key.parts[0]: self.value(value) for key, value in _pairs(node.parts[2])}
        if len(named) == 3 and all(map(is_number, named.values())):
            if {*map(channel, named)} == {0, 1, 2}:
                return [named[name] for name in sorted(named, key=lambda n: channel(n) or 0)]
            return [*named.values()]
        return self._expanded(function, named) if function and function.kind == "macro" else None

    def _expanded(self, macro: Node, arguments: dict[str, Value]) -> Value:
        name, _parameters, body = macro.parts
        if name in self.inside or len(self.inside) > MAX_NESTING:
            return None
        outer, self.locals = self.locals, self.locals | arguments if arguments else self.locals
        self.inside.append(name)
        try:
            items = self.values(body.parts)
        finally:
            self.locals = outer
            self.inside.pop()
        return items[0] if len(items) == 1 else Spread(items) if items else None

    def _word(self, word: str) -> Value:
        return number(word) if word[0] in "0123456789." else self.lookup(word)

    def _list(self, node: Node) -> Value:
        return self.values(node.parts)

    def _record(self, node: Node) -> Value:
        """A dictionary, or a C initializer with designators: a list if they are indexes."""
        record: dict[Any, Value] = {}
        key: Value = -1
        for part in node.parts:
            if part.kind == "pair":
                key, value = map(self.value, part.parts)
            else:
                key, value = key + 1 if isinstance(key, int) else None, self.value(part)
            if isinstance(key, int | str):
                record[key] = _merged(record.get(key), value)
        if self.program.is_c and all(
            isinstance(at, int) and 0 <= at <= MAX_FRAMES for at in record
        ):
            self.spend(length := max(record, default=0) + 1)
            return [record.get(at, 0) for at in range(length)]
        return record

    def _index(self, node: Node) -> Value:
        base = self.value(node.parts[0])
        return self.item(base, self.key(base, node.parts[1]))

    def _slice(self, node: Node) -> Value:
        base = self.value(node.parts[0])
        bounds = [part and self.value(part) for part in node.parts[1:]]
        known = all(isinstance(b, int) for b, p in zip(bounds, node.parts[1:], strict=True) if p)
        if not (isinstance(base, list | str) and known and bounds[2] != 0):
            return None
        self.spend(len(base) // SIZE)
        return base[slice(*bounds)]

    def _member(self, node: Node) -> Value:
        base, name = self.value(node.parts[0]), node.name
        if isinstance(base, list | dict):
            return self.item(base, name if isinstance(base, dict) else self.position(base, name))
        if self.program.is_c:
            return 0 if base == 0 else None
        # An attribute of an object, or a constant of a class or of another module.
        return self.globals[f"self.{name}"] if f"self.{name}" in self.globals else self.lookup(name)

    def _call(self, node: Node) -> Value:
        if node.name not in BUILTINS or node.name in self.program.functions:
            return self.unknown_call(node)
        callee = node.parts[0]
        owner = self.value(callee.parts[0]) if callee.kind == "member" else None
        arguments = [owner] * isinstance(owner, list | dict | str) + self.values(node.parts[1])
        try:
            result = BUILTINS[node.name](*arguments)
        except (ArithmeticError, AttributeError, LookupError, TypeError, ValueError):
            return None
        self.spend(len(result) // SIZE if isinstance(result, list | str) else 0)
        return result

    def _binary(self, node: Node) -> Value:
        sign, left = node.parts[0], self.value(node.parts[1])
        if sign in ("&&", "and", "||", "or"):
            settles = sign in ("||", "or")
            if left is not None and bool(left) == settles:
                return left
            right = self.value(node.parts[2])
            return right if left is not None or bool(right) == settles else None
        return self.calculated(sign, left, self.value(node.parts[2]))

    def calculated(self, sign: str, left: Value, right: Value) -> Value:
        result = calculate(sign, left, right, self.program.is_c)
        if not is_number(right) or not is_number(left):
            self.spend(sum(len(v) for v in (left, right, result) if isinstance(v, list | str)) // 9)
        return result

    def _unary(self, node: Node) -> Value:
        sign, operand = node.parts[0], self.value(node.parts[1])
        if sign == "sizeof":
            fields = self.program.structs.get(node.parts[1].name)
            return len(fields) if fields else size_of(operand)
        if sign == "*" and isinstance(operand, list):
            return operand if self.program.is_c else Spread(operand)
        if sign == "!" and operand is not None:
            return int(not operand)
        if not is_number(operand):
            return operand if sign in ("&", "*", "int") else None
        if sign in ("int", "float"):
            kind = int if sign == "int" else float
            return operand if isinstance(operand, kind) else kind(operand)
        return {"-": -operand, "~": ~int(operand)}.get(sign, operand)

    def _choice(self, node: Node) -> Value:
        test = self.value(node.parts[0])
        return None if test is None else self.value(node.parts[1 if test else 2])

    def _gather(self, node: Node) -> Value:
        item, target, source, test = node.parts
        if not isinstance(items := self.value(source), list | str):
            return None
        outer, self.locals = self.locals, dict(self.locals)
        self.spend(len(outer) // SIZE)
        gathered: list[Value] = []
        try:
            for each in items:
                self.bind(target, each)
                if (wanted := self.value(test)) is None or len(gathered) > MAX_LENGTH:
                    return None
                gathered += self.values([item] if wanted else [])
        finally:
            self.locals = outer
        return gathered


def _pairs(nodes: Sequence[Node]) -> list[tuple[Node, Node]]:
    return [(node.parts[0], node.parts[1]) for node in nodes]


def _looks_like_frames(items: list[Value]) -> bool:
    return all(isinstance(item, list) and len(item) in (SIZE, COUNT) for item in items[-2:])


def _merged(old: Value, new: Value) -> Value:
    """`.page[0] = a, .page[1] = b` fill one member."""
    if isinstance(old, dict) and isinstance(new, dict):
        return old | new
    if isinstance(old, list) and isinstance(new, list):
        items = old + [0] * (len(new) - len(old))
        items[len(new) - 1 : len(new)] = [_merged(items[len(new) - 1], new[-1])] if new else []
        return items
    return new
