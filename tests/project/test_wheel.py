"""The built wheel, in a clean virtual environment outside the checkout."""

import os
import subprocess
import sys
from pathlib import Path

from tests.support.painter import Painter, painting
from tests.support.pictures import HEART

ROOT = Path(__file__).parents[2]


def test_wheel_draws_and_installs_on_its_own(tmp_path, plug):
    def run(*words, **environment):
        return subprocess.check_output(words, env=os.environ | environment, text=True)

    run(sys.executable, "-m", "build", "--outdir", "dist", ROOT)  # by way of the sdist
    run(sys.executable, "-m", "venv", "clean")
    run("clean/bin/pip", "install", "--quiet", *tmp_path.glob("dist/*.whl"))
    home = run("clean/bin/python", "-c", "import ledmat; print(ledmat.__file__)")
    assert home.startswith(str(tmp_path))

    board = plug("repl")
    run("clean/bin/ledmat", "install", "-p", board.port)
    run("clean/bin/ledmat", "draw", "heart.png", "-p", board.port)
    assert board.frame == HEART
    assert run("clean/bin/ledmat", "text", "L").startswith("4  . W . . .")
    assert run("clean/bin/ledmat", "--help", LEDMAT_LANG="pt_BR").startswith("Uso:")
    with painting(program="clean/bin/ledmat") as (_process, address):
        for file in (ROOT / "cli/ledmat/paint/page").iterdir():
            assert Painter(address).request("GET", file.name).status == 200
