"""The saved show, in flash. docs/protocol.md describes the file."""

import gc
import os
import struct
from binascii import crc32

from . import FRAME_BYTES, Refused
from .display import Display
from .player import MAX_FRAMES, ROW_BYTES, Player, Show

PATH = "/ledmat.show"
DRAFT = PATH + ".new"
MAGIC = b"LEDMAT"
FORMAT = 1
SAVED = ("brightness", "gamma", "rotation", "budget")
HEADER = ">6s7H"  # magic, format, the four settings, laps, frames
NO_SPACE = 28


def checksum(start: bytes, rows: "list[bytearray]") -> bytes:
    crc = crc32(start)
    for row in rows:
        crc = crc32(row, crc)
    return struct.pack(">I", crc)


def save(display: Display, player: Player) -> None:
    show = player.show
    rows, laps = (show.rows, show.laps) if show else ([], 0)
    fields = [display.settings[name] for name in SAVED] + [laps, len(rows)]
    start = struct.pack(HEADER, MAGIC, FORMAT, *fields) + player.picture()
    try:
        with open(DRAFT, "wb") as file:
            file.write(start)
            for row in rows:
                file.write(row)
            file.write(checksum(start, rows))
        os.rename(DRAFT, PATH)  # atomic: a power cut leaves the old show or the new
    except OSError as error:
        remove(DRAFT)
        raise Refused("disk flash is full" if error.errno == NO_SPACE else "disk cannot write")


def restore(display: Display, player: Player) -> None:
    """Start the saved show. A file that is damaged, or of a newer format, is left alone."""
    try:
        with open(PATH, "rb") as file:
            header = file.read(struct.calcsize(HEADER))
            fields = struct.unpack(HEADER, header)
            laps, frames = fields[-2:]
            if fields[:2] != (MAGIC, FORMAT) or frames > MAX_FRAMES:
                return
            picture = file.read(FRAME_BYTES)
            gc.collect()
            rows = [bytearray(ROW_BYTES) for _ in range(frames)]
            for row in rows:
                file.readinto(row)
            if file.read(5) != checksum(header + picture, rows):
                return
    except Exception:  # whatever is wrong with the file, the board must still start
        return
    display.configure({name: fields[2 + at] for at, name in enumerate(SAVED)})
    if frames:
        player.play(Show(rows, laps))
    else:
        display.show(picture)


def forget() -> None:
    remove(PATH)
    remove(DRAFT)


def remove(path: str) -> None:
    try:
        os.remove(path)
    except OSError:
        pass
