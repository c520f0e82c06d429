"""Plays frames from a timer, while commands are still answered."""

from . import FRAME_BYTES
from .clock import Alarm, ticks_add, ticks_diff, ticks_ms
from .display import Display

MAX_FRAMES = 1024
ROW_BYTES = 2 + FRAME_BYTES  # milliseconds (high byte first), then the picture
REST_MS = 4  # the least time that commands get between two frames


def duration(row: bytearray) -> int:
    return row[0] << 8 | row[1]


class Show:
    """A table of frames, and how far it has been played."""

    def __init__(self, rows: "list[bytearray]", laps: int) -> None:
        self.rows = rows  # not one big buffer, which a fragmented heap may have no room for
        self.laps = laps  # still to play, this one included; 0 is for ever
        self.index = 0
        self.due = 0  # the tick at which the present frame ends
        self._lap_ms = sum(duration(row) for row in rows)

    def picture(self) -> bytearray:
        return self.rows[self.index][2:]

    def advance(self, now: int) -> bool:
        """Move on to the frame that belongs to `now`. False once the show is over."""
        missed = max(0, ticks_diff(now, self.due)) // self._lap_ms
        if self.laps:
            missed = min(missed, self.laps - 1)
            self.laps -= missed
        self.due = ticks_add(self.due, missed * self._lap_ms)
        while ticks_diff(now, self.due) >= 0:
            if self.index == len(self.rows) - 1:
                if self.laps == 1:
                    return False
                self.laps = max(0, self.laps - 1)
            self.index = (self.index + 1) % len(self.rows)
            # Counted from when the last frame was due, not from now, so lateness never adds up.
            self.due = ticks_add(self.due, duration(self.rows[self.index]))
        return True


class Player:
    def __init__(self, display: Display) -> None:
        self.show: Show | None = None
        self.notice: Show | None = None  # plays over the show, which waits
        self.covered = b""  # the picture under the notice
        self._display = display
        self._alarm = Alarm(self._tick)

    def play(self, show: Show) -> None:
        self._alarm.disarm()
        self.show, self.notice = show, None
        self._start(show)

    def notify(self, notice: Show) -> None:
        self._alarm.disarm()
        self.covered, self.notice = self.picture(), notice
        self._start(notice)

    def dismiss(self) -> None:
        self._alarm.disarm()
        notice, self.notice = self.notice, None
        if not notice:
            self.resume()
        elif self.show:
            self._start(self.show)
        else:
            self._display.show(self.covered)

    def stop(self) -> None:
        self._alarm.disarm()
        self.show = None
        self.dismiss()

    def picture(self) -> bytes:
        """The present picture, leaving out a notice."""
        return self.covered if self.notice else bytes(self._display.pixels)

    def resume(self) -> None:
        show = self.notice or self.show
        if show:
            self._alarm.arm(max(REST_MS, ticks_diff(show.due, ticks_ms())))

    def _start(self, show: Show) -> None:
        show.due = ticks_add(ticks_ms(), duration(show.rows[show.index]))
        self._display.show(show.picture())
        self.resume()

    def _tick(self) -> None:
        show = self.notice or self.show
        if show and show.advance(ticks_ms()):
            self._display.show(show.picture())
            self.resume()
        elif self.notice:
            self.dismiss()
        elif show:
            self._display.show(show.picture())
            self.stop()
