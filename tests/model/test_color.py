import pytest
from hypothesis import given
from hypothesis import strategies as st
from PIL import ImageColor

from ledmat import Animation, Color, Frame, InputError
from ledmat.model import color_names
from tests.support.pictures import FLAG


@pytest.mark.parametrize(
    ("percent", "byte"),
    [(100, 255), (50, 128), ("50%", 128), ("12.5", 32), ("12,5", 32), (10, 26), (30, 77), (0, 0)],
)
def test_percent_rounds_half_up(percent, byte):
    assert Color.percent(percent, 0, 0).r == byte


@pytest.mark.parametrize(
    ("text", "digits"),
    [
        ("green", "00ff00"),
        ("FOREST_GREEN", "228b22"),
        ("deep pink", "ff1493"),
        ("DARK_YELLOW", "808000"),
        ("LIGHT_MAGENTA", "ff80ff"),
        ("BEIGE2", "ebc79e"),
        ("Vermelho", "ff0000"),
        ("LILA\u0301S", "c8a2c8"),
        ("azul claro", "add8e6"),
        ("#f80", "ff8800"),
        ("FF8800", "ff8800"),
        ("0x0180fe", "0180fe"),
        ("rgb:100,50,0", "ff8000"),
        ("rgb255:1,2,3", "010203"),
        ("hsv:30,100,100", "ff8000"),
        ("hsv:360,100,50", "800000"),
        ("rgb332:0xE0", "ff0000"),
        ("rgb332:0b00011100", "00ff00"),
        ("rgb332:73", "494955"),
    ],
)
def test_ways_to_write_a_color(text, digits):
    assert Color.parse(text).hex() == digits


def test_every_css_name_but_green_has_its_css_value():
    assert [n for n in [*ImageColor.colormap] if Color.parse(n) != ImageColor.getrgb(n)] == [
        "green"
    ]


def test_every_listed_name_parses_to_its_value():
    assert all(Color.parse(name).hex() == digits for name, digits in color_names.ALL.items())


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("vermelo", "Did you mean vermelho?"),
        ("bed", "Did you mean red?"),
        ("rgb:255,0,0", "--rgb255"),
        ("rgb:-1,0,0", "r must be 0 to 100, not -1."),
        ("rgb:nan,0,0", "must be a number"),
        ("#12345", "ledmat colors"),
    ],
)
def test_mistakes_are_explained(text, message):
    with pytest.raises(InputError) as error:
        Color.parse(text)
    assert message in str(error.value)


@given(st.sampled_from(["", "#", "rgb:", "hsv:1,2,", "rgb332:"]), st.text(max_size=8))
def test_any_text_is_a_color_or_an_input_error(start, rest):
    try:
        assert len(bytes(Color.parse(start + rest))) == 3
    except InputError as error:
        assert str(error).endswith((".", "?"))


def test_frames_count_y_upwards_and_do_not_change():
    assert (FLAG[0, 0], FLAG[2, 4], FLAG.rows[0][1]) == ((127, 127, 0), (0, 0, 255), (0, 255, 0))
    assert FLAG.with_pixels({(0, 0): "red"}) != FLAG == Frame.from_hex(FLAG.hex())


def test_rates_that_are_not_whole_milliseconds_do_not_drift():
    assert sum(Animation([FLAG] * 300).at_fps(30).durations) == 10_000
