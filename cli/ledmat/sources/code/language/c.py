"""From tree-sitter's C grammar to our nodes."""

from __future__ import annotations

import re
from collections.abc import Callable
from itertools import pairwise

import tree_sitter_c
from tree_sitter import Language, Parser
from tree_sitter import Node as Syntax

from ledmat.sources.code.language.nodes import TRUE, UNKNOWN, Node, constant, inner, line, text
from ledmat.sources.code.language.values import number

PARSER = Parser(Language(tree_sitter_c.language()))
CONDITIONAL = re.compile(r"[ \t]*#[ \t]*(?:(if[ \t]+0\b)|(if)|(el)|(endif))")
PISKEL_NAME = re.compile(r"(?<=uint32_t )[^\n=;\[]{1,200}_data(?=\[)")  # the sprite's, as typed
MAX_FALL_THROUGH = 30


def prepared(source: str) -> str:
    """Without `#if` lines, which the grammar takes only between statements, and dead code."""
    lines, depth = source.split("\n"), 0
    for at, content in enumerate(lines):
        if match := CONDITIONAL.match(content):
            never, opens, otherwise, closes = match.groups()
            if never or (opens and depth):
                depth += 1
            elif depth and (closes or (otherwise and depth == 1)):
                depth -= 1
        if match or depth:
            lines[at] = ""
    code = re.sub(r"\bPROGMEM\b", "", "\n".join(lines))
    return PISKEL_NAME.sub(lambda name: identifier(name[0]), code)


def identifier(name: str) -> str:
    return re.sub(r"\W|^(?=\d)", "_", name)


def convert(syntax: Syntax | None) -> Node:
    if syntax is None:
        return UNKNOWN
    if build := BUILDERS.get(syntax.type):
        node = build(syntax)
    elif shape := SHAPES.get(syntax.type):
        kind, *fields = shape.split()
        node = Node(kind, tuple(_part(syntax, field) for field in fields))
    else:  # also what could not be parsed: its sound parts remain
        node = Node("block", (*map(convert, inner(syntax)),))
    if node is not UNKNOWN:
        node.line = node.line or line(syntax)
    return node


def _part(syntax: Syntax, field: str) -> Node | str:
    child = syntax.child_by_field_name(field)
    return text(child) if field in ("operator", "field") else convert(child)


def _field(syntax: Syntax, field: str) -> Node:
    return convert(syntax.child_by_field_name(field))


def _only(syntax: Syntax) -> Node:
    children = inner(syntax)
    if len(children) > 1:
        return Node("block", (*map(convert, children),))
    return convert(children[0] if children else None)


def _declarator(syntax: Syntax | None) -> tuple[str, tuple[Node, ...]]:
    """The name, and the length of each dimension."""
    lengths: list[Node] = []
    while syntax and not syntax.type.endswith("identifier"):
        if syntax.type == "array_declarator":
            lengths.insert(0, _field(syntax, "size"))
        syntax = syntax.child_by_field_name("declarator") or next(iter(inner(syntax)), None)
    return text(syntax), (*lengths,)


def _declaration(syntax: Syntax) -> Node:
    kind = syntax.child_by_field_name("type")
    type_name = text(kind and (kind.child_by_field_name("name") or kind))[:80]
    nodes = [convert(kind)] if kind and kind.child_by_field_name("body") else []
    for declarator in syntax.children_by_field_name("declarator"):
        if declarator.type != "function_declarator":
            given = declarator.child_by_field_name("value")
            parts = (*_declarator(declarator), given and convert(given), type_name)
            nodes.append(Node("declare", parts, line(declarator)))
    return Node("block", (*nodes,))


def _struct(syntax: Syntax) -> Node:
    fields = [
        _declarator(declarator)[0]
        for member in inner(syntax.child_by_field_name("body"))
        for declarator in member.children_by_field_name("declarator")
    ]
    names = [syntax.child_by_field_name("name")]
    if syntax.parent and syntax.parent.type == "type_definition":
        names.append(syntax.parent.child_by_field_name("declarator"))
    return Node("block", tuple(Node("struct", (text(name), (*fields,))) for name in names))


def _enum(syntax: Syntax) -> Node:
    pairs = []
    for member in inner(syntax.child_by_field_name("body")):
        given = member.child_by_field_name("value")
        name = text(member.child_by_field_name("name"))
        pairs.append(Node("pair", (constant(name), given and convert(given))))
    return Node("enum", (*pairs,))


def _initializer(syntax: Syntax) -> Node:
    items = [_designated(s) if s.type == "initializer_pair" else convert(s) for s in inner(syntax)]
    return Node("record" if any(item.kind == "pair" for item in items) else "list", (*items,))


def _designated(syntax: Syntax) -> Node:
    """`.a[1] = x` is read as `.a = {[1] = x}`."""
    value = _field(syntax, "value")
    for designator in reversed(syntax.children_by_field_name("designator")):
        is_index = designator.type == "subscript_designator"
        key = _only(designator) if is_index else constant(text(designator).lstrip(". "))
        value = Node("record", (Node("pair", (key, value), line(syntax)),), line(syntax))
    return value.parts[0] if value.kind == "record" and value.parts else UNKNOWN


def _function(syntax: Syntax) -> Node:
    declarator = syntax.child_by_field_name("declarator")
    while declarator and declarator.type != "function_declarator":
        declarator = declarator.child_by_field_name("declarator")
    declared = inner(declarator and declarator.child_by_field_name("parameters"))
    names = (_declarator(each.child_by_field_name("declarator"))[0] for each in declared)
    parameters = tuple(Node("pair", (constant(name), UNKNOWN)) for name in names if name)
    return Node("function", (_declarator(declarator)[0], parameters, _field(syntax, "body")))


def _macro(syntax: Syntax) -> Node:
    """The grammar leaves a macro's body as text. It is read as the items of a list."""
    body = text(syntax.child_by_field_name("value")).replace("\\\n", "\n")
    root = PARSER.parse(f"int _[] = {{{body}\n}};".encode()).root_node
    parsed = [] if root.has_error else convert(root).descendants()
    items = next((node for node in parsed if node.kind == "list"), Node("list", (UNKNOWN,)))
    for item in items.parts:
        item.line = item.line and line(syntax)
    given = syntax.child_by_field_name("parameters")
    parameters = given and tuple(Node("pair", (constant(text(p)), UNKNOWN)) for p in inner(given))
    return Node("macro", (text(syntax.child_by_field_name("name")), parameters, items))


def _assignment(syntax: Syntax) -> Node:
    target, value = _field(syntax, "left"), _field(syntax, "right")
    if sign := text(syntax.child_by_field_name("operator"))[:-1]:
        value = Node("binary", (sign, target, value))
    return Node("assign", (target, value))


def _update(syntax: Syntax) -> Node:
    target, sign = _field(syntax, "argument"), text(syntax.child_by_field_name("operator"))[0]
    update = Node("assign", (target, Node("binary", (sign, target, TRUE))))
    if text(syntax).startswith(sign):
        return update
    return Node("binary", ("-" if sign == "+" else "+", update, TRUE))  # i++ gives the old value


def _cast(syntax: Syntax) -> Node:
    kind, value = text(syntax.child_by_field_name("type")), _field(syntax, "value")
    if re.search(r"\*|\[", kind) or not re.search("int|char|long|short|float|double", kind):
        return value
    return Node("unary", ("float" if re.search("float|double", kind) else "int", value))


def _sizeof(syntax: Syntax) -> Node:
    if kind := syntax.child_by_field_name("type"):
        return Node("unary", ("sizeof", Node("name", (text(kind).split()[-1],))))
    return Node("unary", ("sizeof", _field(syntax, "value")))


def _call(syntax: Syntax) -> Node:
    arguments = map(convert, inner(syntax.child_by_field_name("arguments")))
    return Node("call", (_field(syntax, "function"), (*arguments,), ()))


def _if(syntax: Syntax) -> Node:
    arms, rest = [], [syntax]
    while rest and rest[0].type == "if_statement":
        parts = (_field(rest[0], "condition"), _field(rest[0], "consequence"))
        arms.append(Node("arm", parts, line(rest[0])))
        rest = inner(rest[0].child_by_field_name("alternative"))
    arms += [Node("arm", (TRUE, convert(other)), line(other)) for other in rest]
    return Node("branch", (False, *arms))


def _switch(syntax: Syntax) -> Node:
    subject = _field(syntax, "condition")
    cases = [c for c in inner(syntax.child_by_field_name("body")) if c.type == "case_statement"]
    values = [case.child_by_field_name("value") for case in cases]
    bodies = [
        Node("block", (*map(convert, inner(case)[bool(value) :]),))
        for case, value in zip(cases, values, strict=True)
    ]
    arms = []
    for at, value in enumerate(values):
        test = Node("binary", ("==", subject, convert(value))) if value else TRUE
        following = pairwise([UNKNOWN, *bodies[at : at + MAX_FALL_THROUGH]])
        reached = []
        for before, body in following:
            if _ends_in_jump(before):
                break
            reached.append(body)
        arms.append(Node("arm", (test, Node("block", (*reached,))), line(cases[at])))
    return Node("branch", (True, *sorted(arms, key=lambda arm: arm.parts[0] is TRUE)))


def _ends_in_jump(node: Node) -> bool:
    while node.kind == "block" and node.parts:
        node = node.parts[-1]
    return node.kind == "jump"


def _loop(syntax: Syntax) -> Node:
    test = _field(syntax, "condition") if syntax.child_by_field_name("condition") else TRUE
    loop = Node("loop", (test, _field(syntax, "update"), _field(syntax, "body")), line(syntax))
    return Node("block", (_field(syntax, "initializer"), loop))


def _string(syntax: Syntax) -> Node:
    return constant("".join(re.findall(r"""["'](.*)["']""", text(syntax))))


SHAPES = {
    "binary_expression": "binary operator left right",
    "unary_expression": "unary operator argument",
    "pointer_expression": "unary operator argument",
    "conditional_expression": "choice condition consequence alternative",
    "subscript_expression": "index argument index",
    "field_expression": "member argument field",
}
BUILDERS: dict[str, Callable[[Syntax], Node]] = {
    "number_literal": lambda syntax: constant(number(text(syntax))),
    **dict.fromkeys(["identifier", "true", "false", "null"], lambda s: Node("name", (text(s),))),
    **dict.fromkeys(["string_literal", "char_literal"], _string),
    **dict.fromkeys(["parenthesized_expression", "expression_statement"], _only),
    **dict.fromkeys(["preproc_def", "preproc_function_def"], _macro),
    **dict.fromkeys(["for_statement", "while_statement", "do_statement"], _loop),
    "initializer_list": _initializer,
    "compound_literal_expression": lambda syntax: _field(syntax, "value"),
    "declaration": _declaration,
    "struct_specifier": _struct,
    "enum_specifier": _enum,
    "function_definition": _function,
    "assignment_expression": _assignment,
    "update_expression": _update,
    "cast_expression": _cast,
    "sizeof_expression": _sizeof,
    "call_expression": _call,
    "if_statement": _if,
    "switch_statement": _switch,
    "break_statement": lambda _syntax: Node("jump", ("break", UNKNOWN)),
    "continue_statement": lambda _syntax: Node("jump", ("continue", UNKNOWN)),
    "return_statement": lambda syntax: Node("jump", ("return", _only(syntax))),
}
