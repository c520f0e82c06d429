"""The buttons and the joystick. Presses are remembered from the first read on."""

from machine import ADC, Pin

from . import oled
from .clock import ticks_diff, ticks_ms

BOUNCE_MS = 20


class Button:
    def __init__(self, letter: str, number: int) -> None:
        self.letter = letter
        self.pin = Pin(number, Pin.IN, Pin.PULL_UP)
        self.presses = self.reported = 0
        self._down = not self.pin.value()
        self._edge_at: int | None = None
        # Hard, because queued soft callbacks see a burst of edges late, and hold up the player's.
        self.pin.irq(self._on_edge, Pin.IRQ_FALLING | Pin.IRQ_RISING, hard=True)

    def _on_edge(self, pin: Pin) -> None:
        # The pin may have bounced back already, so this goes by the state before the edge.
        now = ticks_ms()
        bounce = self._edge_at is not None and 0 <= ticks_diff(now, self._edge_at) < BOUNCE_MS
        if not (bounce or self._down):
            self.presses += 1
        self._down = not pin.value()
        self._edge_at = now


IS_V7 = oled.find()[1] == oled.V7_SDA
BUTTONS = [Button("a", 5), Button("b", 6), Button("j", 22)]
if IS_V7:  # GP10 is a buzzer on earlier boards
    BUTTONS.append(Button("c", 10))
X_AXIS, Y_AXIS = ADC(Pin(27)), ADC(Pin(26))


def report() -> str:
    held = pressed = ""
    for button in BUTTONS:
        if not button.pin.value():
            held += button.letter
        if button.reported != button.presses:
            button.reported = button.presses
            pressed += button.letter
    x, y = X_AXIS.read_u16(), Y_AXIS.read_u16()
    if IS_V7:  # its joystick is wired the other way round
        x, y = 65535 - x, 65535 - y
    return "%s %s %d %d" % (held or "-", pressed or "-", x, y)


def counts() -> str:
    presses = {button.letter: button.presses for button in BUTTONS}
    return " ".join(str(presses.get(letter, 0)) for letter in "abcj")
