"""Pictures for tests, made without the code under test."""

import io
from pathlib import Path

from PIL import Image

from ledmat import Frame

CASES = Path(__file__).parents[1] / "cases"
PAINTS = {".": "000000", "R": "ff0000", "G": "00ff00", "B": "0000ff", "W": "ffffff", "Y": "ffff00"}
PAINTS |= {"a": "0180fe", "b": "800001", "c": "7f7f00"}


def picture(rows):
    return Frame(bytes.fromhex("".join(PAINTS[cell] for cell in rows.replace("/", ""))))


HEART = picture(".R.R./R.R.R/R...R/.R.R./..R..")
FLAG = picture("RGBa./R..../RWb../R..../c...Y")  # no symmetry, and values that show bit order
F_SHAPE, L_SHAPE = "####./#..../###../#..../#....", "#..../#..../#..../#..../####."
DARK = Frame(bytes(75))


def image_of(frame):
    return Image.frombytes("RGB", (5, 5), bytes(frame))


def encoded(image, kind="PNG", **options):
    file = io.BytesIO()
    image.save(file, kind, **options)
    return file.getvalue()


def shape_of(frame):
    return "/".join("".join(".#"[any(color)] for color in row) for row in frame.rows)
