"""The ledmat firmware. Start reading at server.py; leds.py also works on its own."""

PROTOCOL = 1
VERSION = "1.1.0"
SIZE = 5
COUNT = SIZE * SIZE
FRAME_BYTES = 3 * COUNT

# Viper knows this name as a fast pointer to bytes. In CPython a memoryview does the same job.
ptr8 = memoryview


class Refused(Exception):
    """A command that changed nothing. Its one argument is "<code> <reason>"."""
