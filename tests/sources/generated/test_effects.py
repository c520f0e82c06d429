import pytest

from ledmat import Animation, effect, text
from ledmat.sources.generated.effects import EFFECTS
from ledmat.sources.generated.patterns import meter
from tests.support.pictures import DARK, FLAG, HEART, picture
from tests.support.wiring import lit_chain_indexes


@pytest.mark.parametrize("name", EFFECTS)
def test_effects_are_pure_move_and_fit_on_the_board(name):
    assert effect(name, FLAG) == effect(name, FLAG)
    assert len(set(effect(name, color="red").frames)) > 1
    assert len(effect(name)) < 100


def test_blink_and_pulse_keep_any_picture():
    assert effect("blink", FLAG).frames[:2] == (FLAG, DARK)
    assert effect("blink", Animation([FLAG, HEART])).frames == (FLAG, HEART, DARK)
    frames = effect("pulse", FLAG).frames
    assert (frames[0], frames[len(frames) // 2], frames[-1]) == (FLAG, DARK, FLAG)


def test_fade_and_wipe_go_from_one_picture_to_another():
    fade = effect("fade", HEART, start=picture("B" * 25)).frames
    assert (fade[4][1, 4], fade[-1]) == ((51, 0, 204), HEART)
    assert effect("wipe", color="red", start=picture("B" * 25)).frames[1] == picture("RRBBB" * 5)


def test_the_lessons_fill():
    animation = effect("one-by-one")
    assert animation.durations[:4] + animation.durations[-1:] == (1000, 500, 333, 250, 40)
    assert [lit_chain_indexes(bytes(f)) for f in animation.frames] == [
        [*range(n + 1)] for n in range(25)
    ]


def test_cycle_and_countdown():
    assert effect("cycle").frames == tuple(picture(paint * 25) for paint in "RBGW")
    digits = [text(digit, fg="red").frames[0] for digit in "21"]
    assert effect("countdown", color="red", count=2) == Animation(
        [*digits, picture("R" * 25)], 1000
    )


def test_meter():
    assert (meter(0), meter(100, "blue")) == (DARK, picture("B" * 25))
    assert meter("28%") == picture("...../...../...../GG.../GGGGG")
    assert meter(2)[0, 0] == (0, 128, 0)
