"""The first release's host and firmware, from git, each against the present other half."""

import io
import subprocess
import sys
import tarfile
from pathlib import Path

import pytest

from tests.chip.bench import Bench, command
from tests.chip.emulator import IMAGES, NO_IMAGE
from tests.support.pictures import FLAG, HEART

RELEASE = "bc1b415"
pytestmark = pytest.mark.skipif(not IMAGES, reason=NO_IMAGE)


@pytest.fixture
def old(tmp_path):
    """Arguments for `command` that run the released host."""
    git = ["git", "-C", Path(__file__).parents[2], "archive", RELEASE, "cli", "firmware", "images"]
    archive = subprocess.run(git, capture_output=True)
    if archive.returncode:
        pytest.skip(f"needs the commit {RELEASE}")
    with tarfile.open(fileobj=io.BytesIO(archive.stdout)) as files:
        for member in filter(tarfile.TarInfo.isfile, files):
            (tmp_path / member.name).parent.mkdir(parents=True, exist_ok=True)
            (tmp_path / member.name).write_bytes(files.extractfile(member).read())
    return {"program": Path(sys.executable).name, "PYTHONPATH": str(tmp_path / "cli")}


def test_each_release_serves_the_other_and_an_upgrade_keeps_the_saved_show(old):
    piped = f"{FLAG.hex()}\n{HEART.hex()}\n"
    chip = Bench.blank(IMAGES[0])
    command(chip, "-m", "ledmat", "install", **old)
    assert chip.ask("HELLO", "BRIGHTNESS 100") == ["OK ledmat 1 1.0.0 5 5", "OK 100"]
    assert command(chip, "-q", "stream", stdin=piped) == ""
    assert [burst.picture for burst in chip.leds.bursts[-2:]] == [bytes(FLAG), bytes(HEART)]
    command(chip, "-q", "save")

    command(chip, "install")
    assert chip.ask("GET", "BRIGHTNESS", "STREAM") == [f"OK {HEART.hex()}", "OK 100", "OK"]
    chip.leds.bursts.clear()
    assert command(chip, "-m", "ledmat", "-q", "stream", stdin=piped, **old) == ""
    assert [burst.picture for burst in chip.leds.bursts] == [bytes(FLAG), bytes(HEART)]
