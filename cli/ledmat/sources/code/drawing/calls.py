"""The calls and assignments that reach the LEDs, as drivers and students name them."""

from __future__ import annotations

import re
from functools import lru_cache
from typing import NamedTuple

from ledmat.model import COUNT, SIZE
from ledmat.model.wiring import ORDERS
from ledmat.sources.code.drawing.statements import Walk
from ledmat.sources.code.drawing.strip import DARK, Led, Strip
from ledmat.sources.code.forms import from_wire
from ledmat.sources.code.language.builtins import Levels
from ledmat.sources.code.language.nodes import Node, parameters
from ledmat.sources.code.language.parsing import Program
from ledmat.sources.code.language.values import Rgb, Value, as_color, is_number
from ledmat.sources.code.lists import ROW

LEDS = r"(led|pix|strip|np|neo|matri|ws28|panel|fita)"
SET = r"(set|put|draw|acend|liga|defin|pint|desenh|plot|light|atribu)"
# What a function from another file does, by its name. The first match counts.
ROLES = (
    ("other", r"ssd|oled|gpio|pwm|lcd|tft|i2c|adc|uart|init|bright|brilho|print"),
    ("send", r"^pio_sm_put(_blocking)?$"),
    ("copy", r"^mem(cpy|move)$"),
    ("wipe", r"^memset$"),
    ("wait", r"^(sleep|delay|busy_wait|pause|vtaskdelay|wait)(_?[mu]s)?(_32)?$"),
    ("index", r"index|indice|^xy$|posi[cs]"),
    ("clear", rf"(clear|limp|apag).*{LEDS}|{LEDS}.*(clear|limp|apag)"),
    ("set", rf"{SET}.*{LEDS}|{LEDS}.*{SET}"),
    (
        "show",
        rf"(write|show|flush|updat|atualiz|escrev|render).*{LEDS}|{LEDS}.*(write|show|flush|updat)",
    ),
    ("color", r"rgb|grb|colou?r|^cor|_cor|tint"),
)
STRIP_NAME = re.compile(rf"(?i)_?{LEDS}\w*")
MICROBIT_MS = 400
ANY_WRITE = re.compile(r"(?i)(write|show|flush|updat|atualiz|escrev|render|pio_sm_put)\w*\s*\(")


class Driver:
    """A `NeoPixel`."""


class Place(NamedTuple):
    """What an index function from another file gives."""

    x: int
    y: int


@lru_cache(maxsize=4096)
def role(name: str) -> str:
    return next((role for role, pattern in ROLES if re.search(pattern, name.lower())), "other")


@lru_cache(maxsize=16)
def _habits(source: str) -> tuple[bool, bool]:
    """Whether its LEDs light without a write, and whether its `sleep` takes milliseconds."""
    return not ANY_WRITE.search(source), bool(re.search(r"(from|import) microbit", source))


@lru_cache(maxsize=1024)
def _sends_bytes(function: Node) -> bool:
    """Three puts in a row are one LED's green, red and blue."""
    blocks = (node.parts for node in function.descendants() if node.kind == "block")
    sends = (sum(s.kind == "call" and role(s.name) == "send" for s in block) for block in blocks)
    return 3 in sends


class Drawing(Walk):
    def __init__(
        self, program: Program, steps: int, held: dict[Node, Value], path: dict[Node, int]
    ) -> None:
        super().__init__(program, steps, held, path)
        self.strip = Strip()
        self._bytes: list[Value] = []
        self._line = 0  # of the statement that is drawing, in the function that we started in
        self._buffer: tuple[str, list[Value]] | None = None  # changed, and not yet sent
        self._is_lost = False
        self._never_writes, self._is_microbit = _habits(program.source)

    def finish(self) -> None:
        """What was set and not written is written by some other function."""
        if self._buffer:
            (name, buffer), self._buffer = self._buffer, None
            sent = self.strip.changes
            for function in _writers(self.program.tree, name):
                self.follow(function, dict.fromkeys(parameters(function)))
                if self.strip.changes > sent:
                    break
            else:
                if any(isinstance(item, dict) or as_color(item) for item in buffer):
                    for at in range(COUNT):
                        self._set(at, self.item(buffer, at))
        self.strip.show()

    def lost_track(self) -> None:
        self._is_lost = True

    def store(self, target: Node, value: Value) -> None:
        holder = target.parts[0]
        self._at(target)
        if target.kind == "index" and self._is_strip(holder):
            self._set(self.value(target.parts[1]), value)
            return
        super().store(target, value)
        while holder.kind in ("index", "member") and holder.parts[0].name != "self":
            holder = holder.parts[0]
        buffer = self.globals.get(holder.name) if holder.name not in self.locals else None
        if self.program.is_c and isinstance(buffer, list) and len(buffer) in (SIZE, COUNT):
            self._buffer = holder.name, buffer

    def _is_strip(self, node: Node) -> bool:
        if node.kind not in ("name", "member"):
            return False
        value = self.value(node)
        return isinstance(value, Driver) or (
            value is None and bool(STRIP_NAME.fullmatch(node.name))
        )

    def _at(self, node: Node) -> None:
        if len(self.inside) <= 1:
            self._line = node.line

    def unknown_call(self, node: Node) -> Value:
        callee, name = node.parts[0], node.name
        self._at(node)
        if callee.kind == "member" and self._method(callee.parts[0], name, node):
            return None
        if name == "NeoPixel":
            count = [*self.values(node.parts[1]), None, None][1]
            return Driver() if count in (None, COUNT) else 0
        if function := self.program.functions.get(name):
            before, arguments = self.activity, self.arguments(node, function)
            result = self.follow(function, dict(arguments))
            if self.activity == before and role(name) == "set" and len(arguments) > 2:
                self._set_by_arguments(node, [*arguments.values()])
            return result
        if name in self.program.macros:
            return super().unknown_call(node)
        for argument in node.parts[1]:
            is_address = argument.kind == "unary" and argument.parts[0] == "&"
            if is_address and is_number(self.value(argument.parts[1])):
                self.bind(argument.parts[1], None)  # it may be changed
        if role(name) == "color":
            return super().unknown_call(node)
        return self._from_elsewhere(node, self.values(node.parts[1]))

    def _from_elsewhere(self, node: Node, arguments: list[Value]) -> Value:
        match role(node.name), arguments:
            case "send", [*_machine, word]:
                self._send(word)
            case "set", _:
                self._set_by_arguments(node, arguments)
            case "show", _:
                self.finish()
            case "clear", _:
                self._fill(0)
            case "wait", [int() | float() as time, *_rest]:
                self._wait(node.name, time)
            case "index", [int(x), int(y)]:
                return Place(x, y)
            case "copy", [list(target), list(source), *_size]:
                self.replace(target, [*source[: len(target)], *target[len(source) :]])
            case "wipe", [list(target), 0, *_size]:
                self.replace(target, [[0] * len(i) if isinstance(i, list) else 0 for i in target])
        return None

    def _method(self, owner: Node, name: str, node: Node) -> bool:
        """Whether it is one of a strip, a list or micro:bit's display."""
        if name in ("append", "extend") and isinstance(items := self.value(owner), list):
            for new in self.values(node.parts[1]):
                for item in new if name == "extend" and isinstance(new, list) else [new]:
                    self.replace(items, [*items, None])
                    self.put(items, len(items) - 1, item)
        elif self._is_microbit and owner.name == "display" and name == "show":
            self._show_images(node)
        elif name in ("write", "show", "fill", "clear") and name not in self.program.functions:
            if not self._is_strip(owner) and not (self._is_microbit and owner.name == "display"):
                return False
            self._strip_method(name, node)
        elif name in ("write", "show", "fill") and isinstance(self.value(owner), Driver):
            self._strip_method(name, node)
        elif name == "put" and len(node.parts[1]) in (1, 2) and "sm" in owner.name.lower():
            words, shift = [*self.values(node.parts[1]), 0][:2]
            for at in range(len(words)) if isinstance(words, list) else [None]:
                word = words if at is None else self.item(words, at)
                self._send(self.calculated("<<", word, shift))
        else:
            return bool(re.search("(?i)oled|ssd|lcd|tft", owner.name))
        return True

    def _strip_method(self, name: str, node: Node) -> None:
        if name in ("write", "show"):
            self.strip.show()
        else:
            self._fill([*self.values(node.parts[1]), 0][0])

    def _show_images(self, node: Node) -> None:
        shown, *rest = self.values(node.parts[1]) or [None]
        named = {pair.parts[0].parts[0]: self.value(pair.parts[1]) for pair in node.parts[2]}
        is_film = isinstance(shown, list) and not isinstance(shown, Levels)
        for image in shown if is_film else [shown]:
            if isinstance(image, Levels) and [*map(len, image)] == [SIZE] * SIZE:
                self.last = None
                for at, level in enumerate(level for row in image for level in row):
                    self._set(ORDERS["chain"][at], [level] * 3)
                self.strip.show()
                delay = named.get("delay", rest[0] if rest else MICROBIT_MS)
                self.strip.wait(delay if is_film and isinstance(delay, int | float) else 0)

    def _wait(self, name: str, time: float) -> None:
        in_seconds = name == "sleep" and not self._is_microbit
        if self._never_writes:
            self.finish()
        self.strip.wait(time * 1000 if in_seconds else time / 1000 if "_us" in name else time)

    def _set_by_arguments(self, node: Node, arguments: list[Value]) -> None:
        """A color, after a chain index, or after x and y. A handle may come first."""
        names = [argument.name.lower() for argument in node.parts[1]]
        while names and re.fullmatch(r"pio\d?|sm|strip|np|matri[xz]|leds|self|", names[0]):
            if arguments and (names[0] or node.parts[1][-len(names)].kind == "unary"):
                names, arguments = names[1:], arguments[1:]
            else:
                break
        is_pixel = "pix" in node.name.lower()
        if len(arguments) in (3, 5) and names and ROW.fullmatch(names[0]):
            arguments[:2] = arguments[1::-1]
        match arguments:
            case [color] if "put" in node.name.lower():
                self._send(self.calculated("<<", color, 8) if is_number(color) else color)
            case [index, color] if is_pixel or as_color(color) or "strip" in node.name.lower():
                self._set(index, color)
            case [index, r, g, b] if not isinstance(index, list):
                self._set(index, [r, g, b])
            case [x, y, level] if self._is_microbit and is_number(level):
                self._set(Place(x, y), [min(level, 9) / 9] * 3)
            case [x, y, color] if is_pixel or as_color(color):
                self._set(Place(x, y), color)
            case [x, y, r, g, b] if not isinstance(x, list):
                self._set(Place(x, y), [r, g, b])

    def _led(self, color: Value) -> Led:
        for level in color if isinstance(color, list) else ():
            if origin := getattr(level, "origin", None):
                self.note(origin, self._line)
        if isinstance(color, dict):
            self.item(color, next(iter(color), None))
        read, self.last = self.last, None
        self.activity += 1
        return Led(_color(color), read)

    def _set(self, index: Value, color: Value) -> None:
        led = self._led(color)
        if isinstance(index, Place):
            x, y = index
            known = isinstance(x, int) and isinstance(y, int)
            if known and not (0 <= x < SIZE and 0 <= y < SIZE):
                return
            index, led = (
                ORDERS["chain"][y * SIZE + x] if known else None,
                led._replace(by_place=True),
            )
        self.strip.set(index, led, self._line, not self.guesses and not self._is_lost)

    def _fill(self, color: Value) -> None:
        self.spend(COUNT)
        for at in range(COUNT):
            self.last = None
            self._set(at, color)

    def _send(self, word: Value) -> None:
        function = self.program.functions.get(self.inside[-1]) if self.inside else None
        if function and _sends_bytes(function):
            self._bytes.append(word >> 24 if isinstance(word, int) and word > 255 else word)
            if len(self._bytes) < 3:
                return
            (g, r, b), self._bytes = self._bytes, []
            word = [r, g, b]
        elif isinstance(word, int):
            word = [*from_wire(word)] if word >> 8 or not word else None
        self._buffer = None
        self.strip.push(self._led(word), self._line, not self.guesses and not self._is_lost)


def _color(value: Value) -> Rgb | None:
    if isinstance(value, int) and not as_color(value):
        return None if value == 1 else (value >> 16 & 255, value >> 8 & 255, value & 255)
    return DARK if value == {} else as_color(value)


@lru_cache(maxsize=64)
def _writers(tree: Node, buffer: str) -> list[Node]:
    """The short functions that read the buffer and call something, shortest first."""
    found = []
    for function in (node for node in tree.descendants() if node.kind == "function"):
        nodes = [*function.descendants()]
        names = {(node.kind, node.name) for node in nodes}
        stores = {node.parts[0].parts[0].name for node in nodes if _is_a_store(node)}
        sends = any(kind == "call" and role(name) in ("send", "set") for kind, name in names)
        if ("name", buffer) in names and buffer not in stores and sends and function.name != "main":
            found.append((len(nodes), function))
    return [function for _size, function in sorted(found, key=lambda pair: pair[0])][:3]


def _is_a_store(node: Node) -> bool:
    return node.kind == "assign" and node.parts[0].kind in ("index", "member")
