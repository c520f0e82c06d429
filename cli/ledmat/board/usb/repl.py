"""MicroPython's raw REPL: running code on the board while the firmware is stopped."""

import os

from ledmat.board.usb.port import SerialPort
from ledmat.errors import BoardError
from ledmat.i18n import _

RAW_PROMPT = rb"raw REPL; CTRL-B to exit\r\n>"
SLOW = 3  # timeouts allowed for a restart or for writing flash
ATTEMPTS = 4
PACKAGE = "/lib/ledmat_fw"
START = b"from ledmat_fw.server import run; run()\r"


class Repl:
    def __init__(self, port: SerialPort) -> None:
        """Stop whatever is running and enter the raw REPL."""
        self._port = port
        for _attempt in range(ATTEMPTS):  # a program may catch Ctrl-C, or eat what follows it
            port.unread.clear()
            port.write(b"\x03\x01")
            if port.read_until(RAW_PROMPT + rb"|>>> ", 1 / ATTEMPTS) and self._synchronise():
                return
        message = _(
            "The board on {port} does not stop for Ctrl-C. Unplug it, plug it in and try again; "
            "if that fails, it needs MicroPython."
        )
        raise BoardError(message.format(port=port.name))

    def _synchronise(self) -> bool:
        """Old prompts may still be on their way, so wait for one that follows our own token."""
        token = os.urandom(4).hex().encode()
        self._port.write(b"\x03\x01print('%s')\x04" % token)
        return bool(self._port.read_until(b"OK" + token + rb"\r\n\x04\x04>", 1 / 2))

    def run(self, code: str) -> str:
        """Run `code` and return what it printed."""
        self._port.write(code.encode() + b"\x04")
        answer = self._port.expect(rb"\x04[^\x04]*\x04>", SLOW).decode(errors="replace")
        printed, error = answer.removeprefix("OK").split("\x04")[:2]
        reason = error.strip().rpartition("\n")[2]
        if reason in ("OSError: 28", "OSError: [Errno 28] ENOSPC"):
            raise BoardError(_("The board's flash is full. Delete some files in Thonny."))
        if reason:
            raise BoardError(_("MicroPython reported an error: {reason}", reason=reason))
        return printed.strip()

    def has_firmware(self) -> bool:
        probe = f"try:\n __import__('os').stat('{PACKAGE}/server.py')\nexcept OSError:\n print(0)"
        return not self.run(probe)

    def reset(self) -> None:
        """Free the memory, modules and hardware of what ran before. main.py does not run."""
        self._port.write(b"\x04")
        self._port.expect(RAW_PROMPT, SLOW)

    def leave(self) -> None:
        self._port.write(b"\x02")
        self._port.expect(rb">>> ")

    def start_firmware(self) -> None:
        # By name rather than through main.py, which may be a student's.
        self.reset()
        self.leave()
        self._port.write(START)
        self._port.expect(rb"run\(\)\r\n")
