"""Lines of text as the OLED's pixels, in the small bitmap font that comes with Pillow."""

import textwrap
import unicodedata
from collections.abc import Sequence

from PIL import Image, ImageDraw, ImageFont

from ledmat.errors import InputError
from ledmat.i18n import _

WIDTH, HEIGHT = 128, 64
COLUMNS, LINES = 21, 5
PUNCTUATION = str.maketrans("“”‘’–—", "\"\"''--")


def _in_font(char: str) -> str:
    """The font has Latin-1. Other characters lose their accents, or become a question mark."""
    for form in (char, unicodedata.normalize("NFKD", char)[0]):
        if form.isspace() or (form.isprintable() and ord(form) < 256):
            return form
    return "?"


def wrapped(lines: Sequence[str]) -> list[str]:
    rows: list[str] = []
    for line in "\n".join(lines).splitlines():
        text = "".join(map(_in_font, unicodedata.normalize("NFC", line).translate(PUNCTUATION)))
        rows += textwrap.wrap(text[: COLUMNS * LINES * 2], COLUMNS) or [""]
    if len(rows) > LINES:
        message = _("The OLED holds {lines} lines of {columns} characters. Shorten the text.")
        raise InputError(message.format(lines=LINES, columns=COLUMNS))
    return rows


def pages(lines: Sequence[str]) -> bytes:
    """As the SSD1306 stores it: bands of eight rows, one byte a column, bit 0 at the top."""
    image = Image.new("1", (WIDTH, HEIGHT))
    draw, font = ImageDraw.Draw(image), ImageFont.load_default_imagefont()
    for number, row in enumerate(wrapped(lines)):
        draw.text((1, 1 + number * (HEIGHT // LINES)), row, font=font, fill=1)
    columns = image.transpose(Image.Transpose.TRANSPOSE).tobytes("raw", "1;R")
    return b"".join(columns[page :: HEIGHT // 8] for page in range(HEIGHT // 8))
