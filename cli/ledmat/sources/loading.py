"""What kind of thing a source is, and which reader takes it."""

from __future__ import annotations

import os
import re
from collections.abc import Callable, Iterable
from importlib import import_module
from typing import TYPE_CHECKING, Any, TypeAlias

from ledmat.errors import InputError
from ledmat.i18n import _
from ledmat.model import SIZE, Animation, Frame
from ledmat.model.values import nearest, quote
from ledmat.sources import art, exported, gallery
from ledmat.sources.options import Options
from ledmat.sources.reading import decode, read_file

if TYPE_CHECKING:
    from ledmat.sources.cels import Cel

Loaded: TypeAlias = "Animation | Iterable[Cel]"


def _module(name: str) -> Any:
    """Readers that need Pillow are imported only when their kind turns up."""
    return import_module(f"ledmat.sources.{name}")


def _read_json(text: str, _options: Options) -> Loaded:
    import json

    try:
        document = json.loads(text)
    except (RecursionError, ValueError):
        raise InputError(_("This JSON is damaged or incomplete.")) from None
    read = _module("piskel").read if "piskel" in document else exported.read_json
    return read(document)


# How each kind of image begins.
IMAGE_KINDS = {
    "PNG": rb"\x89PNG",
    "GIF": rb"GIF8[79]a",
    "JPEG": rb"\xff\xd8\xff",
    "WEBP": rb"RIFF....WEBP",
    "BMP": rb"BM.{12}[\x0c\x28\x34\x38\x40\x6c\x7c]\0\0\0",
    "ICO": rb"\x00\x00\x01\x00",
    "PPM": rb"P[1-6]\s+(#|\d+\s)",
    "TIFF": rb"II[*+]\0|MM\0[*+]",
}
MICROBIT = r"\A\s*[0-9]+:[0-9:\s]*\Z"
HEX = r"(?i)\A\s*(#[^\n]*\n\s*){0,99}(frame\s+)?[0-9a-f]{30}"
# What to look for in each kind of text, in order. Whatever is left is text art.
TEXT_KINDS: tuple[tuple[str, Callable[[str, Options], Loaded]], ...] = (
    (r'\A\s*\{\s*"', _read_json),
    (MICROBIT, lambda text, _options: _module("inline").microbit(text)),
    (HEX, lambda text, _options: exported.read_hex(text)),
    (r"ledmat-export 1 micropython", lambda text, _options: exported.read_program(text)),
    (
        r"(?m)^[ \t]*#[ \t]*(include[ \t]*[<\"]|define )|^[^#=\n]*=\s*([\[{(\\]|/[*/]|[\w.]+\()",
        lambda text, options: _module("arrays").read(text, options),
    ),
)


def load(
    source: object = None, *, columns: str | Iterable[int] | None = None, **options: Any
) -> Animation:
    """Read a file, `-`, a gallery name, an inline picture, bytes, a Pillow image or a Frame.

    The options are those of `ledmat draw`: fit, sheet, frame, rotate, flip, invert, fg, bg,
    array and order. `columns` takes the place of `source`.
    """
    chosen = Options.parse(**options)
    if columns is not None:
        return _fitted(_module("inline").columns(columns), chosen)
    if isinstance(source, Frame | Animation):
        return _fitted(Animation([source]) if isinstance(source, Frame) else source, chosen)
    if isinstance(source, bytes):
        return _from_bytes(source, chosen)
    if isinstance(source, str | os.PathLike):
        return _from_name(os.fspath(source), chosen)
    if hasattr(source, "getbands"):
        return _fitted([_module("pictures").cel_of(source)], chosen)
    raise InputError(_("{value} is not a picture, a file or a name.", value=quote(source)))


def _from_name(name: str, options: Options) -> Animation:
    if name == "-" or (os.path.exists(name) and not os.path.isdir(name)):
        path = name
    elif re.search(MICROBIT, name) or re.search(HEX, name):
        return _from_bytes(name.encode(errors="replace"), options)
    elif not (path := gallery.find(name)):
        raise _not_found(name)
    data = read_file(path)
    try:
        return _from_bytes(data, options)
    except InputError as error:
        raise InputError(f"{'stdin' if name == '-' else name}: {error}") from None


def _not_found(name: str) -> InputError:
    if os.path.isdir(name):
        return InputError(_("{name} is a folder. Name a file in it.", name=quote(name)))
    if guess := nearest(name, gallery.all_names()):
        message = _("There is no file or gallery picture {name}. Did you mean {guess}?")
        return InputError(message.format(name=quote(name), guess=guess))
    message = _("There is no file or gallery picture {name}. See `ledmat gallery`.")
    return InputError(message.format(name=quote(name)))


def _from_bytes(data: bytes, options: Options) -> Animation:
    for kind, start in IMAGE_KINDS.items():
        if re.match(start, data[:200], re.DOTALL):
            if kind == "GIF":
                return _fitted(_module("gif").read(data, options), options)
            return _fitted(_module("pictures").read(kind, data, options), options)
    if re.search(r"[\0-\x08]|\A\s*(%PDF|%!PS|<\?xml|<svg)", decode(data[:4096])):
        message = _("This is not a kind of file that ledmat reads. Save it as {kinds}.")
        raise InputError(message.format(kinds=", ".join(IMAGE_KINDS)))
    text = decode(data)
    for sign, read in TEXT_KINDS:
        if re.search(sign, text):
            return _fitted(read(text, options), options)
    return _fitted(art.read(text), options)


def _fitted(loaded: Loaded, options: Options) -> Animation:
    if isinstance(loaded, Animation):
        if options == Options():
            return loaded
        from_rgb = _module("cels").from_rgb
        loaded = (from_rgb((SIZE, SIZE), bytes(frame), ms) for frame, ms in loaded)
    return _module("fitting").fit(loaded, options)  # type: ignore[no-any-return]
