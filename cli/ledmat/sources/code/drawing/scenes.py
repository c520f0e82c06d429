"""Pictures that a program draws statement by statement, or from lists of LEDs."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import chain, pairwise

from ledmat.i18n import _
from ledmat.model import WHITE
from ledmat.model.animation import DEFAULT_MS, MAX_MS
from ledmat.model.wiring import ORDERS
from ledmat.sources.code.drawing.marking import Source
from ledmat.sources.code.drawing.strip import Shot
from ledmat.sources.code.drawing.tracing import TOP_LEVEL, Trace
from ledmat.sources.code.picture import Order, Picture

Shapes = tuple[tuple[bool, ...], ...]
MANY_LEDS = 4  # fewer do not look like a picture that has to be accounted for


class Scenes:
    def __init__(self, traces: Sequence[Trace], wiring: Order) -> None:
        self._wiring = wiring
        self._by_list: dict[Source, dict[frozenset[int], Shot]] = defaultdict(dict)
        self._by_shapes: dict[Shapes, list[tuple[Trace, list[Shot]]]] = defaultdict(list)
        self.left_out: dict[str, int] = {}  # the line of each function that could not be followed
        plain: list[Shot] = []
        for trace in traces:
            plain = plain if trace.label else trace.shots
            self._add(trace, _beyond(trace.shots, plain) if trace.label else trace.shots)

    def _add(self, trace: Trace, shots: list[Shot]) -> None:
        own = [shot for shot in _as_seen(shots) if not self._is_of_a_literal(shot)]
        drawn = [shot for shot in own if not shot.is_plain]
        if not drawn:
            return
        lit = [at for at, shot in enumerate(own) if any(shot.shape)]
        if trace.is_whole and all(shot.is_sure for shot in drawn):
            self._keep(trace, own[lit[0] : lit[-1] + 1])
        elif max(sum(shot.shape) for shot in drawn) >= MANY_LEDS:
            self.left_out.setdefault(trace.function, trace.line or drawn[0].line)

    def _is_of_a_literal(self, shot: Shot) -> bool:
        """An array is a picture already. A list of LEDs becomes one here."""
        reads = [led.read.origin for led in shot.leds if led.is_lit and led.read]
        sources = {origin.literal for origin in reads}
        places = frozenset(origin.at for origin in reads)
        if any(source.is_art for source in sources):
            return True
        if any(source.literal.is_nameless for source in sources):  # as in show([1, 2, 3])
            return False
        if is_list := len(sources) == 1 and len(places) == sum(shot.shape) and shot.is_sure:
            frames = self._by_list[sources.pop()]
            frames[places] = _more_colored(frames.get(places, shot), shot)
        return is_list

    def _keep(self, trace: Trace, shots: list[Shot]) -> None:
        """A caller repeats what it calls, but a function with other colors is another picture."""
        alike = self._by_shapes[tuple(shot.shape for shot in shots)]
        is_own = not trace.label and trace.function != TOP_LEVEL and _is_colored(shots)
        differs = all(_is_colored(old) and _colors(old) != _colors(shots) for _by, old in alike)
        if not alike or (is_own and differs):
            alike.append((trace, shots))
        else:
            alike[0][1][:] = map(_more_colored, alike[0][1], shots)

    def pictures(self) -> Iterator[Picture]:
        for source, frames in self._by_list.items():
            shots = [frames[places] for places in sorted(frames, key=lambda p: (min(p), len(p)))]
            yield self._picture(shots, source.literal.names, source.literal.line)
        for trace, shots in chain(*self._by_shapes.values()):
            name = f"{trace.function}:{trace.label}" if trace.label else trace.function
            line = shots[0].line if trace.label or not trace.line else trace.line
            picture = self._picture(shots, (name, trace.function), line)
            picture.is_scene = True
            yield picture

    def _picture(self, shots: Sequence[Shot], names: tuple[str, ...], line: int) -> Picture:
        by_place = any(led.by_place for shot in shots for led in shot.leds)
        cells = ORDERS["chain" if by_place else "rows"]
        pixels = b"".join(bytes(shot.leds[at].color or WHITE) for shot in shots for at in cells)
        picture = Picture(pixels, names=names, line=line)
        picture.durations = [min(MAX_MS, round(shot.ms)) or DEFAULT_MS for shot in shots]
        if by_place:
            message = _("Line {line} is taken to have x run right and y run down.")
        else:
            picture.order = self._wiring
            message = _(
                "The LEDs are taken from line {line} on, by chain index. --order overrules it."
            )
        picture.order_remark = message.format(line=shots[0].line)
        return picture


def _colors(shots: Sequence[Shot]) -> list[object]:
    return [led.color for shot in shots for led in shot.leds]


def _is_colored(shots: Sequence[Shot]) -> bool:
    return None not in _colors(shots)


def _more_colored(old: Shot, new: Shot) -> Shot:
    """A caller may know the color and the duration that a function by itself does not."""
    best = old if _is_colored([old]) or not _is_colored([new]) else new
    return Shot(best.leds, old.line, old.is_sure, old.ms or new.ms)


def _beyond(shots: list[Shot], plain: list[Shot]) -> list[Shot]:
    """What one path shows, without the start and the end that the plain path has too."""
    for _end in range(2):
        same = 0
        while same < min(len(shots), len(plain)) and shots[same].shape == plain[same].shape:
            same += 1
        shots, plain = shots[same:][::-1], plain[same:][::-1]
    return shots


def _as_seen(shots: list[Shot]) -> list[Shot]:
    """Without writes that the next one covers at once: a wipe, or a write after each LED."""
    seen: list[Shot] = []
    for shot, after in pairwise([*shots, None]):
        assert shot
        if after and not shot.ms:
            changed = [
                old for old, new in zip(shot.leds, after.leds, strict=True) if old[0] != new[0]
            ]
            if not any(shot.shape) or (
                len(changed) <= 1 and not any(led.is_lit for led in changed)
            ):
                continue
        if seen and _colors(seen[-1:]) == _colors([shot]) and seen[-1].is_sure == shot.is_sure:
            seen[-1] = Shot(shot.leds, seen[-1].line, shot.is_sure, seen[-1].ms + shot.ms)
        else:
            seen.append(shot)
    return seen
