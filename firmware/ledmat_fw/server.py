"""The read loop: one line in, one reply out."""

import sys

import micropython

from . import COUNT, FRAME_BYTES, Refused, ptr8
from .clock import Alarm
from .commands import COMMANDS, Board

MAX_LINE = 256
FRAME_HEAD = b"FRAME "
HEAD_SIZE = len(FRAME_HEAD)
SHORT_END = 2 * COUNT  # where the LF is, after each length of frame
LONG_END = 2 * FRAME_BYTES
LF = 10
OK = b"OK\r\n"


@micropython.viper
def read_bytes(read, cell, line: ptr8, size: int, stop: int) -> int:
    """Fill `line` from `size` to `stop`. If it ends before that, returns ~size, a negative."""
    byte = ptr8(cell)
    while size < stop:
        read(cell)  # a text read, which turns CR into LF
        if byte[0] == 10:
            return -1 - size
        line[size] = byte[0]
        size += 1
    return size


class Server:
    """Reads a byte at a time, since readline fails on bad UTF-8 and readinto waits until full.

    That is too slow for frames, so after "FRAME " it reads ahead as many bytes as a frame has.
    If the line turns out shorter, that read is left waiting, and an alarm answers meanwhile.
    """

    def __init__(self) -> None:
        self.board = Board()
        self._read = sys.stdin.readinto  # type: ignore[union-attr]
        self._write = sys.stdout.buffer.write
        self._cell = bytearray(1)
        self._head = bytearray(HEAD_SIZE)
        self._line = bytearray(MAX_LINE + 1)
        self._ahead = bytearray(LONG_END + 1)  # holds no LF between two lines
        self._short_frame = memoryview(self._ahead)[: SHORT_END + 1]
        self._long_frame = memoryview(self._ahead)[SHORT_END + 1 :]
        self._reading_ahead = False
        self._answered = 0  # lines of FRAME_HEAD + _ahead
        self.alarm = Alarm(self._look_ahead)

    @micropython.native
    def serve(self) -> None:
        size = read_bytes(self._read, self._cell, self._head, 0, HEAD_SIZE)
        if size < 0:
            self._answer(bytes(self._head[:~size]))
        elif self._head == FRAME_HEAD:
            self._read_frame()
        else:
            self._read_rest(self._head)

    def _read_rest(self, start: "bytes | bytearray") -> None:
        line = self._line
        line[: len(start)] = start
        size = end = read_bytes(self._read, self._cell, line, len(start), len(line))
        while end >= 0:  # too long: skip to its end
            end = read_bytes(self._read, self._cell, line, 0, len(line))
        self._answer(bytes(line[: ~size if size < 0 else size]))

    @micropython.native
    def _read_frame(self) -> None:
        ahead = self._ahead
        self._reading_ahead = True
        if not self.alarm.armed:
            self.alarm.arm(50)
        size = self._read(self._short_frame)
        if ahead[SHORT_END] != LF:
            size += self._read(self._long_frame)
        self._reading_ahead = False
        end = size - 1
        if ahead[end] == LF and not self._answered and self.board.try_frame(ahead, end):
            ahead[end] = 0
            self._write(OK)
            return
        unfinished = self._answer_lines(ahead[:size])
        ahead[:] = bytes(len(ahead))
        self._answered = 0
        if unfinished:
            self._read_rest(unfinished)

    def _look_ahead(self) -> None:
        if not self._reading_ahead:
            self.alarm.disarm()
        elif b"\n" in self._ahead:
            self._answer_lines(self._ahead)

    def _answer_lines(self, ahead: bytearray) -> bytes:
        """Answer the whole lines that were read ahead, and return the unfinished one."""
        lines = (FRAME_HEAD + ahead).split(b"\n")
        for line in lines[self._answered : -1]:
            self._answered += 1
            self._answer(line)
        return lines[-1]

    def _answer(self, line: bytes) -> None:
        try:
            self._write(self._run(line))
        except Refused as refusal:
            self._write(("ERR %s\r\n" % refusal.args[0]).encode())
        except MemoryError:
            self._write(b"ERR memory not enough free memory\r\n")

    def _run(self, line: bytes) -> bytes:
        if len(line) > MAX_LINE:
            raise Refused("long a line is at most %d bytes" % MAX_LINE)
        words = line.split()
        if not words or words[0][:1] == b"#" or line[:2] == b"OK" or line[:3] == b"ERR":
            return b""
        command = COMMANDS.get(words.pop(0).upper())
        if not command:
            raise Refused("verb unknown command")
        function, fewest, most = command
        if not fewest <= len(words) <= most:
            raise Refused("args wrong number of arguments")
        data = function(self.board, *words)
        return ("OK %s\r\n" % data).encode() if data else OK


def run() -> None:
    """Answer commands until Ctrl-C."""
    Alarm.interrupted = False
    server = Server()
    try:
        while not Alarm.interrupted:
            server.serve()
    finally:
        server.alarm.disarm()
        server.board.player.stop()
        server.board.leds.close()
