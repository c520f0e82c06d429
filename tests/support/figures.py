"""Clip art for the tests and the manual, drawn here at 400 pixels on a transparent ground."""

import math

from PIL import Image, ImageDraw

RED, YELLOW, GREEN, BROWN, INK = "#dd2e44", "#ffcc4d", "#3aa035", "#664500", "#181818"


def _canvas():
    image = Image.new("RGBA", (400, 400))
    return image, ImageDraw.Draw(image)


def heart():
    image, pen = _canvas()
    turns = [math.tau * step / 200 for step in range(200)]
    rise = [13, -5, -2, -1]
    curve = [
        (16 * math.sin(t) ** 3, sum(k * math.cos(n * t) for n, k in enumerate(rise, 1)))
        for t in turns
    ]
    pen.polygon([(200 + 12.4 * x, 168 - 13.5 * y) for x, y in curve], RED)
    return image


def face():
    image, pen = _canvas()
    pen.ellipse((0, 0, 399, 399), YELLOW)
    for x in (128, 272):
        pen.ellipse((x - 26, 105, x + 26, 175), BROWN)
    pen.chord((90, 180, 310, 320), 0, 180, BROWN)
    return image


def strokes(color, width, *lines):
    image, pen = _canvas()
    for line in lines:
        pen.line(line, color, width, joint="curve")
    return image


def tick():
    return strokes(GREEN, 36, [(20, 260), (115, 355), (380, 70)])


def cross():
    return strokes(INK, 24, [(20, 20), (380, 380)], [(380, 20), (20, 380)])


def letter_h():
    return strokes(INK, 30, *([(x, 0), (x, 399)] for x in (30, 370)), [(30, 200), (370, 200)])


def ring():
    image, pen = _canvas()
    pen.ellipse((0, 0, 399, 399), outline="#2060e0", width=30)
    return image


def on_ground(figure, ground, side=400, margins=(40, 40, 40, 40)):
    """`ground` is a color, "checkers", or None for transparent."""
    left, top, right, bottom = margins
    size = left + side + right, top + side + bottom
    page = Image.new("RGBA", size, "white" if ground == "checkers" else ground or (0, 0, 0, 0))
    if ground == "checkers":
        for y in range(0, size[1], 8):
            for x in range(y % 16, size[0], 16):
                page.paste("#cccccc", (x, y, x + 8, y + 8))
    page.alpha_composite(figure.resize((side, side), Image.Resampling.LANCZOS), (left, top))
    return page.convert("RGB") if ground else page


def worksheet(frame, mark="ellipse", lines="black", cell=40):
    page = Image.new("RGB", (7 * cell, 7 * cell), "white")
    pen, gap = ImageDraw.Draw(page), 0 if mark == "fill" else cell // 8
    for at, color in enumerate(frame.colors):
        x, y = (1.5 + at % 5) * cell, (0.5 + at // 5) * cell
        if any(color):
            draw = pen.ellipse if mark == "ellipse" else pen.rectangle
            draw((x + gap, y + gap, x + cell - gap, y + cell - gap), tuple(color))
    for n in range(6):
        pen.line([((1.5 + n) * cell, y * cell) for y in (0.5, 5.5)], lines, 2)
        pen.line([(x * cell, (0.5 + n) * cell) for x in (1.5, 6.5)], lines, 2)
    for n in range(5):
        pen.text((0.8 * cell, (0.7 + n) * cell), str(4 - n), "black", font_size=cell / 2)
        pen.text(((1.85 + n) * cell, 5.7 * cell), str(n), "black", font_size=cell / 2)
    return page
