"""The read loop: one line in, one reply out."""

import sys

import micropython

from . import Refused
from .clock import Alarm
from .commands import COMMANDS, RECORD_BYTES, Board

MAX_LINE = 256
LF = 10
RECORD_MARK = 62  # ">"
# readline is quick, but loses a line that is not UTF-8. So it only gets the lines that start as
# FRAME and ADD do, which are long, and would be refused for that anyway.
QUICK = {ord("F"): b"F", ord("A"): b"A"}
OK = b"OK\r\n"


class Server:
    def __init__(self) -> None:
        self.board = Board()
        self._read = sys.stdin.readinto  # type: ignore[union-attr]  # waits until full; CR is LF
        self._readline = sys.stdin.readline
        self._write = sys.stdout.buffer.write
        self._byte = bytearray(1)
        self._record = bytearray(RECORD_BYTES)

    @micropython.native
    def serve(self) -> None:
        board, byte = self.board, self._byte
        self._read(byte)
        if byte[0] == RECORD_MARK and board.streaming:
            self._read(self._record)  # its length is known, so one quick read takes it all
            if board.show_record(self._record):
                self._write(OK)
                return
            board.streaming = False
            if self._record[-1] != LF:
                self._rest_of_line(b"")
            self._write(b"ERR record a record is > and 100 base64 characters\r\n")
        elif byte[0] != LF:
            board.streaming = False
            self._answer(self._line(byte[0]))

    @micropython.native
    def _line(self, first: int) -> bytes:
        if first not in QUICK:
            return self._rest_of_line(bytes([first]))
        try:
            line = QUICK[first] + self._readline(MAX_LINE).encode()
        except UnicodeError:
            return b"FRAME ?"
        return line if line[-1] == LF else self._rest_of_line(line)

    def _rest_of_line(self, start: bytes) -> bytes:
        """Read to the line's end. Of a line that is too long, keep just enough to tell."""
        line, byte = bytearray(start), self._byte
        while self._read(byte) and byte[0] != LF:
            if len(line) <= MAX_LINE:
                line.append(byte[0])
        return bytes(line) + b"\n"

    @micropython.native
    def _answer(self, line: bytes) -> None:
        try:
            self._write(self._run(line))
        except Refused as refusal:
            self._write(("ERR %s\r\n" % refusal.args[0]).encode())
        except MemoryError:
            self._write(b"ERR memory not enough free memory\r\n")

    @micropython.native
    def _run(self, line: bytes) -> bytes:
        if len(line) - 1 > MAX_LINE:
            raise Refused("long a line is at most %d bytes" % MAX_LINE)
        words = line.split()
        verb = words.pop(0) if words else b"#"
        command = COMMANDS.get(verb) or COMMANDS.get(verb.upper())
        if not command:
            if verb[:1] == b"#" or line[:2] == b"OK" or line[:3] == b"ERR":
                return b""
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
        server.board.player.stop()
        server.board.leds.close()
