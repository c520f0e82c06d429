"""The protocol over a serial port: the greeting, and several lines in flight."""

from __future__ import annotations

import os
import re
import time
from collections.abc import Iterable, Iterator, Sequence

from ledmat.board import protocol
from ledmat.board.usb.discovery import refuse_other_programs
from ledmat.board.usb.port import SerialPort
from ledmat.board.usb.repl import RAW_PROMPT, SLOW, Repl
from ledmat.errors import FirmwareError
from ledmat.i18n import _
from ledmat.model import COUNT, Frame

# Enough to keep the board busy, while their replies fit its output buffer.
IN_FLIGHT = 8
# "!" spoils a half-sent line, and there are enough to fill up a half-sent record.
# Ctrl-A is noise to the firmware, but makes any REPL show itself.
OPENING = b"!" * (4 * COUNT + 1) + b"\r\x01\nHELLO %s\n"


class SerialLink:
    live = True

    def __init__(self, port: SerialPort, *, starting: bool = False) -> None:
        """Greet the firmware, restarting it first if the board sits at a REPL."""
        self.name = port.name
        self._port = port
        self._in_step = False
        hello = self._greet(SLOW if starting else 1)
        if hello is None and not starting:
            self._restart()
            hello = self._greet(SLOW)
        if hello is None:
            message = _("The ledmat firmware on {port} does not start. Run `ledmat install`.")
            raise FirmwareError(message.format(port=self.name))
        self._check_version(*hello)
        self.version = hello[1]

    def _greet(self, timeouts: float) -> tuple[int, str] | None:
        """The protocol and the firmware's version, or None if a REPL answers."""
        port, token = self._port, os.urandom(4).hex().encode()
        reply = rb"OK ledmat (\d+) ([!-~]+) \d+ \d+ %s\r?\n" % token
        at_repl = rb"%s\Z|(>>>|\.\.\.|===) [^\n]*\n?HELLO %s\s*\Z" % (RAW_PROMPT, token)
        port.write(OPENING % token)
        deadline = time.monotonic() + timeouts * port.timeout
        while time.monotonic() < deadline:
            quiet = not port.receive()
            if match := re.search(reply, port.take(reply) or b""):
                self._in_step = True
                return int(match[1]), match[2].decode()
            if quiet and re.search(at_repl, port.unread):
                return None
        refuse_other_programs(self.name)
        if port.unread:
            message = _("The board on {port} is running another program. Run `ledmat install`.")
        else:
            message = _(
                "The board on {port} does not answer. Run `ledmat install` if it is running "
                "another program; if not, unplug it and plug it in again."
            )
        raise FirmwareError(message.format(port=self.name))

    def _restart(self) -> None:
        refuse_other_programs(self.name)
        repl = Repl(self._port)
        if not repl.has_firmware():
            repl.leave()
            message = _(
                "The board on {port} does not have the ledmat firmware. Run `ledmat install`."
            )
            raise FirmwareError(message.format(port=self.name))
        repl.start_firmware()

    def _check_version(self, number: int, version: str) -> None:
        if number > protocol.PROTOCOL:
            message = _(
                "The firmware on {port} ({version}) is too new for this ledmat. "
                "Upgrade ledmat, or run `ledmat install`."
            )
            raise FirmwareError(message.format(port=self.name, version=version))
        if number < protocol.PROTOCOL or _parts(version) < protocol.OLDEST_FIRMWARE:
            message = _("The firmware on {port} is an older one ({version}). Run `ledmat install`.")
            raise FirmwareError(message.format(port=self.name, version=version))

    def exchange(self, lines: Sequence[str]) -> list[str]:
        return list(self._replies(lines))

    def pour(self, frames: Iterable[Frame]) -> None:
        streams = _parts(self.version) >= protocol.STREAMING_FIRMWARE
        lines = protocol.stream_lines(frames) if streams else map(protocol.frame_line, frames)
        for reply in self._replies(lines):
            protocol.reply_data(reply)

    def _replies(self, lines: Iterable[str]) -> Iterator[str]:
        if not self._in_step:  # an exchange was interrupted, and its replies may still come
            self._greet(1)
        self._in_step = False
        owed: list[str] = []
        for line in lines:
            self._port.write(line.encode() + b"\n")
            if protocol.gets_reply(line):
                owed.append(line)
            if len(owed) == IN_FLIGHT:
                yield self._reply(owed.pop(0))
        yield from map(self._reply, owed)
        self._in_step = True

    def _reply(self, line: str) -> str:
        timeouts = SLOW if line.upper().startswith("SAVE") else 1
        received = self._port.expect(rb"(?m)^(OK|ERR)( [^\n]*)?\r?\n", timeouts)
        return received.splitlines()[-1].decode("ascii", "replace")

    def close(self) -> None:
        self._port.close()


def _parts(version: str) -> tuple[int, ...]:
    return tuple(int(part) for part in re.findall(r"\d+", version))
