"""PNG and GIF files. Pillow would merge equal neighbouring frames, which is avoided here."""

import io

from PIL import GifImagePlugin, Image

from ledmat.model import COUNT, SIZE, Animation, Frame

LONGEST_GIF_MS = 655_350


def _enlarged(mode: str, data: bytes, scale: int) -> Image.Image:
    image = Image.frombytes(mode, (SIZE, SIZE), data)
    return image.resize((SIZE * scale, SIZE * scale), Image.Resampling.NEAREST)


def png(animation: Animation, scale: int) -> bytes:
    """An APNG if there are several frames."""
    first, *rest = (_enlarged("RGB", bytes(frame), scale) for frame in animation.frames)
    file = io.BytesIO()
    if rest:
        # Both ways of blending are the same for opaque frames, but frames that differ in it stay.
        blends = [number % 2 for number in range(len(animation))]
        durations = list(animation.durations)
        first.save(file, "PNG", save_all=True, append_images=rest, duration=durations, blend=blends)
    else:
        first.save(file, "PNG")
    return file.getvalue()


def gif(animation: Animation, scale: int) -> bytes:
    def paletted(frame: Frame) -> Image.Image:
        image = _enlarged("P", bytes(range(COUNT)), scale)  # each LED has its own palette entry
        image.putpalette(bytes(frame))
        return image

    parts, _palette = GifImagePlugin.getheader(paletted(animation.frames[0]), info={"loop": 0})
    for frame, ms in animation:
        rounded = min(LONGEST_GIF_MS, max(10, round(ms, -1)))
        parts += GifImagePlugin.getdata(paletted(frame), duration=rounded, include_color_table=True)
    return b"".join([*parts, b";"])
