"""From a file's text to its tree, and what the file defines. Syntax errors cost only their part."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from tree_sitter import Node as Syntax

from ledmat.errors import InputError
from ledmat.i18n import _
from ledmat.sources.code.language import c, dense, python
from ledmat.sources.code.language.nodes import UNKNOWN, Node

MAX_SIGNS = 1_500_000  # brackets and operators, which is what a tree's size follows
MAX_DEPTH = 200
MAX_RESCUES = 2000
IS_C = re.compile(
    r"(?m)^[ \t]*#(?:include|define)\b|\}[ \t\n]{0,99};|; ?\}|\][ \t]*=[ \t\n]{0,99}\{"
)
IS_PYTHON = re.compile(r"(?m)^[ \t]*def \w+\(.*\).*:|^import \w|^from [\w.]+ import ")
C_LINE = re.compile(r"(?m)[;{][ \t]*(?://.*)?$")
PYTHON_LINE = re.compile(r"(?m):[ \t]*(?:#.*)?$|^(?:import|from) \w|^[ \t]*# |^\w+ *= *\[")
COMMENT = r"(?s:/\*.{0,2000}?\*/)|//[^\n]*\n|#[^\n]*\n"
OPENING = re.compile(rf"(?:\A|(?<![=!<>])=)(?:\s|{COMMENT}){{0,200}}([{{\[])".encode())
DECLARED = re.compile(rb"([\w.-]+)[ \t]*((?:\[[^\]\n]*\][ \t]*)*)\w*\s*\Z")
BRACKET = re.compile(rf"""{COMMENT}|"[^"\n]*"|'[^'\n]*'|([{{\[(])|([}}\])])|(;)""".encode())
SOUND = ("initializer_list", "list", "dictionary", "set", "list_comprehension")


@dataclass
class Program:
    source: str
    is_c: bool
    tree: Node
    runs: list[str]  # see dense.py
    unclosed: list[tuple[str, int]]  # the names and lines of arrays that never end
    functions: dict[str, Node] = field(default_factory=dict)
    macros: dict[str, Node] = field(default_factory=dict)
    structs: dict[str, tuple[str, ...]] = field(default_factory=dict)


def too_deep() -> InputError:
    return InputError(_("The brackets in this file are nested too deeply."))


def _is_c(source: str) -> bool:
    """Python has comments such as `#define a cor`, so what only it has comes first."""
    sample = source[:50_000]
    if len(C_LINE.findall(sample)) > len(PYTHON_LINE.findall(sample)):
        return True
    return not IS_PYTHON.search(sample) and bool(IS_C.search(source))


def parse(source: str) -> Program:
    is_c = _is_c(source)
    code, runs = dense.folded(c.prepared(source) if is_c else source)
    if sum(map(code.count, ",;:()[]{}=+-*/.<>&|!\n")) > MAX_SIGNS:
        raise InputError(_("There is too much code here. Put the pictures in a file of their own."))
    if re.search(rf"(?:[{{\[(]\s*){{{MAX_DEPTH}}}", code):
        raise too_deep()
    data = code.encode(errors="replace") + b"\n"
    root = (c.PARSER if is_c else python.PARSER).parse(data).root_node
    program = Program(source, is_c, (c if is_c else python).convert(root), runs, [])
    if root.has_error or is_c:
        program.tree = Node("block", (program.tree, *_rescued(data, root, program)))
    for node in program.tree.descendants():
        if node.kind == "function":  # methods of several classes may share a name
            program.functions[node.name + "'" * (node.name in program.functions)] = node
        elif node.kind == "macro":
            program.macros.setdefault(node.parts[0], node)
        elif node.kind == "struct" and node.parts[1]:
            program.structs[node.parts[0]] = node.parts[1]
    return program


def _rescued(data: bytes, root: Syntax, program: Program) -> Iterator[Node]:
    """Arrays that the grammar could not place, each parsed again by itself."""
    end = tries = 0
    for match in OPENING.finditer(data):
        start = match.start(1)
        found = root.descendant_for_byte_range(start, start + 1)
        if start < end or not found or found.is_named or _is_sound(found.parent):
            continue
        if (tries := tries + 1) > MAX_RESCUES:
            return
        declared = DECLARED.search(data[max(0, match.start() - 160) : match.start()])
        name = declared[1].decode() if declared else _("picture")
        line = found.start_point[0] + 1 - data.count(b"\n", match.start(), start)
        end, is_closed = _end_of_list(data, start)
        if not is_closed:
            program.unclosed.append((name, line))
            continue
        if match[1] == b"{" and program.is_c:
            lengths = declared[2] if declared else b""
            alone = c.convert(c.PARSER.parse(b"int _%s=%s;" % (lengths, data[start:end])).root_node)
        else:
            alone = python.convert(python.PARSER.parse(b"_=" + data[start:end]).root_node)
        for node in alone.descendants():
            if node.kind in ("declare", "assign"):
                parts = node.parts[1:] if node.kind == "declare" else ((), node.parts[1], "")
                yield Node("declare", (name, parts[0], parts[1] or UNKNOWN, "rescued"), line)
                break


def _is_sound(syntax: Syntax | None) -> bool:
    """Whether it was read as a list, in a statement without errors."""
    if syntax is None or syntax.type not in SOUND or syntax.parent is None:
        return False
    owner = syntax.parent
    if owner.type == "init_declarator" and owner.parent:
        return not owner.parent.has_error and owner.parent.type == "declaration"
    return not owner.has_error


def _end_of_list(data: bytes, start: int) -> tuple[int, bool]:
    depth = 0
    for match in BRACKET.finditer(data, start):
        depth += bool(match[1]) - bool(match[2])
        if match[3] or not depth:
            return match.end(), not depth
    return len(data), False
