"""From tree-sitter's Python grammar to our nodes."""

from __future__ import annotations

import re
from collections.abc import Callable
from functools import reduce

import tree_sitter_python
from tree_sitter import Language, Parser
from tree_sitter import Node as Syntax

from ledmat.sources.code.language.nodes import TRUE, UNKNOWN, Node, constant, inner, line, text
from ledmat.sources.code.language.values import number

PARSER = Parser(Language(tree_sitter_python.language()))
LISTS = "list tuple set expression_list pattern_list tuple_pattern list_pattern"


def convert(syntax: Syntax | None) -> Node:
    if syntax is None:
        return UNKNOWN
    if build := BUILDERS.get(syntax.type):
        node = build(syntax)
    elif shape := SHAPES.get(syntax.type):
        kind, *fields = shape.split()
        node = Node(kind, tuple(_part(syntax, field) for field in fields))
    else:  # also what could not be parsed: its sound parts remain
        node = Node("block", _all(syntax))
    if node is not UNKNOWN:
        node.line = node.line or line(syntax)
    return node


def _part(syntax: Syntax, field: str) -> Node | str:
    child = syntax.child_by_field_name(field)
    return text(child) if field in ("operator", "attribute") else convert(child)


def _field(syntax: Syntax, field: str) -> Node:
    return convert(syntax.child_by_field_name(field))


def _all(syntax: Syntax | None) -> tuple[Node, ...]:
    return (*map(convert, inner(syntax)),)


def _only(syntax: Syntax) -> Node:
    children = _all(syntax) or (UNKNOWN,)
    return children[0] if len(children) == 1 else Node("block", children)


def _string(syntax: Syntax) -> Node:
    parts = inner(syntax) if syntax.type == "concatenated_string" else [syntax]
    pieces = [piece for part in parts for piece in inner(part)]
    if any(piece.type == "interpolation" for piece in pieces):
        return UNKNOWN
    content = "".join(text(piece) for piece in pieces if piece.type == "string_content")
    if pieces and "b" in text(pieces[0]).lower() and re.fullmatch(r"(\\x[0-9a-fA-F]{2})+", content):
        return constant([number(f"0x{digits}") for digits in content.split("\\x")[1:]])
    return constant(content.replace("\\\n", "").replace("\\n", "\n"))


def _subscript(syntax: Syntax) -> Node:
    base, indexes = _field(syntax, "value"), syntax.children_by_field_name("subscript")
    if len(indexes) != 1 or indexes[0].type != "slice":
        key = Node("list", (*map(convert, indexes),))
        return Node("index", (base, key.parts[0] if len(indexes) == 1 else key))
    bounds: list[Node | None] = [None]
    for child in indexes[0].children:
        bounds[-1:] = [bounds[-1], None] if child.type == ":" else [convert(child)]
    return Node("slice", (base, *[*bounds, None, None][:3]))


def _call(syntax: Syntax) -> Node:
    given = syntax.child_by_field_name("arguments")
    nodes = (convert(given),) if given and given.type != "argument_list" else _all(given)
    arguments = tuple(node for node in nodes if node.kind != "pair")
    pairs = tuple(node for node in nodes if node.kind == "pair")
    return Node("call", (_field(syntax, "function"), arguments, pairs))


def _named(syntax: Syntax) -> Node:
    """A keyword argument, or a parameter with its default."""
    name = re.split(r"[\s:=]", text(syntax.child_by_field_name("name") or syntax))[0]
    return Node("pair", (constant(name), _field(syntax, "value")))


def _function(syntax: Syntax) -> Node:
    parameters = [*map(_named, inner(syntax.child_by_field_name("parameters")))]
    named = tuple(pair for pair in parameters if pair.parts[0].parts[0] not in ("self", "cls"))
    name = text(syntax.child_by_field_name("name"))
    return Node("function", (name, named, _field(syntax, "body")))


def _comparison(syntax: Syntax) -> Node:
    operands = _all(syntax)
    signs = (" ".join(text(sign).split()) for sign in syntax.children_by_field_name("operators"))
    tests = [Node("binary", parts) for parts in zip(signs, operands, operands[1:], strict=False)]
    return reduce(lambda left, right: Node("binary", ("and", left, right)), tests or [UNKNOWN])


def _choice(syntax: Syntax) -> Node:
    if_so, test, if_not = (*_all(syntax), UNKNOWN, UNKNOWN, UNKNOWN)[:3]
    return Node("choice", (test, if_so, if_not))


def _comprehension(syntax: Syntax) -> Node:
    """Several `for` clauses nest, each spread into the one before."""
    item, test, node = _field(syntax, "body"), TRUE, UNKNOWN
    for clause in reversed(inner(syntax)[1:]):
        if clause.type == "if_clause":
            test = Node("binary", ("and", _only(clause), test))
        else:
            node = Node("gather", (item, _field(clause, "left"), _field(clause, "right"), test))
            item, test = Node("unary", ("*", node)), TRUE
    return node


def _augmented(syntax: Syntax) -> Node:
    target, sign = _field(syntax, "left"), text(syntax.child_by_field_name("operator"))[:-1]
    return Node("assign", (target, Node("binary", (sign, target, _field(syntax, "right")))))


def _if(syntax: Syntax) -> Node:
    arms = []
    for clause in (syntax, *syntax.children_by_field_name("alternative")):
        is_else = clause.type == "else_clause"
        test = TRUE if is_else else _field(clause, "condition")
        body = _field(clause, "body" if is_else else "consequence")
        arms.append(Node("arm", (test, body), line(clause)))
    return Node("branch", (False, *arms))


def _try(syntax: Syntax) -> Node:
    """A handler is a branch that may be taken."""
    body, *clauses = _all(syntax) or (UNKNOWN,)
    arms = (Node("arm", (UNKNOWN, clause), clause.line) for clause in clauses)
    return Node("block", (body, Node("branch", (False, *arms))))


SHAPES = {
    "binary_operator": "binary operator left right",
    "boolean_operator": "binary operator left right",
    "unary_operator": "unary operator argument",
    "attribute": "member object attribute",
    "pair": "pair key value",
    "assignment": "assign left right",
    "for_statement": "each left right body",
    "while_statement": "loop condition step body",
}
BUILDERS: dict[str, Callable[[Syntax], Node]] = {
    **dict.fromkeys(["integer", "float"], lambda syntax: constant(number(text(syntax)))),
    **dict.fromkeys(["identifier", "true", "false", "none"], lambda s: Node("name", (text(s),))),
    **dict.fromkeys(["string", "concatenated_string"], _string),
    **dict.fromkeys(LISTS.split(), lambda syntax: Node("list", _all(syntax))),
    **dict.fromkeys(["parenthesized_expression", "expression_statement", "await"], _only),
    **dict.fromkeys(["list_comprehension", "generator_expression"], _comprehension),
    "dictionary": lambda syntax: Node("record", _all(syntax)),
    "list_splat": lambda syntax: Node("unary", ("*", _only(syntax))),
    "not_operator": lambda syntax: Node("unary", ("!", _only(syntax))),
    "subscript": _subscript,
    "call": _call,
    "keyword_argument": _named,
    "comparison_operator": _comparison,
    "conditional_expression": _choice,
    "augmented_assignment": _augmented,
    "function_definition": _function,
    "lambda": lambda _syntax: UNKNOWN,
    "if_statement": _if,
    "try_statement": _try,
    "global_statement": lambda syntax: Node("global", (*map(text, inner(syntax)),)),
    "break_statement": lambda _syntax: Node("jump", ("break", UNKNOWN)),
    "continue_statement": lambda _syntax: Node("jump", ("continue", UNKNOWN)),
    **dict.fromkeys(
        ["return_statement", "raise_statement"], lambda s: Node("jump", ("return", _only(s)))
    ),
}
