"""The unmodified firmware on real MicroPython. Booting it is slow, so that is done seldom."""

import json
import random
from itertools import pairwise
from statistics import fmean

import pytest

import ledmat
from ledmat.outputs.oled import pages
from tests.chip.bench import HOMEWORK, command
from tests.chip.emulator import Emulator
from tests.chip.ssd1306 import Ssd1306
from tests.support.pictures import CASES, DARK, FLAG, HEART, image_of, shape_of
from tests.support.wiring import HEART as HEART_INDEXES
from tests.support.wiring import lit_chain_indexes


def assert_clean_signal(chip):
    assert all(burst.whole for burst in chip.leds.bursts)
    assert min(chip.leds.gaps()) >= 280
    highs = [high for burst in chip.leds.bursts for high in burst.highs]
    assert [high for high in highs if min(abs(high - 0.35), abs(high - 0.8)) >= 0.1] == []
    assert fmean(high for high in highs if high < 0.6) == pytest.approx(0.35, abs=0.01)


def loop(chip, milliseconds):
    rows = [
        f"ADD {ms} {frame.hex()}" for ms, frame in zip(milliseconds, (HEART, FLAG), strict=True)
    ]
    assert chip.ask("LOAD 2", *rows, "PLAY 0") == ["OK"] * 4


def test_install_keeps_main_py_and_the_board_starts_dark_and_silent(bench):
    assert "main_before_ledmat.py" in bench.install_output
    chip = bench.power_cycle()
    assert [burst.picture for burst in chip.leds.bursts] == [bytes(DARK)]
    assert not chip.received
    command(chip, "draw", "heart.png")
    shown = chip.leds.bursts[-1].picture
    assert (lit_chain_indexes(shown), max(shown[::3]), max(shown[1::3])) == (HEART_INDEXES, 51, 0)


def test_png_reaches_the_pin_bit_for_bit(chip):
    image_of(FLAG).save("flag.png")
    command(chip, "draw", "flag.png")
    assert chip.leds.bursts[-1].picture == bytes(FLAG)
    chip.ask("FRAME " + "f" * 50)
    assert chip.leds.bursts[-1].picture == bytes([68]) * 75  # 400 mA
    assert_clean_signal(chip)


def test_downloaded_picture_reaches_the_pin_as_its_shape(chip):
    command(chip, "-q", "draw", str(CASES / "images/on_white.jpg"))
    assert shape_of(ledmat.Frame(chip.leds.bursts[-1].picture)) == "#####/#..../###../#..../#...."


def test_frames_back_to_back_all_latch_whole(chip):
    chance = random.Random(1)
    frames = [bytes(chance.randrange(64) for _n in range(75)) for _frame in range(10)]
    lines = [f"FRAME {frame.hex()}" for frame in frames] + ["FRAME " + "00" * 24 + "e0"] * 10
    assert chip.ask(*lines) == ["OK"] * 20
    assert [burst.picture for burst in chip.leds.bursts] == frames + [bytes(72) + b"\xff\0\0"] * 10
    assert_clean_signal(chip)


def test_stream_latches_every_frame_whole(chip):
    chance = random.Random(2)
    frames = [bytes(chance.randrange(64) for _n in range(75)) for _frame in range(12)]
    command(chip, "-q", "stream", stdin="\n".join(frame.hex() for frame in frames))
    assert [burst.picture for burst in chip.leds.bursts] == frames
    assert_clean_signal(chip)


def test_half_sent_record_spoils_nothing_and_ctrl_c_gets_through(chip):
    chip.write(b"STREAM\n>" + b"/" * 3)
    chip.run_for(20)
    command(chip, "-q", "pixel", "0", "0", "red")
    assert [lit_chain_indexes(burst.picture) for burst in chip.leds.bursts] == [[4]]
    chip.write(b"STREAM\n>" + b"/" * 50)
    chip.run_for(20)
    assert chip.python("print(6 * 7)") == "42"
    command(chip, "-q", "clear")


def test_no_input_stops_it_and_memory_stays_level(chip):
    bad = [
        b"\xff\xfe",
        b"FRAME \xff",
        b"SET \xff" * 60,
        b"x" * 2000,
        b"SET 0 0 " + b"9" * 99 + b" -1 0",
        b"AT",
    ]
    bad += [b"FRAME abc", b"FRAME " + b"g" * 150, b"HELLO \x80", b"\x01\x02\x04"]
    free = []
    for _round in range(3):
        chip.write(b"OK\r\nERR x y\r\n# cora\xe7\xe3o\r")
        *replies, memory = chip.ask(*bad, "MEMORY")
        assert [reply[:4] for reply in replies] == ["ERR "] * len(bad)
        free.append(int(memory[3:]))
    assert free[2] >= free[1] - 64  # the collector is conservative: a stale word can pin a block
    assert not chip.leds.bursts


def test_short_frame_line_is_answered_with_nothing_behind_it(chip):
    assert chip.ask("FRAME " + "0" * 50, "FRAME " + "0" * 150) == ["OK", "OK"]
    assert chip.ask("FRAME 12")[0].startswith("ERR hex")
    assert chip.ask("BRIGHTNESS") == ["OK 100"]
    assert chip.ask(f"FRAME {FLAG.hex()}\r", "GET") == ["OK", f"OK {FLAG.hex()}"]


def test_playback_keeps_time_through_commands_and_a_half_typed_line(chip):
    loop(chip, [30, 20])
    chip.write(b"FRAME 00")
    chip.run_for(1000)
    assert chip.ask("")[0].startswith("ERR")
    assert len(chip.ask(*["GET", "STATUS"] * 15)) == 30
    chip.run_for(200)
    bursts = chip.leds.bursts
    assert len(bursts) > 45
    for number, burst in enumerate(bursts):
        assert burst.picture == bytes((HEART, FLAG)[number % 2])
        due = number // 2 * 50 + number % 2 * 30
        assert (burst.start - bursts[0].start) / 1000 == pytest.approx(due, abs=4)
    assert_clean_signal(chip)


def test_commands_that_redraw_during_playback_tear_nothing_and_drawing_takes_over(chip):
    loop(chip, [4, 5])
    chip.ask(*["POWER 1"] * 8)
    assert {burst.picture for burst in chip.leds.bursts} == {bytes(HEART), bytes(FLAG)}
    chip.ask("CLEAR")
    count = len(chip.leds.bursts)
    chip.run_for(100)
    assert (len(chip.leds.bursts), chip.leds.bursts[-1].picture) == (count, bytes(DARK))
    assert_clean_signal(chip)


def test_notify_restores_the_loop(chip):
    command(chip, "-q", "draw", "heartbeat", "--loop")
    command(chip, "-q", "notify", "--rgb255", "0", "0", "9", "--for", "0.05")
    chip.run_for(700)
    pictures = [burst.picture for burst in chip.leds.bursts]
    after = pictures[pictures.index(b"\0\0\x09" * 25) + 1 :]
    assert set(after) == set(map(bytes, ledmat.load("heartbeat").frames))


def test_pico_w_holds_a_thousand_frames_and_can_still_save_them(chip):
    if not chip.image.stem.endswith("_W"):
        pytest.skip("the Pico W has the least memory, and this is slow")
    assert chip.ask("LOAD 1024") == ["OK"]
    for _batch in range(16):
        assert set(chip.ask(*["ADD 500 " + "01" * 25] * 64)) == {"OK"}
    replies = chip.ask("PLAY 0", "LOAD 1000", "SAVE", "FORGET", "STATUS")
    assert [reply[:10] for reply in replies] == ["OK", "ERR memory", "OK", "OK", "OK playing"]


def test_saved_show_plays_after_a_power_cycle(bench, chip):
    loop(chip, [40, 60])
    command(chip, "save")
    chip = bench.power_cycle()
    chip.run_for(400)
    bursts = chip.leds.bursts[-4:]
    assert {burst.picture for burst in bursts} == {bytes(HEART), bytes(FLAG)}
    assert {round((b.start - a.start) / 10_000) for a, b in pairwise(bursts)} == {4, 6}
    assert chip.ask("FORGET") == ["OK"]


def test_oled_on_either_board_version_or_on_none(chip):
    for sda, text in ((14, "Olá, v6"), (2, "v7")):
        Ssd1306(chip.mcu, 0)  # wired to nothing
        assert "No OLED" in command(chip, "oled", text, status=3)
        screen = Ssd1306(chip.mcu, sda)
        command(chip, "oled", text)
        assert screen.is_lit
        assert screen.memory == pages([text])


def test_inputs_and_a_short_bouncy_press(chip):
    def button(pin, *levels):
        for level in levels:
            chip.mcu.gpio[pin].set_input_value(level)
            chip.run_for(1)
        chip.run_for(30)

    Ssd1306(chip.mcu, 14)  # a v6
    for pin in (5, 6, 22):
        button(pin, True)
    chip.mcu.adc.channel_values[:2] = 0, 4095
    assert chip.ask("INPUT") == ["OK - - 65535 0"]
    button(5, False, True)
    button(22, False, True, False)
    reading = json.loads(command(chip, "input", "--format", "json"))
    assert reading == {"held": ["joystick"], "pressed": ["a", "joystick"], "x": 100, "y": -100}
    button(22, True, False, True)
    assert chip.ask("INPUT") == ["OK - - 65535 0"]
    buzzer = chip.mcu.gpio[10]
    assert not (buzzer.output_enable or buzzer.pullup_enabled)


def test_a_bouncy_release_is_no_press_and_holds_up_no_show(chip):
    def edges(*levels):
        for level in levels:
            chip.mcu.gpio[5].set_input_value(level)
            chip.run_for(0.02)
        chip.run_for(60)

    edges(True)
    before = int(chip.ask("INPUT", "PRESSES")[1].split()[1])
    loop(chip, [10, 10])
    for _press in range(2):
        edges(*[False, True] * 6, False)
        assert "a" in chip.ask("INPUT")[0].split()[2]
        edges(*[True, False] * 6, True)
        assert "a" not in chip.ask("INPUT")[0].split()[2]
    assert int(chip.ask("PRESSES")[0].split()[1]) == before + 2
    assert max(b.start - a.start for a, b in pairwise(chip.leds.bursts)) < 15_000


def test_another_command_gets_a_turn_and_no_press_is_lost(chip):
    for pin in (5, 6, 22):
        chip.mcu.gpio[pin].set_input_value(True)
    chip.run_for(50)
    with chip.port() as port, ledmat.connect(port, timeout=100) as follower:
        readings = follower.follow_inputs()
        next(readings)
        with ledmat.connect(port, timeout=100) as other:
            other.draw(HEART)
            chip.mcu.gpio[6].set_input_value(False)
            while "b" not in other.inputs().pressed:
                pass
        assert "b" in next(readings).pressed
    assert chip.leds.bursts[-1].picture == bytes(HEART)


def test_v7_joystick_and_a_v6_screen_after_a_students_i2c(chip):
    chip.python("from machine import I2C, Pin; I2C(1, sda=Pin(2), scl=Pin(3))")
    screen = Ssd1306(chip.mcu, 14)
    command(chip, "oled", "v6")
    assert screen.memory == pages(["v6"])
    chip.python("pass")
    Ssd1306(chip.mcu, 2)
    chip.mcu.adc.channel_values[:2] = 2048 + 5000 // 16, 4095
    assert command(chip, "input").endswith("x=-100 y=0\n")


def test_ctrl_c_tears_nothing_mpremote_gets_in_and_ledmat_recovers(chip):
    chip.write(f"FRAME {FLAG.hex()}\n".encode() * 3)
    chip.run_until(lambda: len(chip.leds.bursts) > 1)
    program = "print(open('main_before_ledmat.py').read())"
    output = command(chip, "connect", "{port}", "exec", program, program="mpremote")
    assert HOMEWORK in output
    assert_clean_signal(chip)
    chip.python("pass")  # the raw REPL, as Thonny leaves it
    assert command(chip, "-q", "pixel", "0", "0", "red") == ""
    assert lit_chain_indexes(chip.leds.bursts[-1].picture) == [4]


def test_student_driver_then_uninstall(chip):
    chip.python("from ledmat_fw.leds import Leds\nmany = [Leds() for n in range(40)]")
    chip.python("leds = many[0]\nleds.set(0, 4, 1, 128, 3)")
    assert not chip.leds.bursts
    chip.python("leds.write()")
    chip.run_for(2)
    assert chip.leds.bursts[-1].picture == bytes([1, 128, 3]) + bytes(72)
    twin = chip.power_cycled()  # so that the shared chip keeps its firmware
    twin.write(b"\x03")
    twin.run_until(lambda: twin.write(b"\x03") or twin.run_for(20) or b">>>" in twin.received)
    command(twin, "uninstall")
    twin.run_for(200)
    assert twin.python("import os; print(os.listdir())") == "['main.py']"
    assert twin.python("print(repr(open('main.py').read()))") == repr(HOMEWORK)


def test_exported_program_runs_on_a_bare_board(bench):
    chip = Emulator(bench.chip.image)
    chip.run_for(300)
    program = ledmat.export(ledmat.Animation([FLAG, HEART], 50), format="micropython").decode()
    chip.start(program.replace("BRIGHTNESS = 20", "BRIGHTNESS = 100"))
    chip.run_until(lambda: len(chip.leds.bursts) > 2)
    assert [burst.picture for burst in chip.leds.bursts[:3]] == [*map(bytes, (FLAG, HEART, FLAG))]
    highs = [high for burst in chip.leds.bursts[:3] for high in burst.highs]
    assert 0.22 <= fmean(high for high in highs if high < 0.6) <= 0.38
