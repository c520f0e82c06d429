import errno
import zlib

import pytest

from ledmat.board import protocol
from tests.support.pictures import FLAG

# Format 1, with brightness 50, gamma 2.2, rotation 90, budget 300 and an endless two-frame show.
HEADER = b"LEDMAT" + bytes.fromhex("0001 0032 00dc 005a 012c 0000 0002")
SAVED_SHOW = HEADER + b"\1" * 75 + b"\0\x64" + b"\1" * 75 + b"\0\xc8" + b"\2" * 75


def test_frames_change_on_time_and_the_last_one_stays(board):
    board.load(100, 50, 200)
    board.send("PLAY 2")
    times = [0, 99, 100, 149, 150, 349, 350, 699, 5000]
    assert [board.get(at)[0] for at in times] == [1, 1, 2, 2, 3, 3, 1, 3, 3]
    assert board.send("STATUS") == ["OK still"]


def test_late_ticks_cause_no_drift(board):
    board.load(33, 34, 33)
    board.send("PLAY 0")
    for at in range(0, 3000, 47):
        board.get(at)
    assert [board.get(10**9 + at)[0] for at in (32, 33, 66, 67, 100)] == [1, 2, 2, 3, 1]


@pytest.mark.parametrize("line", ["CLEAR", "SET 0 0 9 9 9", f"FRAME {FLAG.hex()}", "STOP"])
def test_drawing_takes_over_at_once(board, line):
    board.load(100, 100)
    board.send("PLAY 0", line)
    assert board.get(0) == board.get(150)
    assert board.send("STATUS") == ["OK still"]


def test_show_plays_on_through_an_upload_that_fails(board):
    board.load(100, 100)
    replies = board.send("PLAY 0", "LOAD 2", "ADD 1 " + "f" * 50, "ADD 1 oops", "PLAY")
    assert [reply[:9] for reply in replies] == ["OK", "OK", "OK", "ERR hex a", "ERR order"]
    assert board.get(150)[0] == 2


def test_upload_is_refused_when_memory_is_short(board):
    board.chip.module("commands").gc.mem_free = lambda: 60_000
    assert board.send("LOAD 1000", "LOAD 100") == ["ERR memory not enough free memory", "OK"]


def test_host_and_firmware_agree_on_limits(board):
    assert board.chip.module("player").MAX_FRAMES == protocol.MAX_FRAMES >= 1000
    assert board.chip.module("server").MAX_LINE == protocol.MAX_LINE


def test_notice_gives_way_to_the_picture(board):
    board.send(f"FRAME {FLAG.hex()}")
    for first in (7, 8):  # the second replaces the first
        board.load(500, first=first)
        board.send("NOTIFY")
    assert (board.get(499)[0], board.get(500)) == (8, bytes(FLAG))


def test_notice_gives_way_to_the_loop_where_it_was(board):
    board.load(100, 100)
    board.send("PLAY 0")
    board.get(150)
    board.load(1000, first=9)
    board.send("NOTIFY")
    assert board.send("PEEK 1") == ["OK 2 100 " + "02" * 75]
    assert [board.get(at)[0] for at in (1149, 1150, 1250)] == [9, 2, 1]


def test_nothing_but_save_writes_flash(board):
    board.load(100, 200)
    board.send("PLAY 0", "BRIGHTNESS 50", "GAMMA 220", "ROTATION 90", "BUDGET 300")
    assert not board.chip.flash
    board.send("SAVE")
    assert board.chip.flash == {"/ledmat.show": SAVED_SHOW + checksum(SAVED_SHOW)}


def checksum(data):
    return zlib.crc32(data).to_bytes(4, "big")


def test_format_1_plays_at_power_on(board):
    board.chip.flash["/ledmat.show"] = SAVED_SHOW + checksum(SAVED_SHOW)
    board = board.power_cycled()
    assert [board.get(at)[0] for at in (0, 100, 300)] == [1, 2, 1]
    settings = board.send("BRIGHTNESS", "GAMMA", "ROTATION", "BUDGET")
    assert settings == ["OK 50", "OK 220", "OK 90", "OK 300"]


def test_saved_picture_comes_back_until_it_is_forgotten(board):
    board.send(f"FRAME {FLAG.hex()}", "SAVE")
    assert board.power_cycled().get() == bytes(FLAG)
    assert board.send("FORGET", "FORGET") == ["OK", "OK"]
    assert board.power_cycled().get() == bytes(75)


def test_any_damage_means_a_dark_start(board):
    good = SAVED_SHOW + checksum(SAVED_SHOW)
    newer = SAVED_SHOW[:7] + b"\2" + SAVED_SHOW[8:]
    cut = [good[:size] for size in range(len(good))]
    flipped = [good[:at] + bytes([good[at] ^ 4]) + good[at + 1 :] for at in range(len(good))]
    for bad in [*cut, *flipped, good + b"x", newer + checksum(newer)]:
        board.chip.flash["/ledmat.show"] = bad
        restarted = board.power_cycled()
        assert (restarted.leds, restarted.send("BRIGHTNESS")) == (bytes(75), ["OK 20"])


@pytest.mark.parametrize("failure", [OSError(errno.ENOSPC, "full"), KeyboardInterrupt()])
def test_save_that_does_not_finish_leaves_the_old_show(board, failure):
    def fail(_old, _new):
        raise failure

    board.send(f"FRAME {FLAG.hex()}", "SAVE", "CLEAR")
    board.chip.flash.rename = fail
    try:
        assert board.send("SAVE") == ["ERR disk flash is full"]
        assert list(board.chip.flash) == ["/ledmat.show"]
    except KeyboardInterrupt:  # stands for the power going
        pass
    assert board.power_cycled().get() == bytes(FLAG)
