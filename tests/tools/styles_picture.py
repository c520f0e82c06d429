"""Draws docs/styles.png from real output: python -m tests.tools.styles_picture"""

import io
from pathlib import Path

from PIL import Image, ImageDraw

import ledmat
from tests.support import figures
from tests.support.pictures import HEART, encoded, image_of

SIDE, GAP = 120, 16


def sunset():
    sky = Image.frombytes("RGB", (1, 4), bytes.fromhex("102060 c04070 ffa030 103040"))
    image = sky.resize((400, 400))
    ImageDraw.Draw(image).ellipse((220, 170, 330, 280), "#fff0b0")
    return Image.blend(image, Image.effect_noise(image.size, 40).convert("RGB"), 0.1)


def main():
    sources = {
        "art, smoothed": image_of(ledmat.load("flower").frames[0]).resize((200, 200)),
        "worksheet": figures.worksheet(HEART),
        "icon on white": figures.on_ground(figures.heart(), "white"),
        "on checkers": figures.on_ground(figures.face(), "checkers", 160, (20,) * 4),
        "dark ink": figures.on_ground(figures.cross(), "white"),
        "photo": sunset(),
    }
    page = Image.new("RGB", (len(sources) * (SIDE + GAP) + GAP, 2 * SIDE + 4 * GAP), "#202020")
    pen = ImageDraw.Draw(page)
    for number, (name, source) in enumerate(sources.items()):
        left, data = GAP + number * (SIDE + GAP), encoded(source, "JPEG", quality=90)
        pen.text((left, 9), name, "white", font_size=14)
        page.paste(Image.open(io.BytesIO(data)).resize((SIDE, SIDE)), (left, 2 * GAP))
        for at, color in enumerate(ledmat.load(data).frames[0].colors):
            x, y = left + at % 5 * SIDE // 5, 3 * GAP + SIDE + at // 5 * SIDE // 5
            pen.rounded_rectangle((x + 1, y + 1, x + 22, y + 22), 5, tuple(color))
    page.save(Path(__file__).parents[2] / "docs/styles.png", optimize=True)


if __name__ == "__main__":
    main()
