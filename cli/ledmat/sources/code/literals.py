"""Finds the lists that are written out in a program, with their names and values."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from ledmat.errors import InputError
from ledmat.i18n import _
from ledmat.model import COUNT, SIZE
from ledmat.sources.code.language.constants import Evaluator, Exhausted
from ledmat.sources.code.language.declaring import declared, enumerated, lengths_of, usual_size
from ledmat.sources.code.language.nodes import Node, variable
from ledmat.sources.code.language.parsing import Program
from ledmat.sources.code.language.values import Value, channels

MAX_STEPS = 8_000_000
WRAPPERS = ("array", "bytearray", "bytes", "const", "list", "tuple")


@dataclass(eq=False)
class Literal:
    names: tuple[str, ...]  # its own, and then others that --array takes
    line: int
    value: Value  # a list, as written
    node: Node
    lengths: tuple[int | None, ...] = ()  # as declared
    fields: tuple[str, ...] = ()  # if it is a list of structs
    is_plain: bool = False  # named, and without arithmetic
    is_nameless: bool = False
    is_column: bool = False  # one member of each struct in a list
    held: Value = None  # the list that the program's variable holds

    @property
    def name(self) -> str:
        return self.names[0]


def too_large() -> InputError:
    return InputError(_("The arrays in this file are too large or too deeply nested."))


class Finder(Evaluator):
    """Reads every definition once, the top level's first, into one set of names."""

    def __init__(self, program: Program) -> None:
        super().__init__(program, MAX_STEPS)
        self.top_level: dict[str, Value] = {}
        self.held: dict[Node, Value] = {}  # by the expression that gave it
        self._computed: set[str] = set()
        self._covered: set[Node] = set()
        self._sizes: dict[str, int] = {}  # of a header, as arrays here give them away

    def literals(self) -> Iterator[Literal]:
        functions = [node for node in self.program.tree.descendants() if node.kind == "function"]
        owners = {node: each.name for each in functions for node in each.descendants()}
        try:
            for node in self.program.tree.descendants():
                if node not in owners or node.kind == "enum":
                    yield from self._at(node, "")
            self.top_level = self._sizes | self.globals
            for node, owner in owners.items():
                yield from self._at(node, owner)
        except Exhausted:
            raise too_large() from None
        self.top_level |= {name: value for name, value in self.globals.items() if "." in name}

    def _at(self, node: Node, owner: str) -> Iterator[Literal]:
        lengths: tuple[int | None, ...] = ()
        name, kind = "", ""
        if node in self._covered:
            return
        match node.kind:
            case "enum":
                self.globals |= enumerated(node, self)
                return
            case "declare":
                name, _lengths, source, kind = node.parts
                lengths = lengths_of(node, self)
            case "assign":
                name, source = node.parts[0].name, node.parts[1]
            case "macro" if node.parts[1] is None and len(node.parts[2].parts) == 1:
                self._covered.add(node.parts[2])
                name, source = node.parts[0], node.parts[2].parts[0]
                if not self._is_plain(source):
                    self._computed.add(name)
            case "pair" if node.parts[1] and node.parts[1].kind == "list":  # a keyword argument
                name, source = str(node.parts[0].parts[0]), node.parts[1]
            case "list" | "record":
                source = node
            case "call" if node.name == "Image":
                source = node
            case _:
                return
        value = self.value(source) if source else None
        if lengths:
            lengths = self._with_a_headers(lengths, node.parts[1], value)
        held = declared(value, lengths, kind, given=bool(source))
        is_plain = bool(source) and self._is_plain(source)
        self._define(node, held, is_plain and (source.kind != "call" or source.name in WRAPPERS))
        if not source or not isinstance(value, list | dict):
            return
        parts = [*source.descendants()]
        self._covered.update(parts)
        if any(part.kind in ("list", "record") for part in parts) or _is_made(source):
            self.held[source] = held
            names = (name or owner or _("picture"), *filter(None, [owner]))
            fields = self.program.structs.get(kind, ())
            plain = is_plain and bool(name)
            whole = Literal(names, node.line, value, source, lengths, fields, plain, held=held)
            whole.is_nameless = not name
            yield from self._with_members(whole, source)

    def _with_a_headers(
        self, lengths: tuple[int | None, ...], written: tuple[Node, ...], value: Value
    ) -> tuple[int | None, ...]:
        """A full array tells what an unknown length is. A buffer takes that, or the usual one."""
        names = [node.name if node.kind == "name" else "" for node in written]
        if isinstance(value, list):
            if names[0] and not lengths[0] and len(value) == COUNT:
                self._sizes[names[0]] = COUNT
            return lengths
        pairs = zip(lengths, names, strict=True)
        return tuple(known or self._sizes.get(name) or usual_size(name) for known, name in pairs)

    def _define(self, node: Node, value: Value, is_plain: bool) -> None:
        """A later assignment that is not constant does not hide the first."""
        if node.kind == "declare":
            node = Node("assign", (Node("name", (node.name,)),))
        if node.kind == "assign":
            name = variable(node.parts[0])
            if value is not None or name not in self.globals:
                self.bind(node.parts[0], value)
                (self._computed.discard if is_plain else self._computed.add)(name)
            if node.parts[0].kind == "list":
                self._computed.update(map(variable, node.parts[0].parts))
                self._covered.add(node.parts[0])

    def _is_plain(self, node: Node) -> bool:
        match node.kind:
            case "name":
                return node.name not in self._computed
            case "list":
                return all(map(self._is_plain, node.parts))
            case "call":
                return node.name != "Image" and all(map(self._is_plain, node.parts[1]))
        return node.kind == "constant"

    def _with_members(self, whole: Literal, node: Node | None) -> Iterator[Literal]:
        """The list itself, or else the lists in its structs and dictionaries."""
        value: Value = whole.value
        self.spend(1 + len(value) // SIZE)
        if isinstance(value, dict):
            members: Iterable[tuple[Value, Value]] = value.items()
        elif any(isinstance(item, dict) and not channels(item) for item in value[:1]):
            members = enumerate(value)
        else:
            yield whole
            yield from _columns(whole)
            return
        for key, member in members:
            if isinstance(member, list | dict):
                part = self._written(node, key)
                names = self._member_names(whole, key)
                plain = bool(part and isinstance(value, dict) and self._is_plain(part))
                line = part.line if part else whole.line
                inner = Literal(names, line, member, whole.node, is_plain=plain, held=member)
                if not part or part.kind != "name":
                    yield from self._with_members(inner, part)

    def _written(self, node: Node | None, key: Value) -> Node | None:
        """The part of `node` that gave the member `key`."""
        if node is None or node.kind not in ("list", "record"):
            return None
        if node.kind == "list":
            return node.parts[key] if isinstance(key, int) and key < len(node.parts) else None
        pairs = (part.parts for part in node.parts if part.kind == "pair")
        return next((value for name, value in pairs if self.value(name) == key), None)

    def _member_names(self, whole: Literal, key: Value) -> tuple[str, ...]:
        if isinstance(key, int):
            return f"{whole.name}[{key}]", *whole.names, str(key)
        if self.program.is_c:
            return *whole.names, f"{whole.name}.{key}", f".{key}", key
        return key, *whole.names


def _is_made(node: Node) -> bool:
    return node.kind == "call" and node.name in ("Image", "split", *WRAPPERS)


def _columns(whole: Literal) -> Iterator[Literal]:
    """From `{"name", {...}, 500}` or a list of such structs, the members that are lists."""

    def is_struct(item: Value) -> bool:
        if not isinstance(item, list) or len(item) > 2 * SIZE:
            return False
        sizes = {len(member) if isinstance(member, list) else 0 for member in item}
        return len(sizes) > 1 and min(sizes) < SIZE <= max(sizes) and len(item) != COUNT

    is_list = bool(whole.value) and all(map(is_struct, whole.value))
    for column in zip(
        *(whole.value if is_list else [whole.value] * is_struct(whole.value)), strict=False
    ):
        if all(isinstance(member, list) and len(member) >= SIZE for member in column):
            value = [*column] if is_list else column[0]
            yield Literal(whole.names, whole.line, value, whole.node, is_column=is_list, held=value)
