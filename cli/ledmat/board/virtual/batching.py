"""Passing on a stream in batches, without holding a line back for later ones."""

from collections.abc import Callable, Iterable
from concurrent.futures import ThreadPoolExecutor
from queue import Queue

BACKLOG = 256


def in_batches(lines: Iterable[str], send: Callable[[list[str]], None]) -> None:
    """A thread gives `send` whatever has gathered since its last call."""
    waiting: Queue[str | None] = Queue(BACKLOG)
    failures: list[Exception] = []

    def drain() -> None:
        batch: list[str | None] = []
        while None not in batch:
            batch = [waiting.get()]
            batch += [waiting.get() for _line in range(waiting.qsize())]
            try:
                send([line for line in batch if line is not None])
            except Exception as error:  # keep draining, or the reader would block on a full queue
                failures.append(error)

    with ThreadPoolExecutor(1) as pool:
        pool.submit(drain)
        try:
            for line in lines:
                waiting.put(line)
                if failures:
                    break
        finally:
            waiting.put(None)
    if failures:
        raise failures[0]
