"""The buttons and the joystick. Presses are remembered from the first read on."""

from machine import ADC, Pin

from . import oled
from .clock import ticks_diff, ticks_ms

BOUNCE_MS = 20


class Button:
    def __init__(self, letter: str, number: int) -> None:
        self.letter = letter
        self.pin = Pin(number, Pin.IN, Pin.PULL_UP)
        self.pressed = False
        self._down = not self.pin.value()
        self._edge_at: int | None = None
        self.pin.irq(self._on_edge, Pin.IRQ_FALLING | Pin.IRQ_RISING)

    def _on_edge(self, pin: Pin) -> None:
        # This may run after a short press is over, so it goes by the state before the edge.
        now = ticks_ms()
        bounce = self._edge_at is not None and 0 <= ticks_diff(now, self._edge_at) < BOUNCE_MS
        if not (bounce or self._down):
            self.pressed = True
        self._down, self._edge_at = not pin.value(), now


BUTTONS = [Button("a", 5), Button("b", 6), Button("j", 22)]
# GP10 is a buzzer before v7, so it gets a pull-up only where the OLED's pins show a v7.
if oled.find()[1] == oled.V7_SDA:
    BUTTONS.append(Button("c", 10))
X_AXIS, Y_AXIS = ADC(Pin(27)), ADC(Pin(26))


def report() -> str:
    held = pressed = ""
    for button in BUTTONS:
        if not button.pin.value():
            held += button.letter
        if button.pressed:
            button.pressed = False
            pressed += button.letter
    return "%s %s %d %d" % (held or "-", pressed or "-", X_AXIS.read_u16(), Y_AXIS.read_u16())
