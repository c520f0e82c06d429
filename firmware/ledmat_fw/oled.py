"""The SSD1306 screen, 128 x 64. The host draws; this only copies bytes."""

from machine import I2C, Pin

from . import Refused

ADDRESS = 0x3C
V6_SDA, V7_SDA = 14, 2  # SCL is the next pin
STRIPS = 16  # each is 64 columns of 8 pixels: half a page
STRIP_BYTES = 64
COMMAND, DATA = b"\x00", b"\x40"
# Horizontal addressing, 64 rows, upright, contrast, charge pump, then on.
SETUP = b"\x20\x00\x40\xa8\x3f\xd3\x00\xda\x12\xa1\xc8\xd5\x80\x81\xcf\xa4\xa6\x8d\x14\xaf"

bus: "I2C | None" = None


def find() -> "tuple[I2C | None, int]":
    """The bus that the screen answers on, and its SDA pin."""
    for sda in (V6_SDA, V7_SDA):
        _release_pins()
        candidate = I2C(1, sda=Pin(sda), scl=Pin(sda + 1), freq=400_000)
        try:
            candidate.writeto(ADDRESS, COMMAND + b"\xe3")  # does nothing
            return candidate, sda
        except OSError:
            pass
    _release_pins()
    return None, 0


def _release_pins() -> None:
    """Both pairs belong to I2C1. One that is left on it, even by a soft reset, hides the other."""
    for number in (V6_SDA, V6_SDA + 1, V7_SDA, V7_SDA + 1):
        Pin(number, Pin.IN)


def write(strip: int, columns: bytearray) -> None:
    global bus
    page, left = strip // 2, strip % 2 * STRIP_BYTES
    window = bytes((0x21, left, left + STRIP_BYTES - 1, 0x22, page, page))
    if not bus:
        bus, window = find()[0], SETUP + window
    try:
        if bus:
            bus.writeto(ADDRESS, COMMAND + window)
            bus.writeto(ADDRESS, DATA + columns)
            return
    except OSError:
        bus = None
    raise Refused("oled no OLED found")
