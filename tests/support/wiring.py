"""The board's wiring, written out so that no test takes it from the code under test."""

CHAIN = [
    *(24, 23, 22, 21, 20),
    *(15, 16, 17, 18, 19),
    *(14, 13, 12, 11, 10),
    *(5, 6, 7, 8, 9),
    *(4, 3, 2, 1, 0),
]
HEART = [2, 6, 8, 10, 14, 15, 17, 19, 21, 23]  # chain indexes of the lesson's heart


def as_seen(wire):
    """G, R, B bytes in chain order, as R, G, B bytes with the top row first."""
    return bytes(wire[3 * index + channel] for index in CHAIN for channel in (1, 0, 2))


def lit_chain_indexes(picture):
    return sorted(index for at, index in enumerate(CHAIN) if any(picture[3 * at : 3 * at + 3]))


def on_the_leds(chip):
    """What the stand-in chip last sent, as seen. Its DMA holds words of 0xGGRRBB00."""
    words = chip.dma.sent
    return as_seen(b"".join(words[at : at + 4][:0:-1] for at in range(0, len(words), 4)))
