"""From cels of any size to frames: cut, shrink, turn, color and place."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from PIL import Image

from ledmat.errors import InputError
from ledmat.i18n import _
from ledmat.model import BLACK, SIZE, WHITE, Animation, Color, Frame
from ledmat.model.animation import check_frame_count
from ledmat.model.values import out_of_range, round_half_up
from ledmat.notices import notice
from ledmat.sources import pixel_art
from ledmat.sources.cels import Cel
from ledmat.sources.options import Options

NOISE = 12  # any level above 0 lights an LED, so averages up to this stay dark
INK = 56  # the lightest gray that still counts as a black icon
PAN_MS = 125
PAN_ZOOM = 3 * SIZE
Size = tuple[int, int]
Turn = Image.Transpose
ROTATIONS = {0: [], 90: [Turn.ROTATE_270], 180: [Turn.ROTATE_180], 270: [Turn.ROTATE_90]}
FLIPS = {
    None: [],
    "horizontal": [Turn.FLIP_LEFT_RIGHT],
    "vertical": [Turn.FLIP_TOP_BOTTOM],
    "both": [Turn.ROTATE_180],
}


class Small(NamedTuple):
    """A cel at one pixel for each LED."""

    image: Image.Image  # RGBa: color multiplied by alpha
    ms: int
    exact: bool
    black: bool  # nothing in it but black and transparency


def fit(cels: Iterable[Cel], options: Options) -> Animation:
    if options.sheet:
        cels = _cut(cels, options.sheet)
    if options.frame:
        cels = _pick(cels, options.frame)
    smalls = [_shrink(cel, options) for cel in cels]
    visible = any(any(small.image.tobytes()[3::4]) for small in smalls)
    icon = visible and all(small.black for small in smalls)
    if icon and not (options.fg or options.bg or options.invert):
        notice(_("This picture is black on transparent, so it is shown lit. --fg sets the color."))
    images = [_colored(small, icon, options) for small in smalls]
    if any(max(image.size) > SIZE for image in images):
        if len(images) > 1:
            raise InputError(_("--fit pan takes one picture. Choose it with --frame."))
        return Animation([_placed(images[0], at, options) for at in _path(images[0].size)], PAN_MS)
    frames = [_placed(image, (0, 0), options) for image in images]
    return Animation(frames, [small.ms for small in smalls])


def _cut(cels: Iterable[Cel], cell: Size) -> Iterator[Cel]:
    count = 0
    for cel in cels:
        width, height = cel.image.size
        if width % cell[0] or height % cell[1]:
            message = _("A picture of {size} does not divide into cells of {cell}.")
            raise InputError(
                message.format(size=f"{width}x{height}", cell="x".join(map(str, cell)))
            )
        check_frame_count(count := count + width // cell[0] * (height // cell[1]))
        boxes = [
            (left, top, left + cell[0], top + cell[1])
            for top in range(0, height, cell[1])
            for left in range(0, width, cell[0])
        ]
        # The last row of a grid is often not full.
        is_grid = cel.image.mode == "RGBA" and width > cell[0] and height > cell[1]
        while is_grid and boxes[-1][0] and not cel.image.crop(boxes[-1]).getbbox():
            boxes.pop()
        yield from (cel._replace(image=cel.image.crop(box)) for box in boxes)


def _pick(cels: Iterable[Cel], number: int) -> Iterator[Cel]:
    count = 0
    for count, cel in enumerate(cels, 1):
        if count == number:
            yield cel
            return
    raise out_of_range(number, "frame", 1, count)


def _shrink(cel: Cel, options: Options) -> Small:
    image = cel.image
    if options.fit == "cover":
        side = min(image.size)
        left, top = (image.width - side) // 2, (image.height - side) // 2
        image = image.crop((left, top, left + side, top + side))
    black = False
    if image.mode == "RGBA":
        image = image.convert("RGBa")  # so that the color of transparent pixels counts for nothing
    size = _target(image.size, options.fit)
    art = image if image.size == size else pixel_art.sample(image, size)
    exact = art is not None and not cel.lossy
    if image.mode == "RGBa":
        *colors, alpha = pixel_art.extremes(image)
        lightest = [high for _low, high in colors]
        gray = not exact and max(lightest) <= INK and max(lightest) - min(lightest) <= NOISE
        black = alpha[0] < 255 and (gray or not any(lightest))
    if art is None and cel.lossy:
        art = pixel_art.sample_lossy(image, size)
    small = _averaged(image, size) if art is None else art
    small = small.copy() if small.mode == "RGBa" else small.convert("RGBA").convert("RGBa")
    for turn in ROTATIONS[options.rotate] + FLIPS[options.flip]:
        small = small.transpose(turn)
    return Small(small, cel.ms, exact, black)


def _target(size: Size, how: str) -> Size:
    if how in ("cover", "stretch"):
        return SIZE, SIZE
    scale = SIZE / max(size)
    if how == "pan" and max(size) > SIZE:
        scale = min(1, SIZE / min(size))
        if round_half_up(max(size) * scale) == SIZE:  # a square has nothing beyond the edge
            scale = min(1, PAN_ZOOM / max(size))
        check_frame_count(int(max(size) * scale))
    width, height = (max(1, round_half_up(side * scale)) for side in size)
    return width, height


def _averaged(image: Image.Image, size: Size) -> Image.Image:
    for axis in (0, 1):
        # Pillow's box filter takes whole pixels, so coarse ones are first split evenly.
        if image.size[axis] < 40 * size[axis] and image.size[axis] % size[axis]:
            split = _with(image.size, axis, image.size[axis] * min(size[axis], 40))
            image = image.resize(split, Image.Resampling.NEAREST)
        image = image.resize(_with(image.size, axis, size[axis]), Image.Resampling.BOX)
    return image


def _with(size: Size, axis: int, length: int) -> Size:
    return (size[0], length) if axis else (length, size[1])


def _colored(small: Small, icon: bool, options: Options) -> Image.Image:
    # A black icon can be seen as it is on a background, or inverted.
    lit_icon = icon and not options.invert and (options.fg or options.bg in (None, BLACK))
    data, colors = small.image.tobytes(), bytearray()
    for at in range(0, len(data), 4):
        *rgb, alpha = data[at : at + 4]
        if lit_icon:
            rgb = [alpha] * 3
        if options.invert:
            alpha = alpha if options.bg or icon else 255
            rgb = [max(0, alpha - value) for value in rgb]
        if not small.exact and max(rgb) <= NOISE:
            rgb = [0, 0, 0]
        if options.fg or lit_icon:
            rgb = [round_half_up(max(rgb) * value / 255) for value in options.fg or WHITE]
        for value, behind in zip(rgb, options.bg or BLACK, strict=True):
            colors.append(min(255, value + round_half_up(behind * (255 - alpha) / 255)))
    return Image.frombytes("RGB", small.image.size, bytes(colors))


def _path(size: Size) -> Iterator[Size]:
    """The corners of a window that snakes over the whole picture, one LED at a time."""
    right, bottom = (max(0, side - SIZE) for side in size)
    x = 0
    for y in range(bottom + 1):
        yield x, y
        if y % SIZE == 0 or y == bottom:
            sweep = range(x - 1, -1, -1) if x else range(1, right + 1)
            for x in sweep:
                yield x, y


def _placed(image: Image.Image, corner: Size, options: Options) -> Frame:
    background: Color = options.bg or BLACK
    grid = Image.new("RGB", (SIZE, SIZE), background)
    left, top = (max(0, SIZE - side) // 2 - at for side, at in zip(image.size, corner, strict=True))
    grid.paste(image, (left, top))
    return Frame(grid.tobytes())
