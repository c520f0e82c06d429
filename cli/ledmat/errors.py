"""What can go wrong. Every message gives the cause and, where there is one, the cure."""


class LedmatError(Exception):
    """Anything that ledmat refuses or fails to do."""


class InputError(LedmatError, ValueError):
    """A bad value or file. The board has not been changed."""


class BoardError(LedmatError):
    """Trouble with the board or its port."""


class AbsentError(BoardError):
    """The board is not there, or has gone. Waiting may help."""


class FirmwareError(BoardError):
    """The board does not run this firmware. Installing it may help."""


class RefusedError(BoardError):
    """The firmware answered ERR."""

    def __init__(self, message: str, code: str) -> None:
        super().__init__(message)
        self.code = code
