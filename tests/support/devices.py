"""Describing what is plugged in, and waiting for it to act."""

import time
from types import SimpleNamespace


def usb_port(device, pid=0x0005, vid=0x2E8A, serial_number=None):
    return SimpleNamespace(device=device, vid=vid, pid=pid, serial_number=serial_number)


def eventually(condition):
    give_up = time.monotonic() + 30
    while not condition():
        assert time.monotonic() < give_up
        time.sleep(0.01)
