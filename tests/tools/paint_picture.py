"""Takes the screenshots of `ledmat paint` for the READMEs: python -m tests.tools.paint_picture"""

import io
import os
import tempfile
from pathlib import Path

from PIL import Image

import ledmat
from tests.support.painter import LAPTOP, Painter, cell, chromium, painting

DOCS = Path(__file__).parents[2] / "docs"
PICTURES = {"en": ("paint.png", "Hello!"), "pt_BR": ("paint.pt-BR.png", "Olá!")}


def screenshot(browser, greeting):
    with painting() as (_process, address), ledmat.connect() as matrix:
        matrix.oled("ledmat", "", greeting)
        Painter(address).do("gallery", name="fireworks")
        Painter(address).do("select", index=4)
        page = browser.new_page(viewport=LAPTOP)
        page.goto(address)
        page.locator("#palette button").nth(4).click()
        cell(page, 2, 2).click()
        page.wait_for_timeout(500)
        return Image.open(io.BytesIO(page.screenshot()))


def main():
    with chromium() as browser:
        for language, (name, greeting) in PICTURES.items():
            with tempfile.TemporaryDirectory() as home:
                os.environ.update(LEDMAT_HOME=home, LEDMAT_LANG=language, LEDMAT_PORT="virtual")
                screenshot(browser, greeting).save(DOCS / name, optimize=True)


if __name__ == "__main__":
    main()
