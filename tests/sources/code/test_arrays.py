import pytest
from hypothesis import given
from hypothesis import strategies as st

from ledmat import Animation, Frame, InputError, load
from ledmat.sources.code.language.dense import folded
from tests.support.pictures import DARK, FLAG, HEART, picture
from tests.support.system import needs_stable_abi
from tests.support.wiring import CHAIN

pytestmark = needs_stable_abi
WHITE_L = picture("W..../W..../W..../W..../WWW..")
L_BITS = [int(any(color)) for color in WHITE_L.colors]


def frames(source, **options):
    return load(source.encode(), **options).frames


def nested(frame):
    return [[list(color) for color in row] for row in frame.rows]


def braces(value):
    return str(value).replace("[", "{").replace("]", "}")


def words(frame):
    """Dark LEDs get a color with alpha 0, as Piskel can leave them."""
    return ", ".join(
        f"0xff{b:02x}{g:02x}{r:02x}" if r + g + b else "0x00ffffff" for r, g, b in frame.colors
    )


PISKEL_C = f"""#include <stdint.h>
#define NEW_PISKEL_FRAME_COUNT 2
#define NEW_PISKEL_FRAME_WIDTH 5
#define NEW_PISKEL_FRAME_HEIGHT 5
/* Piskel data for "d'água" */
static const uint32_t new_piskel_data[NEW_PISKEL_FRAME_COUNT][25] = // two
{{
{{ {words(FLAG)} }},
/* {{ {words(DARK)} }}, */
{{ {words(HEART)} }}
}};
int order[25] = {braces(CHAIN)};
int main() {{ uint8_t leds[25][3] = {{0}}; if (a == b) {{ puts("x = {{"); }} }}
"""


@pytest.mark.parametrize("name", ["new_piskel_data", "5x5 coração (1)_data", "d'agua-2_data"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
def test_piskel_c_export_among_other_code(name, encoding):
    source = PISKEL_C.replace("new_piskel_data", name).replace("\n", "\r\n")
    assert load(source.encode(encoding)) == Animation([FLAG, HEART], 83)


def test_piskel_flat_or_with_its_own_size():
    assert frames(f"uint32_t art[25] = {{{words(FLAG)}}};") == (FLAG,)
    defines = "#define A_FRAME_WIDTH 10\n#define A_FRAME_HEIGHT 5\n"
    rows = ", ".join(["0xff0000ff"] * 5 + ["0xffff0000"] * 5)
    source = f"{defines}uint32_t a_data[1][50] = {{{{{', '.join([rows] * 5)}}}}};"
    assert frames(source, sheet="5x5") == (picture("R" * 25), picture("B" * 25))


@pytest.mark.parametrize(
    "source",
    [
        f"int m[5][5][3] = {braces(nested(FLAG))};",
        f"#define N (5)\nconst int C = 3;\nint m[N][N][C]\n=\n{braces(nested(FLAG))};",
        f"int m[5][5][3] = {braces(list(bytes(FLAG)))};",
        f"int m[][5][3] = {braces(list(bytes(FLAG)))};",
        f"struct rgb m[5][5] = {braces(nested(FLAG))};",
        f"#if 0\nint old[5][5][3] = {braces(nested(HEART))};\n"
        f"#else\nint m[5][5][3] = {braces(nested(FLAG))};\n#endif",
        f"import os\nos.remove('x')  # [\nm: list[list[int]] = {nested(FLAG)}",
        f"m = np.array({nested(FLAG)}, dtype=np.uint8)",
        f"art = {{'flag': {tuple(tuple(map(tuple, row)) for row in FLAG.rows)}}}",
        f"float m[5][5][3] = {braces([[[v / 255 for v in c] for c in row] for row in FLAG.rows])};",
    ],
    ids=range(10),
)
def test_grids_of_colors_are_as_seen(source):
    assert frames(source) == (FLAG,)


def test_several_frames_and_missing_elements():
    source = f"int m[3][5][5][3] = {{{braces(nested(FLAG))}, {{{{{{255}}}}}}}};"
    assert frames(source) == (FLAG, picture("R" + "." * 24), DARK)


@pytest.mark.parametrize(
    "source",
    [
        "R = (255, 0, 0)\nO = (0, 0, 0)\n"
        "m = [[O,R,O,R,O],[R,O,R,O,R],[R,O,O,O,R],[O,R,O,R,O],[O,O,R,O,O]]",
        "#define X {255, 0, 0}\n#define _ {0, 0, 0}\n"
        "int m[5][5][3] = {{_,X,_,X,_},{X,_,X,_,X},{X,_,_,_,X},{_,X,_,X,_},{_,_,X,_,_}};",
        "cor m[5][5] = {{0,RED,0,RED,0},{RED,BLACK,RED,0,RED},{RED,0,0,0,RED},"
        "{0,VERMELHO,0,COLOR_RED,0},{0,0,RED,0,0}};",
        'char m[5][6] = {".R.R.", "R.R.R", "R   R", ".R.R.", "..R.."};',
        'm = [".R.R.", "R.R.R", "R...R", ".R.R.", "..R.."]',
    ],
    ids=range(5),
)
def test_names_and_characters(source):
    assert frames(source) == (HEART,)


@pytest.mark.parametrize(
    ("order", "index_of"),
    [
        ("rows", lambda at: at),
        ("chain", CHAIN.__getitem__),
        ("reversed", lambda at: 24 - CHAIN[at]),
    ],
)
@pytest.mark.parametrize(
    "kind", [("double", "0.0", "1.0f"), ("bool", "false", "true"), ("int", "0", "1")]
)
def test_flat_lists_need_their_order(order, index_of, kind):
    values = [kind[1 + L_BITS[at]] for at in sorted(range(25), key=index_of)]
    source = f"{kind[0]} d[25] = {{{', '.join(values)}}};"
    assert frames(source, order=order) == (WHITE_L,)
    with pytest.raises(InputError, match="--order rows"):
        frames(source)


def test_several_arrays_are_listed_and_chosen():
    named = [("a", FLAG), ("b", HEART), ("b", DARK)]
    source = "".join(
        f"void f() {{\n int {n}[5][5][3] = {braces(nested(f))};\n}}\n" for n, f in named
    )
    assert (frames(source, array="a"), frames(source, array=3)) == ((FLAG,), (DARK,))
    for choice, message in [
        (None, r"1  a \(line 2"),
        ("b", r"NUMBER:\n  2  b \(line 5"),
        ("c", "no array 'c'"),
    ]:
        with pytest.raises(InputError, match=message):
            frames(source, array=choice)


@pytest.mark.parametrize(
    ("source", "message"),
    [
        (PISKEL_C[:400], "line 6 is never closed"),
        ("int notes[25] = {" + "440, " * 25 + "};", "no array here"),
        ("int m[5][5] = {{1, 1, x + 1, 1, 1}};", "no array here"),
        ("int m[5][5] = {{1, 1, -1, 1, 1}};", "no array here"),
        ("int m[99999][99999] = {1, 1, 1, 1, 1};", "no array here"),
        ("m = [" + f"{[0] * 25}," * 10_001 + "]", "10000 frames"),
        ("m = " + "[" * 5000, "nested too deeply"),
        ("a = [1, 1]\n" + "a = [a, a, a, a, a, a, a, a, a, a]\n" * 40, "too large"),
    ],
    ids=range(8),
)
def test_what_is_not_art_is_refused(source, message):
    with pytest.raises(InputError, match=message):
        frames(source)


@pytest.mark.parametrize("frame", [nested(FLAG), [tuple(color) for color in FLAG.colors]])
@pytest.mark.parametrize("spelled", [str, braces])
def test_too_many_color_frames_are_refused_before_any_is_read(frame, spelled):
    def source(count):
        return "m = [" + f"{spelled(frame)},\n" * count + "];\n"

    folded(source(10_000))
    folded(source(6_000) * 2)  # the limit is for each array
    with pytest.raises(InputError, match="10000 frames"):
        folded(source(10_001))


def test_python_division_is_not_a_comment_and_unpacking_binds_nothing():
    assert frames(f"m = {nested(FLAG)}\nnp[0] = (r // 4, g // 4, b)\n") == (FLAG,)
    with pytest.raises(InputError, match="no array here"):
        frames("a, b = (9, 0, 0), (0, 0, 0)\nm = " + str([["b"] * 5] * 5).replace("'", ""))


@pytest.mark.parametrize("row", ["LEVEL / 2, 0, 0, 0, 0", "256, 0, 0, 0, 0", "1, -1, 0, 0, 0"])
def test_art_that_cannot_be_read_is_named(capsys, row):
    assert frames(f"int a[5][5][3] = {braces(nested(FLAG))};\nint b[5][5] = {{{{{row}}}}};") == (
        FLAG,
    )
    assert "b (line 2) is left out" in capsys.readouterr().err


CODE_PIECES = [
    *"{}[](),;=:'\"#\n ",
    "m",
    "int m[5][5]",
    "/*",
    "*/",
    "0.5",
    "0xff0000ff",
    "09",
    "1,1,1,1,1",
    "RED",
]


@given(st.integers(0, len(PISKEL_C)), st.lists(st.sampled_from(CODE_PIECES), max_size=25))
def test_any_code_gives_frames_or_an_input_error(at, pieces):
    try:
        assert frames(PISKEL_C[:at] + "".join(pieces) + PISKEL_C[at:], order="rows")
    except InputError as error:
        assert str(error)


@given(st.binary(min_size=75, max_size=75))
def test_any_picture_survives_as_a_c_array(data):
    assert frames(f"int m[5][5][3] = {braces(nested(Frame(data)))};") == (Frame(data),)


def test_a_piskel_name_that_is_not_c_still_chooses():
    source = "".join(
        f"static const uint32_t {name}_data[1][25] = {{{{{words(frame)}}}}};\n"
        for name, frame in [("sprite-1", FLAG), ("2 cores", HEART)]
    )
    assert frames(source, array="sprite-1_data") == (FLAG,)
    assert frames(source, array="2 cores") == (HEART,)
