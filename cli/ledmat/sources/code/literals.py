"""Finds the array literals in C or Python source, in one pass. Nothing is executed."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import lru_cache
from math import prod
from typing import NamedTuple, TypeAlias

from ledmat.errors import InputError
from ledmat.i18n import _
from ledmat.model import COUNT, SIZE, color_names
from ledmat.model.animation import MAX_FRAMES, check_frame_count
from ledmat.model.values import fold
from ledmat.sources.typed.art import SYMBOLS


class Word(int):
    """A number written as six to eight hex digits, which is how packed colors look."""


class Characters(list["Value"]):
    """A string of colors. Its declared length in C counts the zero at its end too."""


Value: TypeAlias = "int | float | list[Value] | None"  # None: an expression that is not understood

MAX_DEPTH = 200
STRING = r"""(?<!\\)(?:"(?:[^"\\\n]|\\.){0,500}"|'(?:[^'\\\n]|\\.){0,500}')"""
IS_C = re.compile(r"(?m)^[ \t]*#(?:include|define)\b|\}[ \t\n]{0,99};|\][ \t]*=[ \t\n]{0,99}\{")
# Comments and directives; strings are matched only so that what is inside them stays.
NOT_C = re.compile(
    rf"(?s)({STRING})|\#[ \t]*define[ \t]+(\w+)(?=[ \t])|\#[^\n]*|/\*.*?(?:\*/|\Z)|//[^\n]*"
)
NOT_PYTHON = re.compile(rf"""(?s)\"\"\".*?(?:\"\"\"|\Z)|'''.*?(?:'''|\Z)|({STRING})()|\#[^\n]*""")
UNPACKING = re.compile(r"\s*\w+(\s*,\s*\w+)+")
CONDITIONAL = re.compile(r"[ \t]*#[ \t]*(?:(if[ \t]+0\b)|(if)|(el)|(endif))")
NUMBERS = r"[{\[(]\s*[0-9][\w.\s,]{0,2000}[}\])]"  # an innermost list, taken in one step for speed
TOKEN = re.compile(rf"{STRING}|({NUMBERS})|[\w.]+|[=!<>]=|[^\s\\]")
SCALAR = re.compile(r"\b(\w{1,80})[ \t]*=[ \t]*(\()?([\w.]{1,40})(?(2)\))[ \t]*(?=[;,\n])")
DECLARATION = re.compile(r"""["']?([\w.-]+)["']? *(?::.*|((?:\[[^\]]*\] *)*)(?:PROGMEM)?)$""")
WRAPPERS = ("array", "bytearray", "bytes", "const", "list", "tuple")
ROUND_BRACKETS = bytes.maketrans(b"[]{}", b"()()")
NOT_STRUCTURE = bytes(set(range(256)) - set(b"()[]{}=;"))
TRUTH = {"true": 1, "false": 0, "on": 1, "off": 0, "high": 1, "low": 0, "none": 0}


class Literal(NamedTuple):
    name: str
    at: int  # its line
    dimensions: list[int | None]  # as declared
    value: list[Value]
    is_c: bool  # so that missing elements are zero


@dataclass
class _Group:
    """An open bracket."""

    opener: str
    assigned_at: int | None  # the offset of the = before it
    items: list[Value] = field(default_factory=list)
    parts: list[str | list[Value]] = field(default_factory=list)  # of the element being read


def _without_dead_code(source: str) -> str:
    lines, depth = source.split("\n"), 0
    for number, line in enumerate(lines):
        if match := CONDITIONAL.match(line):
            never, opens, otherwise, closes = match.groups()
            if never or (opens and depth):
                depth += 1
            elif depth and (closes or (otherwise and depth == 1)):
                depth -= 1
        elif depth:
            lines[number] = ""
    return "\n".join(lines)


def _code_only(match: re.Match[str]) -> str:
    """Comments go but their line breaks stay. A #define becomes an assignment."""
    if match[2]:
        return f";{match[2]} ="
    return match[1] or " " + "\n" * match[0].count("\n")


def _check_color_frames(code: str) -> None:
    """Frames of triples are slow to read, so too many are recognized by their brackets alone."""
    outline = code.encode(errors="ignore").translate(ROUND_BRACKETS, NOT_STRUCTURE)
    for content in (b"(%s)" % (b"()" * SIZE) * SIZE, b"()" * COUNT):
        if b"(%s)" % content * (MAX_FRAMES + 1) in outline:
            check_frame_count(MAX_FRAMES + 1)


@lru_cache(maxsize=4096)
def _number(token: str) -> float | None:
    text = token.lower().replace("_", "")
    if match := re.fullmatch(r"(0x[0-9a-f]{1,8}|0b[01]{1,32})[ul]*", text):
        return Word(match[1], 0) if text[1] == "x" and len(match[1]) >= 8 else int(match[1], 0)
    if match := re.fullmatch(r"([0-9]{1,10})[ul]*", text):
        return int(match[1], 8 if re.fullmatch("0[0-7]+", match[1]) else 10)
    if match := re.fullmatch(r"([0-9]{1,9}\.[0-9]*|\.[0-9]+)f?", text):
        return float(match[1])
    return None


class Scanner:
    def __init__(self, source: str) -> None:
        not_code = NOT_C if IS_C.search(source) else NOT_PYTHON  # where // divides
        self._code = not_code.sub(_code_only, _without_dead_code(source)) + "\n"
        _check_color_frames(self._code)
        self._names: dict[str, Value] = {}
        self._counted, self._line = 0, 1
        for name, _bracket, token in SCALAR.findall(self._code):
            if (value := self._token_value(token)) is not None:
                self._names.setdefault(name, value)

    def literals(self) -> Iterator[Literal]:
        stack = [_Group("", None)]
        assigned_at = None
        for match in TOKEN.finditer(self._code):
            token, group = match[0], stack[-1]
            if token == ",":
                self._end_element(group)
            elif match[1]:
                words = filter(None, map(str.strip, token[1:-1].split(",")))
                inner = _Group(token[0], assigned_at, [*map(self._token_value, words)])
                yield from self._close(inner, group)
            elif token in "{[(":
                if len(stack) > MAX_DEPTH:
                    raise InputError(_("The brackets in this file are nested too deeply."))
                stack.append(_Group(token, assigned_at))
            elif token in "}])" and len(stack) > 1:
                self._end_element(stack.pop())
                yield from self._close(group, stack[-1])
            elif token == ";":
                group.items[:], group.parts[:] = [None], []
            elif len(group.parts) < 3:
                group.parts.append(token)
            if token in "=:":
                assigned_at = match.start()
            elif not token.endswith(WRAPPERS):
                assigned_at = None
        for group in stack:
            if group.assigned_at is not None:
                message = _("The array on line {line} is never closed. Is the file incomplete?")
                raise InputError(message.format(line=self._line_at(group.assigned_at)))

    def _close(self, group: _Group, parent: _Group) -> Iterator[Literal]:
        parent.parts.append(group.items)
        if parent.assigned_at is not None and len(group.items) in (SIZE, COUNT):
            check_frame_count(len(parent.items) + 1)  # early, as the rest may be long
        if group.assigned_at is not None and group.items and (literal := self._literal(group)):
            yield literal

    def _end_element(self, group: _Group) -> None:
        parts, group.parts = group.parts, []
        match parts:
            case []:
                pass
            case [str(token)]:
                group.items.append(self._token_value(token))
            case [list(items)] | [str() | list(), list(items)] if parts[0] not in ("-", "~"):
                group.items.append(items)  # also RGB(1, 2, 3) and (color_t){1, 2, 3}
            case _:
                group.items.append(None)

    def _token_value(self, token: str) -> Value:
        if token[0] in "0123456789.":
            return _number(token)
        if token[0] in "\"'":
            cells: list[Value] = [
                [*SYMBOLS[char]] if char in SYMBOLS else None
                for char in token[1:-1].upper().replace(" ", ".")
            ]
            return cells[0] if len(cells) == 1 else _named_color(token[1:-1]) or Characters(cells)
        if token in self._names:
            return self._names[token]
        return TRUTH[token.lower()] if token.lower() in TRUTH else _named_color(token)

    def _literal(self, group: _Group) -> Literal | None:
        assert group.assigned_at is not None
        before = self._code[max(0, group.assigned_at - 160) : group.assigned_at].rstrip()
        statement = before[max(map(before.rfind, ";{}\n")) + 1 :]
        if UNPACKING.fullmatch(statement) or not (match := DECLARATION.search(statement)):
            return None
        value = group.items
        if group.opener == "(" and value and isinstance(value[0], list) and None in value[1:]:
            value = value[0]  # array([...], dtype=...)
        self._names[match[1]] = value[0] if group.opener == "(" and len(value) == 1 else value
        dimensions = [self._dimension(text) for text in re.findall(r"\[(.*?)\]", match[2] or "")]
        line = self._line_at(group.assigned_at)
        return Literal(match[1], line, dimensions, value, group.opener == "{")

    def _dimension(self, text: str) -> int | None:
        factors = [self._token_value(word.strip("() ") or "?") for word in text.split("*")]
        numbers = [int(factor) for factor in factors if isinstance(factor, int)]
        return prod(numbers) if len(numbers) == len(factors) else None

    def _line_at(self, offset: int) -> int:
        if offset >= self._counted:
            self._line += self._code.count("\n", self._counted, offset)
        else:
            self._line -= self._code.count("\n", offset, self._counted)
        self._counted = offset
        return self._line


def _named_color(name: str) -> list[Value] | None:
    digits = color_names.BY_KEY.get(re.sub("^(color|cor(?!al|n)|led)", "", fold(name)))
    return [*bytes.fromhex(digits)] if digits else None
