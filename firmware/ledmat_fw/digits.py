"""Hex and base64 to bytes, without allocating: garbage makes every later allocation slower."""

import micropython

from . import COUNT, FRAME_BYTES, ptr8

VALUES = bytes("0123456789abcdef".find(chr(code).lower()) & 255 for code in range(256))
BASE64 = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/"
SIXES = bytes(BASE64.find(chr(code)) & 255 for code in range(256))
STEPS = bytes((0, 36, 73, 109, 146, 182, 219, 255, 0, 85, 170, 255))  # 3 bits, then 2 bits


@micropython.viper
def decode(size: int, digits: ptr8, target: ptr8) -> bool:
    """Fill `size` bytes of `target`. False if a digit is not hex."""
    values = ptr8(VALUES)
    seen = 0
    while size:
        size -= 1
        high = values[digits[size + size]]
        low = values[digits[size + size + 1]]
        seen |= high | low
        target[size] = (high << 4 | low) & 255
    return seen < 16


@micropython.viper
def decode_base64(led: int, text: ptr8, picture: ptr8) -> bool:
    """Four characters for each of `led` LEDs. False if one is not base64."""
    sixes = ptr8(SIXES)
    seen = 0
    while led:
        led -= 1
        at = led << 2
        a, b = sixes[text[at]], sixes[text[at + 1]]
        c, d = sixes[text[at + 2]], sixes[text[at + 3]]
        seen |= a | b | c | d
        at -= led
        picture[at] = (a << 2 | b >> 4) & 255
        picture[at + 1] = (b << 4 | c >> 2) & 255
        picture[at + 2] = (c << 6 | d) & 255
    return seen < 64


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


@micropython.native
def decode_picture(picture: bytearray, digits: bytes) -> bool:
    length = len(digits)
    if length == 2 * FRAME_BYTES:
        return decode(FRAME_BYTES, digits, picture)
    if length == 2 * COUNT and decode(COUNT, digits, picture):
        widen(picture, COUNT)
        return True
    return False
