"""An OLED for the emulated I2C bus, as far as horizontal addressing goes."""

from rp2040py.peripherals.i2c import R_TX_EMPTY

ARGUMENTS = {0x21: 2, 0x22: 2} | dict.fromkeys((0x20, 0x81, 0x8D, 0xA8, 0xD3, 0xD5, 0xDA), 1)
I2C_FUNCTION = 3


class Ssd1306:
    def __init__(self, mcu, sda):
        """It answers only while `sda` and the next pin are the bus's only pins."""
        self.memory = bytearray(1024)
        self.commands = {}
        self._message = bytearray()
        self._bus = bus = mcu.i2c[1]

        def on_connect(address, _mode):
            pins = [n for n in (2, 3, 14, 15) if mcu.gpio[n].function_select == I2C_FUNCTION]
            bus.complete_connect(address == 0x3C and pins == [sda, sda + 1])
            # The chip empties its FIFO after a NACK and says so; rp2040py leaves that out.
            bus._set_interrupts(R_TX_EMPTY)

        bus.on_connect, bus.on_write_byte, bus.on_stop = on_connect, self._on_byte, self._on_stop

    def _on_byte(self, byte):
        self._message.append(byte)
        self._bus.complete_write(True)

    def _on_stop(self):
        message, self._message = self._message, bytearray()
        if message[:1] == b"\x40":
            (left, right), (top, bottom) = self.commands[0x21], self.commands[0x22]
            places = (128 * p + x for p in range(top, bottom + 1) for x in range(left, right + 1))
            for place, byte in zip(places, message[1:], strict=True):
                self.memory[place] = byte
        else:
            rest = iter(message[1:])
            for code in rest:
                self.commands[code] = [next(rest) for _n in range(ARGUMENTS.get(code, 0))]
        self._bus.complete_stop()

    @property
    def is_lit(self):
        commands = self.commands
        return 0xAF in commands and (commands[0x8D], commands[0x20]) == ([0x14], [0])
