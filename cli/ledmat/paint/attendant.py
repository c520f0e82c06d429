"""The page's way to the board. A thread does the talking, so a busy board holds up no stroke.

A real port is closed when nothing has happened for a moment. It is opened to look only when there
is a sign of change: another ledmat has had its turn, or something was plugged or unplugged.
"""

from __future__ import annotations

import os
import threading
import time
from collections.abc import Callable
from concurrent.futures import Future
from contextlib import suppress
from queue import Empty, SimpleQueue
from typing import Any, NamedTuple, TypeVar

from ledmat.board.usb import discovery, turns
from ledmat.errors import (
    AbsentError,
    BoardError,
    FirmwareError,
    InputError,
    LedmatError,
    RefusedError,
)
from ledmat.i18n import _
from ledmat.matrix import Matrix, connect
from ledmat.model import Animation, Frame

LOOK_SECONDS = 0.04
SHARED_LOOK_SECONDS = 0.2  # while another command is running, which each look pauses
IDLE_SECONDS = 1
RETRY_SECONDS = 2
UNWATCHED_SECONDS = 2
MOST_REPLAYED = 150  # frames of a loop, which are read in one turn
T = TypeVar("T")


class Sight(NamedTuple):
    """What the board was last seen to hold. A loop is replayed here while the port is closed."""

    frame: Frame = Frame()
    loop: Animation | None = None
    loop_began: float = 0
    is_on: bool = True

    def now(self) -> Frame:
        if self.loop:
            left = 1000 * (time.monotonic() - self.loop_began) % sum(self.loop.durations)
            for frame, ms in self.loop:
                if (left := left - ms) < 0:
                    return frame
        return self.frame


class Attendant:
    def __init__(self, port: str, timeout: float) -> None:
        self.name = port  # of the board that was last opened
        self.sight = Sight()
        self.trouble: LedmatError | None = None
        self._port, self._timeout = port, timeout
        self._matrix: Matrix | None = None
        self._jobs = SimpleQueue[tuple[Callable[[Matrix], Any], Future[Any]] | None]()
        self._wanted: tuple[int, Frame | Animation] = (0, Frame())  # it may be wanted again
        self._shown = self._tried = 0
        self._used_at = self._looked_at = self._watched_at = -float("inf")
        self._listed_at = self._shared_at = -float("inf")
        self._boards: list[discovery.UsbBoard] = []
        self._signs: object = None
        self._is_closed = False
        with suppress(BoardError):  # it is told on the page
            self._locate()
        self._thread = threading.Thread(target=self._attend, daemon=True)
        self._thread.start()

    @property
    def is_virtual(self) -> bool:
        return self.name.lower() == "virtual"

    @property
    def holds_port(self) -> bool:
        return self._matrix is not None

    def watch(self) -> Sight:
        self._watched_at = time.monotonic()
        return self.sight

    def show(self, picture: Frame | Animation) -> None:
        """Returns at once. Only the newest picture waits for a board that is away."""
        self._wanted = self._wanted[0] + 1, picture
        self._jobs.put(None)

    def do(self, action: Callable[[Matrix], T]) -> T:
        self._jobs.put((action, result := Future[T]()))
        return result.result()

    def close(self) -> None:
        self._is_closed = True
        self._jobs.put(None)
        self._thread.join(IDLE_SECONDS)

    def _attend(self) -> None:
        while not self._is_closed:
            job = None
            with suppress(Empty):
                job = self._jobs.get(timeout=LOOK_SECONDS)
            try:
                self._step(job)
            except Exception as error:
                if job and not job[1].done():
                    job[1].set_exception(error)
                if isinstance(error, BoardError) and not isinstance(error, RefusedError):
                    self._fail(error)
        self._release()

    def _step(self, job: tuple[Callable[[Matrix], Any], Future[Any]] | None) -> None:
        now = time.monotonic()
        number, picture = self._wanted
        if not (job or number != self._tried or self._is_due(now)):
            if self._matrix and not self.is_virtual and now > self._used_at + IDLE_SECONDS:
                self._rest(self._matrix)
            return
        self._tried = number
        matrix = self._matrix or self._open()
        if number != self._shown:
            with suppress(InputError, RefusedError):  # more frames than the board holds
                matrix.draw(picture, loop=True)
            self._shown, self._used_at = number, time.monotonic()
        if job:
            self._used_at = time.monotonic()
            job[1].set_result(job[0](matrix))
        self._looked_at = time.monotonic()
        if self._jobs.empty():
            self.sight = Sight(matrix.frame(), is_on=matrix.is_on())
        self.trouble = None
        if not self.is_virtual and self._looked_at > self._used_at + IDLE_SECONDS:
            self._rest(matrix)

    def _is_due(self, now: float) -> bool:
        """Whether to look, although nothing was asked for."""
        if now > self._watched_at + UNWATCHED_SECONDS:
            return False
        if self.is_virtual:
            if self._port.lower() == "auto" and self._plugged_in():
                self._release()
            return True
        if turns.is_taken(self.name) and not self._matrix:
            self._shared_at = now
            return now > self._looked_at + SHARED_LOOK_SECONDS
        if self._matrix:
            return now < self._used_at + IDLE_SECONDS
        # Greeting a student's program again and again would fill its input.
        is_hopeful = self.trouble and not isinstance(self.trouble, FirmwareError)
        is_time = now > self._looked_at + RETRY_SECONDS
        has_changed = self._signs != self._present_signs()
        return (has_changed and now > self._looked_at + 2 * LOOK_SECONDS) or bool(
            is_hopeful and is_time
        )

    def _plugged_in(self) -> list[discovery.UsbBoard]:
        if time.monotonic() > self._listed_at + IDLE_SECONDS:
            self._boards, self._listed_at = discovery.find_boards(), time.monotonic()
        return self._boards

    def _present_signs(self) -> object:
        return turns.last_ended(self.name), os.path.exists(self.name), self._plugged_in()

    def _locate(self) -> None:
        """Once `auto` has met a real board, an unplug does not turn it into the virtual one."""
        if self._port.lower() != "virtual":
            self.name = "usb" if self.name.lower() in ("auto", "virtual") else self.name
            try:
                board = discovery.choose(self._port)
            except BoardError:
                self._port = "usb" if self._port.lower() == "auto" else self._port
                raise
            self.name = board.port if board else "virtual"
            if board and self._port.lower() == "auto":
                self._port = f"id:{board.serial_number}" if board.serial_number else "usb"

    def _open(self) -> Matrix:
        self._locate()
        self._matrix = connect(self.name, timeout=self._timeout)
        return self._matrix

    def _rest(self, matrix: Matrix) -> None:
        status = matrix.status()
        self.sight = Sight(matrix.frame(), is_on=matrix.is_on())
        is_passing = status.state != "still" and status.laps > 0
        is_wanted_soon = time.monotonic() < self._shared_at + 2 * SHARED_LOOK_SECONDS
        if status.laps == 0 and status.frames <= MOST_REPLAYED and not is_wanted_soon:
            began, loop = time.monotonic(), matrix.animation()
            began -= sum(loop.durations[: status.position]) / 1000
            self.sight = self.sight._replace(loop=loop, loop_began=began)
        self._release()
        if is_passing or is_wanted_soon:
            self._signs = None

    def _fail(self, error: BoardError) -> None:
        if isinstance(error, AbsentError):
            error = AbsentError(_("The board is unplugged. Plug it in; your painting is kept."))
        self.trouble, self._looked_at = error, time.monotonic()
        self._release()

    def _release(self) -> None:
        matrix, self._matrix = self._matrix, None
        if matrix:
            matrix.close()
        if not self.is_virtual:
            self._signs = self._present_signs()
