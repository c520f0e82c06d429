"""The picture, and the settings that turn it into LED levels."""

import micropython

from . import COUNT, FRAME_BYTES, SIZE, ptr8
from .leds import Leds, slots

CHANNEL_MA = 20  # what one channel draws at 255

# name: (value at power-on, lowest, highest, step)
SETTINGS = {
    "brightness": (20, 0, 100, 1),  # percent
    "gamma": (100, 10, 400, 1),  # hundredths
    "rotation": (0, 0, 270, 90),  # degrees clockwise
    "budget": (400, 10, 1500, 1),  # mA
    "power": (1, 0, 1, 1),
}


@micropython.viper
def shade(at: int, levels: ptr8, pixels: ptr8, places: ptr8, curve: ptr8) -> int:
    """Turn the first `at` bytes of the picture into levels. Returns their sum."""
    total = 0
    while at:
        at -= 1
        level = curve[pixels[at]]
        levels[places[at]] = level
        total += level
    return total


@micropython.viper
def dim(levels: ptr8, size: int, total: int, limit: int):
    # Each lit channel keeps a level of 1, and the rest of the limit is shared in proportion.
    lit = 0
    for at in range(size):
        if levels[at]:
            lit += 1
    for at in range(size):
        if levels[at]:
            levels[at] = 1 + (levels[at] - 1) * (limit - lit) // (total - lit)


def level_curve(brightness: int, gamma: int) -> bytearray:
    curve = bytearray(256)
    if brightness:
        for value in range(1, 256):
            light = value if gamma == 100 else 255 * (value / 255) ** (gamma / 100)
            curve[value] = max(1, int(light * brightness + 50) // 100)
    return curve


def rotated_places(degrees: int) -> bytearray:
    """For each byte of the picture, its place in the LED buffer."""
    places = bytearray()
    for led in range(COUNT):
        x, y = led % SIZE, SIZE - 1 - led // SIZE
        for _ in range(degrees // 90):
            x, y = y, SIZE - 1 - x
        places.extend(bytes(slots(x, y)))
    return places


class Display:
    def __init__(self, leds: Leds) -> None:
        self.pixels = bytearray(FRAME_BYTES)  # R, G, B as they were set, top row first
        self.settings = {name: SETTINGS[name][0] for name in SETTINGS}
        self._leds = leds
        self._spare = bytearray(len(leds.buffer))  # the next frame is made here while one goes out
        self._stale = self._writing = False
        self.configure({})

    def configure(self, changes: "dict[str, int]") -> None:
        settings = self.settings
        settings.update(changes)
        self._curve = level_curve(settings["brightness"] * settings["power"], settings["gamma"])
        self._places = rotated_places(settings["rotation"])
        self._limit = settings["budget"] * 255 // CHANNEL_MA
        self.refresh()

    def show(self, picture: "bytes | bytearray") -> None:
        self.pixels[:] = picture
        self.refresh()

    @micropython.native
    def refresh(self) -> None:
        # The player's timer can call this in the middle of a command's call. Two writes at once
        # would tear the frame, so the inner call only asks the outer one to go round again.
        self._stale = True
        leds = self._leds
        while self._stale and not self._writing:
            self._writing = True
            self._stale = False
            levels = self._spare
            total = shade(FRAME_BYTES, levels, self.pixels, self._places, self._curve)
            if total > self._limit:
                dim(levels, len(levels), total, self._limit)
            self._spare, leds.buffer = leds.buffer, levels
            leds.write()
            self._writing = False
