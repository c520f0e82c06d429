"""Measures each speed target beside its baseline, in one run. See docs/performance.md."""

import compileall
import json
import os
import random
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from PIL import Image

from tests.chip.bench import Bench, command
from tests.chip.emulator import IMAGES, NO_IMAGE, Emulator
from tests.support.devices import eventually
from tests.support.fake_board import FakeBoard
from tests.support.painter import BROWSER, NO_BROWSER, cell, chromium, painting

WIRE_LIMIT = 1e6 / (750 + 280)
LEDMAT = str(Path(sys.executable).with_name("ledmat"))
NEOPIXEL_LOOP = """
import sys, machine, neopixel
from binascii import unhexlify
def serve():
    leds = neopixel.NeoPixel(machine.Pin(7), 25)
    print("ready")
    while True:
        data = unhexlify(sys.stdin.readline()[6:156])
        for i in range(25):
            leds[i] = (data[3 * i], data[3 * i + 1], data[3 * i + 2])
        leds.write()
        print("OK")
serve()
"""
ONE_LED = """\
import machine, neopixel
leds = neopixel.NeoPixel(machine.Pin(7), 25)
leds[12] = (50, 0, 0); leds.write()
"""
# A small process in between, because a child's peak memory starts from its parent's.
TIMER = """
import json, os, subprocess, sys, time
start = time.perf_counter()
child = subprocess.Popen(sys.argv[1:], stdout=subprocess.DEVNULL)
_pid, status, usage = os.wait4(child.pid, 0)
kilobytes = usage.ru_maxrss / (1024 if sys.platform == "darwin" else 1)
print(json.dumps([time.perf_counter() - start, kilobytes / 1024, status]))
"""
STAMP_CLICKS = (
    "addEventListener('pointerdown', e => clickedAt = performance.timeOrigin + e.timeStamp)"
)
missed = []


def report(what, result, baseline, unit, at_least=None, at_most=None):
    ratio, verdict = result / baseline, ""
    if at_least or at_most:
        holds = ratio >= at_least if at_least else ratio <= at_most
        verdict = (
            f"{'>=' if at_least else '<='} {at_least or at_most} {'ok' if holds else 'MISSED'}"
        )
        missed.extend([what] * (not holds))
    print(f"{what:38}{result:9.0f}{baseline:9.0f} {unit:6}{ratio:6.2f}x {verdict}", flush=True)


def frames(count, size=75):
    chance = random.Random(count)
    return [chance.randbytes(size).hex() for _frame in range(count)]


def latch_rate(chip, count, send):
    chip.leds.bursts.clear()
    send()
    bursts = chip.leds.bursts
    assert len(bursts) == count, "a frame was lost or torn"
    return (count - 1) * 1e6 / (bursts[-1].start - bursts[0].start)


def back_to_back(chip, lines):
    return latch_rate(chip, len(lines), lambda: chip.ask(*(f"FRAME {line}" for line in lines)))


def check_signal(chip):
    assert all(burst.whole for burst in chip.leds.bursts)
    assert min(chip.leds.gaps()) >= 280
    print(f"  every frame whole, shortest gap {min(chip.leds.gaps()):.0f} us")


def on_the_chip(image):
    print(f"Emulated chip and time, {image.name}")
    bare = Emulator(image)
    bare.run_for(300)
    bare.start(NEOPIXEL_LOOP)
    bare.run_until(lambda: bare.received.endswith(b"ready\r\n"))
    chip = Bench(image).chip
    piped = "\n".join(frames(200))
    streamed = latch_rate(chip, 200, lambda: command(chip, "-q", "stream", stdin=piped))
    report("ledmat stream, 200 frames", streamed, WIRE_LIMIT, "fps", 0.9)
    check_signal(chip)
    rate = back_to_back(chip, frames(200))
    report("200 FRAME lines of 150 digits", rate, back_to_back(bare, frames(200)), "fps", 2.4)
    check_signal(chip)
    mix = ["SET 1 2 3 4 5", f"FRAME {frames(1)[0]}", "GET", "BRIGHTNESS", "nonsense"] * 20
    free = [int(chip.ask(*mix, "MEMORY")[-1][3:]) for _hundred in range(10)]
    print("  free after each hundred:", *free)
    report("free heap after 1,000 commands", free[-1], free[0], "bytes", 1)
    command(chip, "-q", "draw", "heartbeat", "--loop")
    chip.ask("SAVE")
    bare.python(f"with open('main.py', 'w') as file: file.write({ONE_LED!r})")
    report("power-on to a saved show", first_light(chip), first_light(bare), "ms")


def first_light(chip):
    chip = chip.power_cycled()
    chip.run_until(lambda: any(any(burst.picture) for burst in chip.leds.bursts))
    return next(burst.start for burst in chip.leds.bursts if any(burst.picture)) / 1000


def measure(commands, runs, stdin=b""):
    """The median milliseconds and megabytes of each command. They take turns, to share noise."""
    samples = [[] for _command in commands]
    for _run in range(runs):
        for words, sample in zip(commands, samples, strict=True):
            output = subprocess.check_output([sys.executable, "-c", TIMER, *words], input=stdin)
            seconds, megabytes, status = json.loads(output)
            assert status == 0, words
            sample.append((1000 * seconds, megabytes))
    return [[*map(statistics.median, zip(*sample, strict=True))] for sample in samples]


def on_this_machine(folder):
    print("This machine, real time")
    for source in ("cli", "firmware"):  # as pip does when it installs
        compileall.compile_dir(Path(__file__).parents[1] / source, quiet=1)
    board = FakeBoard(folder, "firmware")
    pixel = [LEDMAT, "-q", "pixel", "2", "2", "red", "-p"]
    baseline = [sys.executable, "-c", "import click, serial"]
    mpremote = [str(Path(LEDMAT).with_name("mpremote")), "version"]
    times = measure([baseline, [*pixel, "virtual"], [*pixel, board.port], mpremote], 41)
    board.unplug()
    report("pixel, virtual board", times[1][0], times[0][0], "ms", at_most=1.4)
    report("pixel, serial port", times[2][0], times[0][0], "ms", at_most=1.4)
    report("mpremote version", times[3][0], times[0][0], "ms")

    os.environ["FORCE_COLOR"] = "1"
    baseline = [sys.executable, "-c", "import click, serial, PIL.Image, rich.console"]
    ours, theirs = measure([[LEDMAT, "draw", "heart.png", "-p", "virtual"], baseline], 41)
    del os.environ["FORCE_COLOR"]
    report("draw heart.png, color preview", ours[0], theirs[0], "ms", at_most=1.3)

    stream = [[LEDMAT, "-q", "stream", "-p", "virtual"]]
    few, many = (measure(stream, 3, "\n".join(frames(n)).encode())[0] for n in (5000, 50_000))
    report("stream, virtual board", 5000 / few[0] * 1000, WIRE_LIMIT, "fps", 2)
    report("  memory at ten times the frames", many[1], few[1], "MB", at_most=1.05)

    photo = str(folder / "photo.jpg")
    grain = Image.effect_noise((4000, 3000), 12).convert("RGB")
    scene = Image.frombytes("RGB", (16, 12), random.Random(1).randbytes(576)).resize(grain.size)
    Image.blend(scene, grain, 0.3).save(photo, quality=90)
    plain = f"from PIL import Image; Image.open({photo!r}).resize((5, 5))"
    draw = [LEDMAT, "-q", "draw", photo, "-p", "virtual"]
    ours, pillow = measure([draw, [sys.executable, "-c", plain]], 11)
    report("draw a 12-megapixel JPEG", ours[0], pillow[0], "ms", at_most=1)
    report("  memory, against 150 MB", ours[1], 150, "MB", at_most=1)


def in_the_browser(folder):
    """From the browser's stamp on the click to the board's OK for that frame, by the one clock."""
    board, replies = FakeBoard(folder, "firmware"), {}

    def note(reply):
        replies.setdefault(board.frame, time.time())
        return reply

    def click(number):
        page.keyboard.press(str(1 + number // 25))  # another color, so each frame is new
        replies.clear()
        before = board.frame
        cell(page, number % 5, number // 5 % 5).click()
        eventually(lambda: replies.keys() - {before})
        return 1000 * replies[board.frame] - page.evaluate("clickedAt")

    def after_a_pause(number):
        page.get_by_text("free for Thonny").wait_for()
        return click(number)

    board.edit_reply = note
    with painting("-p", board.port) as (_process, address), chromium() as browser:
        page = browser.new_page()
        page.goto(address)
        page.evaluate(STAMP_CLICKS)
        quick, first = [*map(click, range(41))], [*map(after_a_pause, range(41, 52))]
    board.unplug()
    report("paint, click to reply, against 50 ms", statistics.median(quick), 50, "ms", at_most=1)
    report("  when it must open the port", statistics.median(first), 50, "ms", at_most=1)


def main():
    print(f"{'':38}{'result':>9}{'baseline':>9}{'ratio':>14} target")
    with tempfile.TemporaryDirectory() as folder:
        os.environ["LEDMAT_HOME"] = folder
        os.environ["LEDMAT_LANG"] = "en"
        on_this_machine(Path(folder))
        if BROWSER:
            in_the_browser(Path(folder, "painted"))
        else:
            print(f"Paint rows skipped: {NO_BROWSER}")
    if not IMAGES:
        print(f"Chip rows skipped: {NO_IMAGE}")
    elif "--no-chip" not in sys.argv:
        on_the_chip(IMAGES[0])
    sys.exit(f"Missed: {', '.join(missed)}" if missed else 0)


if __name__ == "__main__":
    main()
