"""What kind of thing a source is, and which reader takes it.

A reader's module is imported when its kind turns up, because most of them need Pillow.
"""

from __future__ import annotations

import os
import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from typing import TYPE_CHECKING, Any, TypeAlias, cast

from ledmat.errors import InputError
from ledmat.i18n import _
from ledmat.model import SIZE, Animation, Frame
from ledmat.model.animation import check_frame_count
from ledmat.model.values import nearest, out_of_range, quote
from ledmat.sources import gallery, naming
from ledmat.sources.options import Options
from ledmat.sources.reading import decode, read_file

if TYPE_CHECKING:
    from PIL.Image import Image

    from ledmat.sources.cels import Cel

Loaded: TypeAlias = "Animation | Iterable[Cel]"
SLIDE_MS = 500  # for a still picture among several sources


def _image(kind: str, data: bytes, options: Options) -> Loaded:
    if kind == "GIF":
        from ledmat.sources.images.files import gif

        return gif.read(data)
    from ledmat.sources.images.files import decoding

    return decoding.read(kind, data, options)


def _svg(text: str, _options: Options) -> Loaded:
    from ledmat.sources.images.files import svg

    return svg.read(text)


def _json(text: str, _options: Options) -> Loaded:
    import json

    from ledmat.sources import exported

    try:
        document = json.loads(text)
    except (RecursionError, ValueError):
        raise InputError(_("This JSON is damaged or incomplete.")) from None
    if "piskel" not in document:
        return exported.read_json(document)
    from ledmat.sources.images.files import piskel

    return piskel.read(document)


def _microbit(text: str, _options: Options) -> Loaded:
    from ledmat.sources import inline

    return inline.microbit(text)


def _hex(text: str, _options: Options) -> Loaded:
    from ledmat.sources import exported

    return exported.read_hex(text)


def _our_program(text: str, _options: Options) -> Loaded:
    from ledmat.sources import exported

    return exported.read_program(text)


def _code(text: str, options: Options) -> Loaded:
    from ledmat.sources import arrays

    return arrays.read(text, options)


def _art(text: str, _options: Options) -> Loaded:
    from ledmat.sources import art

    return art.read(text)


# How each kind of image begins.
IMAGE_KINDS = {
    "PNG": rb"\x89PNG",
    "GIF": rb"GIF8[79]a",
    "JPEG": rb"\xff\xd8\xff",
    "WEBP": rb"RIFF....WEBP",
    "AVIF": rb"....ftyp(....){0,8}avi[fs]",
    "BMP": rb"BM.{12}[\x0c\x28\x34\x38\x40\x6c\x7c]\0\0\0",
    "ICO": rb"\x00\x00\x01\x00",
    "PPM": rb"P[1-6]\s+(#|\d+\s)",
    "TIFF": rb"II[*+]\0|MM\0[*+]",
}
# And those that people bring, but that no reader takes.
UNREAD_KINDS = {"HEIC": rb"....ftyp(he[iv][cxms]|m[is]f1)", "PDF": rb"\s*%PDF"}
MICROBIT = r"\A\s*[0-9]+:[0-9:\s]*\Z"
HEX = r"(?i)\A\s*(#[^\n]*\n\s*){0,99}(frame\s+)?[0-9a-f]{30}"
# What to look for in each kind of text, in order.
TEXT_KINDS: tuple[tuple[str, Callable[[str, Options], Loaded]], ...] = (
    (r"(?s)\A\s*(?=<)(?!(?i:<!doctype html|<html)).{0,9999}?<(\w+:)?svg\b", _svg),
    (r'\A\s*\{\s*"', _json),
    (MICROBIT, _microbit),
    (HEX, _hex),
    (r"ledmat-export 1 micropython", _our_program),
    (
        r"(?m)^[ \t]*#[ \t]*(include[ \t]*[<\"]|define )|^[^#=\n]*=\s*([\[{(\\]|/[*/]|[\w.]+\()",
        _code,
    ),
    ("", _art),
)


def load(
    source: object = None, *, columns: str | Iterable[int] | None = None, **options: Any
) -> Animation:
    """Read a file, `-`, a gallery name, an inline picture, bytes, a Pillow image or a Frame.

    A list of these, or a name with * or ?, plays in order. The options are those of
    `ledmat draw`. `columns` takes the place of `source`.
    """
    chosen = Options.parse(**options)
    if columns is not None:
        from ledmat.sources import inline

        return _fitted(inline.columns(columns), chosen)
    sources = each_source(source)
    return _one(sources[0], chosen) if len(sources) == 1 else _several(sources, chosen)


def each_source(source: object) -> list[object]:
    given = source if isinstance(source, list | tuple) and source else [source]
    named = (os.fspath(one) if isinstance(one, os.PathLike) else one for one in given)
    return [
        each for one in named for each in (naming.expanded(one) if isinstance(one, str) else [one])
    ]


def _one(source: object, options: Options) -> Animation:
    with _opened(source, options) as loaded:
        return _fitted(loaded, options)


def _several(sources: Sequence[object], options: Options) -> Animation:
    whole = replace(options, frame=None)
    steps: list[tuple[Frame, int]] = []
    for animation in _as_one_film(sources, whole) or (_one(source, whole) for source in sources):
        steps += animation if len(animation) > 1 else [(animation.frames[0], SLIDE_MS)]
        check_frame_count(len(steps))
    if options.frame:
        if options.frame > len(steps):
            raise out_of_range(options.frame, "frame", 1, len(steps))
        steps = [steps[options.frame - 1]]
    return Animation(*zip(*steps, strict=True))


class _NotFrames(Exception):
    """The files are not still images of one size."""


def _as_one_film(sources: Sequence[object], options: Options) -> list[Animation]:
    """frame1.png, frame2.png... share a ground and a crop, as the frames of one file do."""
    names = [name for name in sources if isinstance(name, str) and os.path.isfile(name)]
    if names != sources or not naming.are_numbered(names) or options.fit == "pan":
        return []

    def cels() -> Iterator[Cel]:
        sizes = set()
        for name in names:
            with _opened(name, options) as loaded:
                if isinstance(loaded, Animation):
                    raise _NotFrames
                for number, cel in enumerate(loaded):
                    sizes.add(cel.image.size)
                    if number or cel.levels or len(sizes) > 1:
                        raise _NotFrames
                    yield cel._replace(ms=SLIDE_MS)

    try:
        return [_fitted(cels(), options)]
    except _NotFrames:
        return []


@contextmanager
def _opened(source: object, options: Options) -> Iterator[Loaded]:
    """Frames are read as they are used, so a file's name goes on any error until the end."""
    if not isinstance(source, str):
        yield _from_value(source, options)
    elif not naming.is_file(source) and (re.search(MICROBIT, source) or re.search(HEX, source)):
        yield _from_bytes(source.encode(errors="replace"), options)
    else:
        data = read_file(source if naming.is_file(source) else _in_gallery(source))
        try:
            yield _from_bytes(data, options)
        except InputError as error:
            raise InputError(f"{'stdin' if source == '-' else source}: {error}") from None


def _from_value(source: object, options: Options) -> Loaded:
    if isinstance(source, Frame | Animation):
        return Animation([source]) if isinstance(source, Frame) else source
    if isinstance(source, bytes):
        return _from_bytes(source, options)
    if hasattr(source, "getbands"):
        from ledmat.sources.images.files.decoding import cel_of

        return [cel_of(cast("Image", source))]
    raise InputError(_("{value} is not a picture, a file or a name.", value=quote(source)))


def _in_gallery(name: str) -> str:
    if path := gallery.find(name):
        return path
    if os.path.isdir(name):
        raise InputError(_("{name} is a folder. Name a file in it.", name=quote(name)))
    if guess := nearest(name, gallery.all_names()):
        message = _("There is no file or gallery picture {name}. Did you mean {guess}?")
        raise InputError(message.format(name=quote(name), guess=guess))
    message = _("There is no file or gallery picture {name}. See `ledmat gallery`.")
    raise InputError(message.format(name=quote(name)))


def _from_bytes(data: bytes, options: Options) -> Loaded:
    for kind, start in (IMAGE_KINDS | UNREAD_KINDS).items():
        if re.match(start, data[:200], re.DOTALL):
            if kind in IMAGE_KINDS:
                return _image(kind, data, options)
            message = _(
                "This is a {kind}, which is not a kind of file that ledmat reads. "
                "Export it as PNG or JPEG, or take a screenshot of it."
            )
            raise InputError(message.format(kind=kind))
    start_of_text = decode(data[:9999])
    is_markup = re.match(r"(?i)\s*<(\?xml|!doctype|html)", start_of_text)
    if re.search(r"[\0-\x08]|\A\s*%!PS", start_of_text) or (
        is_markup and not re.search(TEXT_KINDS[0][0], start_of_text)
    ):
        message = _("This is not a kind of file that ledmat reads. Save it as {kinds}.")
        raise InputError(message.format(kinds=", ".join(IMAGE_KINDS)))
    text = decode(data)
    return next(read for sign, read in TEXT_KINDS if re.search(sign, text))(text, options)


def _fitted(loaded: Loaded, options: Options) -> Animation:
    if isinstance(loaded, Animation) and options == Options():
        return loaded
    from ledmat.sources import cels, fitting

    if isinstance(loaded, Animation):
        loaded = (cels.from_rgb((SIZE, SIZE), bytes(frame), ms) for frame, ms in loaded)
    return fitting.fit(loaded, options)
