"""The virtual board's memory as text, so that it outlives a command. See docs/protocol.md."""

from __future__ import annotations

from ledmat.board.protocol import MAX_FRAMES
from ledmat.board.virtual.chip import Chip
from ledmat.model import Frame

MAGIC = "ledmat-virtual"
FORMAT = 1


class NewerFormatError(Exception):
    """The state was written by a later release."""


def dump(chip: Chip) -> bytes:
    board, player = chip.board, chip.board.player
    lines = [f"{MAGIC} {FORMAT}"]
    lines += [f"setting {name} {value}" for name, value in board.display.settings.items()]
    lines.append(f"picture {board.display.pixels.hex()}")
    for name, show in (("show", player.show), ("notice", player.notice)):
        if show:
            lines.append(f"{name} {show.laps} {show.index} {show.due} {_hex(show.rows)}")
    if player.notice:
        lines.append(f"covered {player.covered.hex()}")
    if board.rows:
        lines.append(f"upload {len(board.rows)} {_hex(board.rows[: board.filled])}")
    lines += [f"file {path} {content.hex()}" for path, content in chip.flash.items()]
    return "\n".join([*lines, "end\n"]).encode()


def load(state: bytes) -> Chip:
    """Raises ValueError if the state is damaged."""
    (magic, number), *entries, last = (line.split() for line in state.decode().splitlines())
    if magic == MAGIC and int(number) > FORMAT:
        raise NewerFormatError
    if magic != MAGIC or last != ["end"]:
        raise ValueError(magic)
    chip = Chip()
    settings = {}
    for key, *words in entries:
        if key == "setting":
            name, value = words
            settings[name] = _setting(chip, name, value)
        else:
            _restore(chip, key, words)
    chip.board.display.configure(settings)
    chip.board.player.resume()
    return chip


def _restore(chip: Chip, key: str, words: list[str]) -> None:
    board = chip.board
    match key, words:
        case "picture", [digits]:
            board.display.pixels[:] = bytes(Frame.from_hex(digits))
        case "covered", [digits]:
            board.player.covered = bytes(Frame.from_hex(digits))
        case (("show" | "notice"), [laps, index, due, *rows]) if 0 <= int(index) < len(rows):
            show = chip.module("player").Show(_rows(chip, rows), int(laps))
            show.index, show.due = int(index), int(due)
            setattr(board.player, key, show)
        case "upload", [count, *rows] if len(rows) <= int(count) <= MAX_FRAMES:
            size = chip.module("player").ROW_BYTES
            board.rows = _rows(chip, rows) + [
                bytearray(size) for _n in range(len(rows), int(count))
            ]
            board.filled = len(rows)
        case "file", [path, digits]:
            chip.flash[path] = bytes.fromhex(digits)
        case _:
            raise ValueError(key)


def _setting(chip: Chip, name: str, value: str) -> object:
    try:
        limits = chip.module("display").SETTINGS[name][1:]
        return chip.module("commands").number(value.encode(), name, *limits)
    except (KeyError, chip.module("__init__").Refused):
        raise ValueError(name) from None


def _hex(rows: list[bytearray]) -> str:
    return " ".join(row.hex() for row in rows)


def _rows(chip: Chip, words: list[str]) -> list[bytearray]:
    player, rows = chip.module("player"), [bytearray.fromhex(word) for word in words]
    if not all(len(row) == player.ROW_BYTES and player.duration(row) for row in rows):
        raise ValueError(words)
    return rows
