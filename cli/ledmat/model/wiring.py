"""How the LEDs are wired, for exported code, students' arrays and the lessons."""

from ledmat.model.frame import COUNT, PLACES, SIZE

PIN = 7
CHANNEL_MA = 20  # what one channel draws at 255


def chain_index(x: int, y: int) -> int:
    """The chain starts at the bottom right and snakes upwards."""
    return y * SIZE + (x if y % 2 else SIZE - 1 - x)


CHAIN = tuple(sorted(PLACES, key=lambda xy: chain_index(*xy)))
# For each LED in reading order, its position in a flat list of that order.
ORDERS = {
    "rows": tuple(range(COUNT)),
    "chain": tuple(chain_index(x, y) for x, y in PLACES),
    "reversed": tuple(COUNT - 1 - chain_index(x, y) for x, y in PLACES),
}


def reversed_bits(byte: int) -> int:
    return int(f"{byte:08b}"[::-1], 2)
