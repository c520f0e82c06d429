import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.firmware.conftest import Board
from tests.support.pictures import FLAG, picture
from tests.support.wiring import lit_chain_indexes, on_the_leds


def test_starts_dark_at_20_percent(board):
    assert (board.leds, board.send("BRIGHTNESS")) == (bytes(75), ["OK 20"])


@pytest.mark.parametrize(
    ("x", "y", "index"), [(0, 0, 4), (4, 0, 0), (0, 1, 5), (0, 4, 24), (1, 2, 13)]
)
def test_pixel_lands_on_its_place_in_the_chain(board, x, y, index):
    board.send(f"SET {x} {y} 255 0 0")
    assert lit_chain_indexes(board.leds) == [index]


@pytest.mark.parametrize(
    ("setting", "levels"),
    [
        ("BRIGHTNESS 20", [51, 26, 1]),
        ("BRIGHTNESS 100", [255, 128, 1]),
        ("BRIGHTNESS 1", [3, 1, 1]),
        ("BRIGHTNESS 0", [0, 0, 0]),
        ("GAMMA 200", [51, 13, 1]),
        ("POWER 0", [0, 0, 0]),
    ],
)
def test_levels(board, setting, levels):
    board.send("SET 0 4 255 128 1", setting)
    assert list(board.leds[:3]) == levels


def test_rotation_is_clockwise_and_leaves_the_picture_alone(board):
    board.send("BRIGHTNESS 100", f"FRAME {FLAG.hex()}", "ROTATION 90")
    assert board.leds == bytes(picture("cRRRR/..W.G/..b.B/....a/Y...."))
    assert board.get() == bytes(FLAG)


def test_full_white_is_held_to_400_ma_and_the_budget_is_a_setting(board):
    board.send("BRIGHTNESS 100", "FRAME " + "ff" * 75)
    assert board.leds == bytes([68]) * 75  # 75 x 20 mA x 68 / 255 = 400 mA
    board.send("BUDGET 1500")
    assert board.leds == bytes([255]) * 75


@given(st.binary(min_size=75, max_size=75), st.integers(1, 100), st.integers(10, 1500))
def test_current_stays_in_budget_and_lit_channels_stay_lit(data, brightness, budget):
    board = Board()
    board.send(f"BRIGHTNESS {brightness}", f"BUDGET {budget}", f"FRAME {data.hex()}")
    assert sum(board.leds) * 20 <= budget * 255
    assert list(map(bool, board.leds)) == list(map(bool, data))


def test_picture_changed_while_off_shows_when_on(board):
    board.send("BRIGHTNESS 100", "POWER 0", f"FRAME {FLAG.hex()}")
    assert board.leds == bytes(75)
    board.send("POWER 1")
    assert board.leds == bytes(FLAG)


def test_student_driver_sets_first_and_writes_later(board):
    leds = board.chip.module("leds").Leds()
    leds.set(0, 4, 1, 2, 3)
    assert on_the_leds(board.chip) == bytes(75)
    leds.write()
    assert on_the_leds(board.chip) == bytes([1, 2, 3]) + bytes(72)
    with pytest.raises(ValueError, match="0 to 4"):
        leds.set(5, 0, 0, 0, 0)
