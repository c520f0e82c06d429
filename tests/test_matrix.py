import subprocess
import sys

import pytest

import ledmat
from ledmat import Animation
from tests.support.pictures import DARK, FLAG, HEART, picture


@pytest.fixture
def matrix():
    with ledmat.connect() as matrix:
        yield matrix


def test_every_exported_name_exists():
    assert all(callable(getattr(ledmat, name)) for name in ledmat.__all__)
    assert not hasattr(ledmat, "nonsense")


def test_example_from_the_manual(matrix):
    matrix.draw("heart.png")
    matrix.pixel(2, 2, ledmat.Color.percent(100, 0, 0))
    assert matrix.frame() == picture(".R.R./R.R.R/R.R.R/.R.R./..R..")


def test_many_pixels_go_out_as_one_frame(capsys):
    ledmat.connect(dry_run=True).pixels({(0, 4): "red", (4, 0): (0, 0, 255)})
    frame = picture("R..../...../...../...../....B")
    assert capsys.readouterr().out == f"GET\nFRAME {frame.hex()}\n"


def test_bad_values_are_value_errors_and_change_nothing(matrix):
    calls = [
        lambda: matrix.pixel(5, 0, "red"),
        lambda: matrix.pixel(0, 0, (256, 0, 0)),
        lambda: matrix.pixel(0.5, 0, "red"),
        lambda: matrix.row(0, "red", only="x"),
        lambda: matrix.configure(brightness=50, rotation=45),
        lambda: matrix.draw("ball", loop=True, repeat=2),
        lambda: matrix.draw(None),
        lambda: matrix.send("CLEAR\nSET 0 0 1 1 1"),
        lambda: matrix.send("\x03"),
    ]
    for call in calls:
        with pytest.raises(ValueError):
            call()
    assert (matrix.frame(), matrix.brightness()) == (DARK, 20)


def test_play_returns_when_done_on_the_last_frame(matrix):
    matrix.draw(Animation([HEART, FLAG], 20), repeat=2)
    assert (matrix.frame(), matrix.status().state) == (FLAG, "still")


def test_too_long_for_the_board_is_streamed_once_but_cannot_loop(matrix):
    long, seen = Animation([HEART, FLAG] * 520, 1), []
    with pytest.raises(ledmat.InputError, match="holds 1024 frames, and this has 1040"):
        matrix.draw(long, loop=True)
    matrix.draw(long, on_frame=seen.append)
    assert (tuple(seen), matrix.frame()) == (long.frames, FLAG)


def test_frame_longer_than_a_minute_keeps_its_time(matrix):
    matrix.draw(Animation([HEART, FLAG], [100_000, 5]), loop=True)
    assert matrix.animation() == Animation([HEART, HEART, FLAG], [65535, 34465, 5])


def interrupt(_frame):
    raise KeyboardInterrupt


def test_ctrl_c_stops_the_show(matrix):
    with pytest.raises(KeyboardInterrupt):
        matrix.draw(Animation([HEART, FLAG], 60_000), on_frame=interrupt)
    assert (matrix.frame(), matrix.status().state) == (HEART, "still")


def test_notify_restores_a_loop_even_after_ctrl_c(matrix):
    loop = Animation([HEART, DARK], 60_000)
    matrix.draw(loop, loop=True)
    matrix.notify(Animation([FLAG, DARK], 60_000), 0.05)
    assert matrix.frame() == HEART
    with pytest.raises(KeyboardInterrupt):
        matrix.notify(FLAG, 60, on_frame=interrupt)
    assert (matrix.frame(), matrix.animation(), matrix.status().laps) == (HEART, loop, 0)


def test_self_test_shows_each_channel_and_restores_picture_and_power(matrix):
    matrix.draw(FLAG)
    matrix.off()
    seen = {}
    matrix.test(on_frame=lambda frame: seen.setdefault(frame, matrix.is_on()))
    expected = [
        *(picture(paint * 25) for paint in "WRGB"),
        picture("...../...../G..../G..../WRRRR"),
    ]
    assert list(seen.items())[:5] == [(frame, True) for frame in expected]
    assert (matrix.frame(), matrix.is_on()) == (FLAG, False)


def test_small_commands_load_neither_pillow_nor_rich():
    program = (
        "import sys; from ledmat.shell.app import run; run('-q pixel 2 2 red'.split());"
        "print([name for name in ('PIL', 'rich') if name in sys.modules])"
    )
    assert subprocess.check_output([sys.executable, "-c", program], text=True) == "[]\n"
