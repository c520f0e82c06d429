"""Hex digits to bytes, without allocating: garbage makes every later allocation slower."""

import micropython

from . import COUNT, FRAME_BYTES, ptr8

VALUES = bytes("0123456789abcdef".find(chr(code).lower()) & 255 for code in range(256))
STEPS = bytes((0, 36, 73, 109, 146, 182, 219, 255, 0, 85, 170, 255))  # 3 bits, then 2 bits


@micropython.viper
def decode(digits: ptr8, target: ptr8, room: int) -> int:
    """Decode a line of hex. Returns the number of bytes, or 0 if it is not hex or too long."""
    values = ptr8(VALUES)
    size = 0
    while size < room:
        high = values[digits[size + size]]
        if high > 15:
            break
        low = values[digits[size + size + 1]]
        if low > 15:
            break
        target[size] = high << 4 | low
        size += 1
    return size if digits[size + size] == 10 else 0


@micropython.viper
def widen(picture: ptr8, led: int):
    """Turn the RGB332 bytes at the start of `picture` into R, G, B, last LED first."""
    steps = ptr8(STEPS)
    while led:
        led -= 1
        byte = picture[led]
        picture[3 * led] = steps[byte >> 5]
        picture[3 * led + 1] = steps[byte >> 2 & 7]
        picture[3 * led + 2] = steps[8 + (byte & 3)]


def decode_picture(picture: bytearray, digits: "bytes | bytearray") -> bool:
    size = decode(digits, picture, FRAME_BYTES)
    if size == COUNT:
        widen(picture, COUNT)
    return size == FRAME_BYTES or size == COUNT
