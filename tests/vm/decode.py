"""Turns a kernel trace back into what a display would show. It shares no code with the daemon.

An event is ("gpio", line, level), ("i2c", address, place in the message, byte) or
("spi", mode, Hz, byte). Times are left out: under emulation they mean nothing.
"""


class Controller:
    """An HD44780 in two-line mode, as far as a still picture needs it."""

    def __init__(self):
        self.ddram, self.cgram = bytearray(b"?" * 128), bytearray(64)
        self.memory, self.address, self.shift = self.ddram, 0, 0
        self.wide, self.two_lines, self.on, self.high = True, False, False, None

    def strobe(self, rs, lines):
        if self.wide:
            self.receive(rs, lines)
        elif self.high is None:
            self.high = lines & 0xF0
        else:
            byte, self.high = self.high | lines >> 4, None
            self.receive(rs, byte)

    def receive(self, rs, byte):
        if rs:
            self.memory[self.address] = byte
            self.address = (self.address + 1) % len(self.memory)
            if self.memory is self.ddram:
                self.address = {0x28: 0x40, 0x68: 0}.get(self.address, self.address)
        elif byte & 0x80:
            self.memory, self.address = self.ddram, byte & 0x7F
        elif byte & 0x40:
            self.memory, self.address = self.cgram, byte & 0x3F
        elif byte & 0x20:
            self.wide, self.two_lines = bool(byte & 0x10), bool(byte & 0x08)
        elif byte & 0x10:
            assert byte & 0x08, "only the display is expected to shift, not the cursor"
            self.shift += -1 if byte & 0x04 else 1
        elif byte & 0x08:
            self.on = bool(byte & 0x04)
        elif byte & 0x04:
            assert byte == 0x06, "only left-to-right entry is expected"
        elif byte:
            self.memory, self.address, self.shift = self.ddram, 0, 0
            if byte == 0x01:
                self.ddram[:] = b" " * 128

    def picture(self):
        """The rows of a 20x4 with ¤ for a glyph, and the dots of those glyphs."""
        assert self.on and self.two_lines
        rows = [[self.ddram[row % 2 * 0x40 + (row // 2 * 20 + col + self.shift) % 40] for col in range(20)]
                for row in range(4)]
        return (["".join("¤" if code < 16 else chr(code) for code in row).rstrip() for row in rows],
                [list(self.cgram[code % 8 * 8:][:8]) for row in rows for code in row if code < 16])


def of_kind(events, kind):
    return [event[1:] for event in events if event[0] == kind]


def parallel(states, pins):
    """From the successive states of a port, whose bits are wired as `pins` says."""
    controller, before = Controller(), 0

    def level(state, pin):
        return state >> pins[pin] & 1 if pin in pins else 0

    for state in states:
        if level(before, "e") and not level(state, "e") and not level(before, "rw"):
            controller.strobe(level(before, "rs"), sum(level(before, f"d{bit}") << bit for bit in range(8)))
        before = state
    return controller.picture()


def gpio(events, pins):
    states = [0]
    for line, level in of_kind(events, "gpio"):
        states.append(states[-1] & ~(1 << line) | level << line)
    return parallel(states, pins)


def pcf8574(events, address=0x27):
    return parallel([byte for to, _, byte in of_kind(events, "i2c") if to == address],
                    dict(rs=0, rw=1, e=2, d4=4, d5=5, d6=6, d7=7))


def i2c(events, address=0x3C):
    """The controller's own port. A control byte's top bit limits it to the one byte that follows."""
    controller, control = Controller(), None
    for to, place, byte in of_kind(events, "i2c"):
        assert to == address
        if place == 0 or control is None:
            control = byte
        else:
            controller.receive(control & 0x40, byte)
            control = None if control & 0x80 else control
    return controller.picture()


def spi(events, rs_line):
    controller, rs = Controller(), 0
    for kind, *values in events:
        if kind == "spi":
            controller.receive(rs, values[2])
        elif values[0] == rs_line:
            rs = values[1]
    return controller.picture()
