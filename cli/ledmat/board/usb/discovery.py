"""Finding boards by their USB ids."""

from __future__ import annotations

import os
import re
import sys
from typing import NamedTuple

from ledmat.errors import AbsentError, BoardError, InputError
from ledmat.i18n import _, later

RASPBERRY_PI = 0x2E8A
KINDS = {
    (RASPBERRY_PI, 0x0005): "micropython",
    (RASPBERRY_PI, 0x000A): "c",
    (RASPBERRY_PI, 0x0009): "c",
    (RASPBERRY_PI, 0x0003): "bootsel",
    (RASPBERRY_PI, 0x000F): "bootsel",
    (RASPBERRY_PI, 0x000B): "circuitpython",
    (0x239A, 0x80F4): "circuitpython",
    (0x239A, 0x8120): "circuitpython",
    (0x239A, 0x8162): "circuitpython",
}
DESCRIPTIONS = {
    "micropython": later("MicroPython"),
    "c": later("a C program"),
    "circuitpython": later("CircuitPython"),
    "bootsel": later("BOOTSEL mode"),
    "unknown": later("an unknown program"),
}
BOOT_DRIVES = ("RPI-RP2", "RP2350")
SYSFS = "/sys/bus/usb/devices"
WINDOWS_REMOVABLE = 2


class UsbBoard(NamedTuple):
    port: str
    kind: str
    serial_number: str = ""

    def require_micropython(self) -> None:
        if self.kind == "bootsel":
            message = _(
                "The board is in BOOTSEL mode. Copy a MicroPython .uf2 file to its drive "
                "(RPI-RP2 or RP2350), or plug it in again without holding BOOTSEL."
            )
            raise BoardError(message)
        if self.kind != "micropython":
            message = _(
                "{port} runs {program}, not MicroPython. Plug it in holding BOOTSEL, copy a "
                "MicroPython .uf2 file to the drive that appears, then run `ledmat install`."
            )
            raise BoardError(message.format(port=self.port, program=_(DESCRIPTIONS[self.kind])))


def find_boards() -> list[UsbBoard]:
    """Every Raspberry Pi device on USB. Opens none of them."""
    from serial.tools import list_ports

    boards = [
        UsbBoard(port.device, KINDS.get((port.vid, port.pid), "unknown"), port.serial_number or "")
        for port in list_ports.comports()
        if port.vid == RASPBERRY_PI or (port.vid, port.pid) in KINDS
    ]
    boards.sort(key=lambda board: re.sub(r"\d+", lambda n: n[0].zfill(4), board.port))
    return boards + [UsbBoard(where, "bootsel") for where in _in_bootsel()]


def _in_bootsel() -> list[str]:
    """A board in BOOTSEL has no serial port, so each system is asked in its own way."""
    if sys.platform == "win32":
        import ctypes

        drive_type = ctypes.windll.kernel32.GetDriveTypeW
        drives = (f"{letter}:\\" for letter in "DEFGHIJKLMNOPQRSTUVWXYZ")
        return [d for d in drives if drive_type(d) == WINDOWS_REMOVABLE and _is_boot_drive(d)]
    if sys.platform == "darwin":
        return [drive for name in BOOT_DRIVES if _is_boot_drive(drive := f"/Volumes/{name}")]
    names = sorted(os.listdir(SYSFS)) if os.path.isdir(SYSFS) else []
    return [f"usb:{name}" for name in names if KINDS.get(_sysfs_id(name)) == "bootsel"]


def _is_boot_drive(drive: str) -> bool:
    return any(name in _read(drive, "INFO_UF2.TXT") for name in BOOT_DRIVES)


def _sysfs_id(name: str) -> tuple[int, int]:
    vendor, product = (_read(SYSFS, name, field) or "0" for field in ("idVendor", "idProduct"))
    return int(vendor, 16), int(product, 16)


def _read(*path: str) -> str:
    try:
        with open(os.path.join(*path), encoding="latin-1") as file:
            return file.read(500)
    except OSError:
        return ""


def no_board() -> AbsentError:
    return AbsentError(_("No board found on USB. Plug it in, with a cable that carries data."))


def choose(port: str) -> UsbBoard | None:
    """The board that `port` stands for. None if that is `auto` and nothing is plugged in."""
    if port.lower() == "all":
        raise InputError(_("This works on one board at a time, not with --port all."))
    if port.lower().startswith("id:"):
        for board in find_boards():
            if board.serial_number and board.serial_number.lower() == port[3:].lower():
                board.require_micropython()
                return board
        message = _("No board has the serial number {number}. See `ledmat ports`.")
        raise AbsentError(message.format(number=port[3:]))
    if port.lower() not in ("auto", "usb"):
        return UsbBoard(port, "unknown")
    boards = find_boards()
    usable = [board for board in boards if board.kind == "micropython"]
    if len(usable) > 1:
        message = _("There are several boards: {ports}. Choose one with --port.")
        raise BoardError(message.format(ports=", ".join(board.port for board in usable)))
    if boards:
        board = (usable or boards)[0]
        board.require_micropython()
        return board
    if port.lower() == "usb":
        raise no_board()
    return None


def refuse_other_programs(port: str) -> None:
    """Raise if the USB id of a port that was given by name shows that it is not MicroPython."""
    for board in find_boards():
        if os.path.realpath(board.port).lower() == os.path.realpath(port).lower():
            board.require_micropython()
