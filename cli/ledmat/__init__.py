"""Drive the 5x5 LED matrix of a BitDogLab.

With no board plugged in, this draws on a virtual one:

    import ledmat

    with ledmat.connect() as matrix:
        matrix.draw("heart.png")
        matrix.pixel(2, 2, ledmat.Color.percent(100, 0, 0))
"""

from importlib import import_module
from typing import TYPE_CHECKING

__version__ = "1.0.0"

if TYPE_CHECKING:
    from ledmat.api import connect, install, uninstall
    from ledmat.board.matrix import Matrix
    from ledmat.board.ports import find_boards
    from ledmat.errors import BoardError, InputError, LedmatError
    from ledmat.model import Animation, Color, Frame
    from ledmat.model.comparison import compare
    from ledmat.outputs.formats import export
    from ledmat.sources.effects import effect
    from ledmat.sources.loading import load
    from ledmat.sources.text import text

# Each name is imported when it is first used, so that small commands start quickly.
_HOMES = {
    "Animation": "model",
    "BoardError": "errors",
    "Color": "model",
    "Frame": "model",
    "InputError": "errors",
    "LedmatError": "errors",
    "Matrix": "board.matrix",
    "compare": "model.comparison",
    "connect": "api",
    "effect": "sources.effects",
    "export": "outputs.formats",
    "find_boards": "board.ports",
    "install": "api",
    "load": "sources.loading",
    "text": "sources.text",
    "uninstall": "api",
}

__all__ = [
    "Animation",
    "BoardError",
    "Color",
    "Frame",
    "InputError",
    "LedmatError",
    "Matrix",
    "compare",
    "connect",
    "effect",
    "export",
    "find_boards",
    "install",
    "load",
    "text",
    "uninstall",
]

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        if name not in _HOMES:
            raise AttributeError(f"module 'ledmat' has no attribute {name!r}")
        return getattr(import_module(f"ledmat.{_HOMES[name]}"), name)

    def __dir__() -> list[str]:
        return __all__
