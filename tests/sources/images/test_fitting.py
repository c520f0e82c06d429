import random
import struct
import zlib

import pytest
from hypothesis import given
from hypothesis import strategies as st
from PIL import Image, ImageDraw, ImageOps

from ledmat import Animation, InputError, load
from tests.support.pictures import DARK, FLAG, HEART, encoded, image_of, picture

NEAREST = Image.Resampling.NEAREST


def still(image, kind="PNG", **options):
    (frame,) = load(encoded(image, kind), **options).frames
    return frame


def close_to(frame, other, slack):
    return all(abs(a - b) <= slack for a, b in zip(bytes(frame), bytes(other), strict=True))


@pytest.mark.parametrize(
    ("kind", "options"),
    [
        *((kind, {}) for kind in ("PNG", "GIF", "BMP", "PPM", "TIFF")),
        ("WEBP", {"lossless": True}),
        ("ICO", {"sizes": [(5, 5)]}),
    ],
)
def test_kind_is_chosen_by_content(tmp_path, kind, options):
    (tmp_path / "art.txt").write_bytes(encoded(image_of(FLAG), kind, **options))
    assert load("art.txt").frames == (FLAG,)


@pytest.mark.parametrize("kind", ["PCX", "TGA", "EPS", "PDF"])
def test_no_other_decoder_is_used(kind):
    with pytest.raises(InputError, match="not a kind of file"):
        still(image_of(FLAG), kind)


@pytest.mark.parametrize("side", [*range(6, 34), 64, 128, 333, 1024])
def test_art_enlarged_by_any_factor_is_exact(side):
    assert still(image_of(FLAG).resize((side, side), NEAREST)) == FLAG


def test_art_enlarged_with_blended_edges_is_exact():
    large = image_of(FLAG).resize((640, 640), NEAREST).resize((64, 64), Image.Resampling.BOX)
    assert still(large) == FLAG


def with_grid(frame, cell, line, color, border):
    margin = line * border
    side = 5 * cell + 4 * line + 2 * margin
    image = Image.new("RGB", (side, side), color)
    for y, row in enumerate(frame.rows):
        for x, paint in enumerate(row):
            left, top = margin + x * (cell + line), margin + y * (cell + line)
            image.paste(tuple(paint), (left, top, left + cell, top + cell))
    return image


@pytest.mark.parametrize("border", [False, True])
@pytest.mark.parametrize("color", ["black", "gray", "white", "red"])
@pytest.mark.parametrize(("cell", "line"), [(1, 1), (2, 1), (3, 1), (9, 1), (8, 2), (40, 6)])
def test_grid_lines_are_left_out(cell, line, color, border):
    for frame in (FLAG, HEART, picture("...../...../..W../...../.....")):
        assert still(with_grid(frame, cell, line, color, border)) == frame


def test_see_through_grid_and_jpeg_of_art():
    image = image_of(FLAG).resize((128, 128), NEAREST)
    pen = ImageDraw.Draw(image, "RGBA")
    for at in (26, 51, 77, 102):
        pen.line([(at, 0), (at, 128)], (200, 200, 200, 90))
        pen.line([(0, at), (128, at)], (200, 200, 200, 90))
    assert still(image) == FLAG
    assert close_to(still(with_grid(FLAG, 80, 4, "gray", True), "JPEG"), FLAG, 4)


@pytest.mark.parametrize("side", [7, 8, 13, 16, 50])
def test_other_pictures_are_area_averaged(side):
    chance = random.Random(side)
    levels = [chance.randrange(40, 256) for _n in range(side * side)]

    def mean(x, y):  # of fifths of pixels, of which each LED covers a whole number
        parts = [
            (y * side + j) // 5 * side + (x * side + i) // 5
            for j in range(side)
            for i in range(side)
        ]
        return sum(levels[at] for at in parts) / len(parts)

    frame = still(Image.frombytes("L", (side, side), bytes(levels)))
    expected = [mean(x, y) for y in range(5) for x in range(5)]
    assert [color.r for color in frame.colors] == pytest.approx(expected, abs=1.5)


def test_thin_lines_and_edges_inside_a_cell_are_not_taken_for_art():
    image = Image.new("L", (100, 100))
    image.paste(255, (0, 0, 45, 100))
    assert [color.r for color in still(image, style="photo").rows[0]] == [255, 255, 64, 0, 0]
    border = ImageOps.expand(Image.new("L", (48, 48)), 1, 255)
    assert still(border, style="photo")[2, 0].r in (25, 26)  # a tenth of 255


def test_hidden_color_of_transparent_pixels_counts_for_nothing():
    image = Image.new("RGBA", (10, 10), (255, 255, 255, 0))
    image.paste((255, 0, 0, 255), (0, 0, 1, 10))
    assert still(image, style="photo").rows[0][:2] == ((128, 0, 0), (0, 0, 0))
    assert still(image, style="photo", bg="blue").rows[0][:2] == ((128, 0, 127), (0, 0, 255))


def test_near_black_noise_stays_dark():
    noise = bytes(random.Random(1).choices(range(9), k=40 * 40 * 3))
    for kind in ("PNG", "JPEG"):
        assert still(Image.frombytes("RGB", (40, 40), noise), kind) == DARK


def test_black_icon_is_lit_with_a_notice(capsys):
    icon = Image.new("RGBA", (5, 5))
    icon.putalpha(image_of(HEART).getchannel("R"))
    assert still(icon) == picture(".W.W./W.W.W/W...W/.W.W./..W..")
    assert "black on transparent" in capsys.readouterr().err
    assert still(icon, fg="red") == HEART
    assert still(icon, bg="blue") == picture("B.B.B/.B.B./.BBB./B.B.B/BB.BB")
    assert not capsys.readouterr().err


@pytest.mark.parametrize("kind", ["JPEG", "PNG", "TIFF", "WEBP"])
def test_exif_rotation(kind):
    exif = Image.Exif()
    exif[0x0112] = 6  # stored turned a quarter to the left
    stored = image_of(FLAG).resize((400, 400), NEAREST).rotate(90)
    assert close_to(
        load(
            encoded(stored, kind, exif=exif, quality=100)
            if kind in ("JPEG", "WEBP")
            else encoded(stored, kind, exif=exif)
        ).frames[0],
        FLAG,
        6,
    )


def png(width, height, depth, color_type, rows=b"", key=b""):
    def chunk(name, data):
        return (
            struct.pack(">I", len(data)) + name + data + struct.pack(">I", zlib.crc32(name + data))
        )

    header = chunk(b"IHDR", struct.pack(">2I5B", width, height, depth, color_type, 0, 0, 0))
    body = chunk(b"tRNS", key) * bool(key) + chunk(b"IDAT", zlib.compress(rows))
    return b"\x89PNG\r\n\x1a\n" + header + body + chunk(b"IEND", b"")


@pytest.mark.parametrize(
    ("depth", "color_type", "row", "key"),
    [
        (16, 0, "8080 ffff 0000 0000 0000", "ffff"),
        (16, 2, "808080808080 12ff12ff12ff" + "00" * 18, "12ff12ff12ff"),
        (4, 0, "8f 00 00", "000f"),
    ],
)
def test_other_depths_are_scaled_and_their_key_color_is_dark(depth, color_type, row, key):
    data = png(5, 5, depth, color_type, bytes.fromhex("00" + row) * 5, bytes.fromhex(key))
    gray = 136 if depth == 4 else 128
    assert load(data).frames[0].rows[0][:2] == ((gray,) * 3, (0, 0, 0))


def test_cmyk_palette_and_16_bit_tiff():
    assert still(image_of(FLAG).convert("CMYK"), "TIFF") == FLAG
    assert still(image_of(FLAG).quantize()) == FLAG
    for mode, data in (("I;16B", b"\x80\x01"), ("I;16", b"\x01\x80")):
        assert still(Image.frombytes(mode, (5, 5), data * 25), "TIFF")[0, 0] == (128, 128, 128)


def gif(*frames):
    """One-pixel frames of (x, palette index, disposal, hundredths) on the top row."""
    data = b"GIF89a\5\0\5\0\x81\3\0" + bytes.fromhex("ff0000 00ff00 0000ff ffffff")
    for x, index, disposal, delay in frames:
        data += b"!\xf9\4" + struct.pack("<BHB", disposal << 2, delay, 0) + b"\0"
        codes = 4 | index << 3 | 5 << 6  # clear, the pixel, end
        data += (
            b"," + struct.pack("<4HB", x, 0, 1, 1, 0) + b"\2\2" + struct.pack("<H", codes) + b"\0"
        )
    return data + b";"


def test_gif_disposal_and_delays():
    data = gif((0, 0, 1, 5), (1, 1, 2, 0), (0, 2, 3, 120), (3, 2, 0, 2))
    tops = ["R....", "RG...", "B....", "R..B."]
    assert load(data) == Animation([picture(top + "." * 20) for top in tops], [50, 100, 1200, 20])


@pytest.mark.parametrize("kind", ["GIF", "PNG", "WEBP"])
def test_animations(kind):
    rest = {"append_images": [image_of(HEART)], "duration": [30, 250], "lossless": True}
    data = encoded(image_of(FLAG), kind, save_all=True, **rest)
    assert load(data) == Animation([FLAG, HEART], [30, 250])
    assert load(data, frame=2).frames == (HEART,)
    with pytest.raises(InputError, match="frame must be 1 to 2, not 3"):
        load(data, frame=3)


def side_by_side(*frames, across):
    image = Image.new("RGBA", (5 * across, 5 * -(-len(frames) // across)))
    for number, frame in enumerate(frames):
        image.paste(image_of(frame), (number % across * 5, number // across * 5))
    return image


@pytest.mark.parametrize("across", [1, 2, 3])
def test_sheets_as_a_column_a_grid_or_a_row(across):
    sheet = side_by_side(FLAG, DARK, HEART, across=across)
    data = encoded(sheet.resize((sheet.width * 4, sheet.height * 4), NEAREST))
    assert load(data, sheet="20x20").frames == (FLAG, DARK, HEART)
    with pytest.raises(InputError, match="does not divide"):
        load(data, sheet="7x7")


def test_fits():
    wide = side_by_side(picture("R" * 25), FLAG, picture("B" * 25), across=3)
    assert still(wide, fit="cover") == FLAG
    assert [row[0] for row in still(wide, fit="stretch").rows] == [(255, 0, 0)] * 5
    assert [row[4].b for row in still(wide, bg="green").rows] == [0, 255, 255, 0, 0]
    frames = load(encoded(wide), fit="pan").frames
    assert (len(frames), frames[0], frames[5], frames[10]) == (
        11,
        picture("R" * 25),
        FLAG,
        picture("B" * 25),
    )


def test_pan_snakes_over_a_square():
    frames = load(encoded(side_by_side(FLAG, HEART, DARK, FLAG, across=2)), fit="pan").frames
    assert (len(frames), frames[::5]) == (16, (FLAG, HEART, FLAG, DARK))


@pytest.mark.parametrize(
    ("options", "rows"),
    [
        ({"rotate": 90}, "cRRRR/..W.G/..b.B/....a/Y...."),
        ({"flip": "horizontal"}, ".aBGR/....R/..bWR/....R/Y...c"),
        ({"flip": "vertical"}, "c...Y/R..../RWb../R..../RGBa."),
    ],
)
def test_turning(options, rows):
    assert still(image_of(FLAG), **options) == load(FLAG, **options).frames[0] == picture(rows)


def test_invert():
    assert bytes(load(FLAG, invert=True).frames[0]) == bytes(255 - value for value in bytes(FLAG))


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (png(9000, 9000, 8, 2), "60 megapixels"),
        (png(60000, 60000, 8, 2), "60 megapixels"),
        (gif(*[(0, 0, 0, 0)] * 10_001), "10000 frames"),
        (gif(*[(0, 0, 0, 0)] * 100).replace(b"\5\0\5\0", b"\0\x10\0\x10"), "1000 in all"),
        (b"." * 12_000_001, "12 MB"),
    ],
    ids=range(5),
)
def test_limits(data, message):
    with pytest.raises(InputError, match=message):
        load(data)


SAMPLES = [
    *(
        encoded(image_of(FLAG).resize((16, 16)), kind)
        for kind in ("PNG", "JPEG", "BMP", "WEBP", "TIFF", "PPM", "ICO")
    ),
    gif((0, 0, 1, 5), (1, 1, 2, 0)),
]


def test_cut_files_are_refused():
    cuts = [data[: len(data) * 2 // 3] for data in SAMPLES]
    for data in cuts + [SAMPLES[-1][:size] for size in range(len(SAMPLES[-1]))]:
        with pytest.raises(InputError):
            load(data)


@given(st.sampled_from(SAMPLES), st.integers(0, 90), st.binary(min_size=1, max_size=2))
def test_damage_never_crashes(data, at, junk):
    try:
        assert load(data[:at] + junk + data[at + len(junk) :]).frames
    except InputError as error:
        assert str(error).endswith(".")
