"""A cel is one frame of a source at its own size, before it is fitted to the grid."""

from collections.abc import Iterable
from typing import NamedTuple

from PIL import Image

from ledmat.errors import InputError
from ledmat.i18n import _
from ledmat.model.animation import DEFAULT_MS, check_frame_count

MAX_MEGAPIXELS = 60
MAX_TOTAL_MEGAPIXELS = 1000


class Cel(NamedTuple):
    image: Image.Image  # RGB or RGBA
    ms: int = DEFAULT_MS
    lossy: bool = False


def too_many_pixels() -> InputError:
    message = _("That is more than the limit of {one} megapixels, or {total} in all frames.")
    return InputError(message.format(one=MAX_MEGAPIXELS, total=MAX_TOTAL_MEGAPIXELS))


def check_pixels(width: int, height: int, frames: int = 1) -> None:
    check_frame_count(frames)
    megapixels = width * height / 1e6
    if megapixels > MAX_MEGAPIXELS or megapixels * frames > MAX_TOTAL_MEGAPIXELS:
        raise too_many_pixels()


def from_rgb(size: tuple[int, int], levels: Iterable[int], ms: int = DEFAULT_MS) -> Cel:
    """From LED levels. Dark LEDs become transparent, so that a background shows through."""
    rgb = bytes(levels)
    image = Image.frombytes("RGB", size, rgb)
    alpha = bytes(255 * any(rgb[at : at + 3]) for at in range(0, len(rgb), 3))
    image.putalpha(Image.frombytes("L", size, alpha))
    return Cel(image, ms)
