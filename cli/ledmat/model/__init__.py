"""Immutable values with no I/O."""

from ledmat.model.animation import Animation
from ledmat.model.color import BLACK, WHITE, Color, ColorLike
from ledmat.model.frame import COUNT, PLACES, SIZE, Frame

__all__ = [
    "BLACK",
    "COUNT",
    "PLACES",
    "SIZE",
    "WHITE",
    "Animation",
    "Color",
    "ColorLike",
    "Frame",
]
