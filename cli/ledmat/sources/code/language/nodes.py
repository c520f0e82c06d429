"""The tree that both languages are read into.

constant  value                      block     statement...
name      identifier                 declare   name, lengths, value, type
list      item...                    assign    target, value
record    pair...                    branch    is_switch, arm...
pair      key, value                 arm       test, body
index     base, index                loop      test, step, body
slice     base, start, stop, step    each      target, items, body
member    base, name                 jump      "break" | "continue" | "return", value
call      callee, arguments, pairs   function  name, parameters (pairs), body
binary    operator, left, right      macro     name, parameters or None, list
unary     operator, operand          enum      pair...
choice    test, if so, if not        struct    name, fields
gather    item, target, items, test  global    name...
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import tree_sitter


@dataclass(eq=False, slots=True)
class Node:
    kind: str
    parts: tuple[Any, ...]
    line: int = 0

    def children(self) -> Iterator[Node]:
        for part in self.parts:
            if isinstance(part, Node):
                yield part
            elif isinstance(part, tuple):
                yield from (inner for inner in part if isinstance(inner, Node))

    def descendants(self) -> Iterator[Node]:
        """Itself and all below, in the file's order, without the insides of lists."""
        stack, seen = [self], set()
        while stack:
            if (node := stack.pop()) not in seen:
                seen.add(node)
                yield node
                if node.kind != "list":
                    stack += reversed([*node.children()])

    @property
    def name(self) -> str:
        """What a reader would call it: `np` for `self.np[3]`."""
        match self.kind:
            case "name" | "declare" | "function":
                return str(self.parts[0])
            case "member":
                return str(self.parts[1])
            case "index" | "slice" | "call":
                return str(self.parts[0].name)
        return ""


UNKNOWN = Node("constant", (None,))
TRUE = Node("constant", (1,))


def constant(value: object) -> Node:
    return Node("constant", (value,))


def text(syntax: tree_sitter.Node | None) -> str:
    return (syntax.text or b"").decode(errors="replace") if syntax else ""


def line(syntax: tree_sitter.Node) -> int:
    return syntax.start_point[0] + 1


def inner(syntax: tree_sitter.Node | None) -> list[tree_sitter.Node]:
    """Its children, without punctuation and comments."""
    children = syntax.named_children if syntax else []
    return [child for child in children if child.type not in ("comment", "line_continuation")]


def reassigned(node: Node) -> list[str]:
    """The variables that get a value anywhere in `node`, once for each place."""
    targets = [each.parts[0] for each in node.descendants() if each.kind in ("assign", "each")]
    targets += [part for target in targets if target.kind == "list" for part in target.parts]
    return [name for target in targets if (name := variable(target))]


def variable(node: Node) -> str:
    """`a` or `self.a`. Anything else is not a variable, and gives ""."""
    if node.kind == "member" and node.parts[0].kind == "name" and node.parts[0].name == "self":
        return f"self.{node.name}"
    return node.name if node.kind == "name" else ""


def parameters(function: Node) -> list[str]:
    return [pair.parts[0].parts[0] for pair in function.parts[1]]
