"""OLED controllers as their datasheets describe them. Each takes bytes, and says what is to be seen."""

import random
from collections import Counter


class PixelChip:
    """An SSD1306, SSD1309 or SH1106 on a glass of 128 columns, wired as the usual modules are."""

    SHARED = {0x81: 1, 0xA8: 1, 0xD3: 1, 0xD5: 1, 0xD9: 1, 0xDA: 1, 0xDB: 1} | dict.fromkeys(
        [*range(0x20), *range(0x40, 0x80), 0xA0, 0xA1, *range(0xA4, 0xA8), 0xAE, 0xAF, *range(0xB0, 0xB8),
         0xC0, 0xC8, 0xE3], 0)
    SOLOMON = SHARED | {0x20: 1, 0x21: 2, 0x22: 2, 0x26: 6, 0x2E: 0}
    # The commands of each chip, and how many parameters they take.
    COMMANDS = dict(ssd1306=SOLOMON | {0x8D: 1}, ssd1309=SOLOMON | {0xFD: 1, 0x26: 7},
                    sh1106=SHARED | {0xAD: 1} | dict.fromkeys(range(0x30, 0x34), 0))

    def __init__(self, name, height=64):
        self.name, self.height = name, height
        self.width = 132 if name == "sh1106" else 128
        self.faults, self.blackouts = Counter(), 0
        self.power_on()

    def power_on(self):
        noise = random.Random(1)
        self.ram = [bytearray(noise.randbytes(self.width)) for _ in range(8)]
        self.pending, self.page, self.column = [], 0, 0
        self.columns, self.pages = (0, 127), (0, 7)
        self.on = self.inverted = self.all_lit = self.mirrored = self.upside_down = False
        self.paged, self.supplied = True, self.name != "ssd1306"
        self.rows, self.offset, self.start, self.com_pins, self.contrast = 64, 0, 0, 0x12, 0x7F

    def receive(self, is_data, value, time=0):
        if is_data:
            return self.store(value)
        self.pending.append(value)
        parameters = self.COMMANDS[self.name].get(self.pending[0])
        if parameters is None:
            self.faults[f"unknown command {self.pending.pop():02x}"] += 1
        elif len(self.pending) > parameters:
            command, self.pending = self.pending, []
            self.run(*command)

    def store(self, value):
        # RAM is kept by segment, so a change of direction moves only what is written afterwards.
        if self.column < self.width:
            self.ram[self.page][self.column if self.mirrored else self.width - 1 - self.column] = value
        self.column += 1
        if not self.paged and self.column > self.columns[1]:
            self.column = self.columns[0]
            self.page = self.pages[0] if self.page == self.pages[1] else self.page + 1

    def run(self, command, first=0, second=0, *_):
        if command < 0x20 or command >> 4 == 0xB or command in (0x21, 0x22):
            self.move(command, first, second)
        elif command >> 6 == 1:
            self.start = command & 63
        elif command in (0xAE, 0xAF):
            self.blackouts += self.on and command == 0xAE
            self.on = command == 0xAF
        else:
            vars(self).update({
                0x20: dict(paged=first & 3 == 2), 0x81: dict(contrast=first),
                0x8D: dict(supplied=first & 4), 0xAD: dict(supplied=first & 1),
                0xA0: dict(mirrored=False), 0xA1: dict(mirrored=True),
                0xA4: dict(all_lit=False), 0xA5: dict(all_lit=True),
                0xA6: dict(inverted=False), 0xA7: dict(inverted=True),
                0xC0: dict(upside_down=False), 0xC8: dict(upside_down=True),
                0xA8: dict(rows=first % 64 + 1), 0xD3: dict(offset=first % 64), 0xDA: dict(com_pins=first),
            }.get(command, {}))

    def move(self, command, first, second):
        if self.paged == (command in (0x21, 0x22)):
            self.faults["a position for the other addressing mode"] += 1
        elif command == 0x21:
            self.column, self.columns = first, (first, second)
        elif command == 0x22:
            self.page, self.pages = first, (first, second)
        elif command >= 0xB0:
            self.page = command & 7
        elif command >= 0x10:
            self.column = self.column & 0x0F | (command & 0x0F) << 4
        else:
            self.column = self.column & 0xF0 | command

    def pixels(self):
        """Rows of # and ., as seen on a module that stands upright after A1 C8. None if they are scrambled."""
        if not (self.on and self.supplied):
            return ["." * 128] * self.height
        if self.rows != self.height or self.com_pins != (0x12 if self.height == 64 else 0x02):
            return None
        margin = (self.width - 128) // 2

        def row(y):
            page, bit = divmod((y + self.start + self.offset) % 64, 8)
            return "".join(".#"[self.all_lit or (byte >> bit & 1) ^ self.inverted]
                           for byte in self.ram[page][margin:margin + 128])

        return [row(y) for y in range(self.height)][::1 if self.upside_down else -1]


class CharacterChip:
    """What the US2066 and the WS0010 share with the HD44780. Times are in nanoseconds."""

    CLEAR_TIME = 0

    def __init__(self):
        self.faults, self.blackouts, self.clears, self.shifts = Counter(), 0, 0, 0
        self.power_on()

    def power_on(self):
        self.ddram, self.cgram = bytearray(b"?" * 128), bytearray(b"\x15" * 64)
        self.address = self.shift = self.busy_until = 0
        self.in_cgram = self.on = self.underline = self.blink = False
        self.step = 1

    def execute(self, is_data, value, time):
        if time and time < self.busy_until:
            self.faults["busy"] += 1
        elif is_data:
            self.store(value)
        elif value in (1, 2, 3):
            self.go_home(value == 1, time)
        else:
            self.instruct(value)

    def store(self, value):
        memory = self.cgram if self.in_cgram else self.ddram
        if not self.in_cgram and not self.is_known(self.address):
            self.faults["a write past the end of a row"] += 1
        memory[self.address % len(memory)] = value
        self.address = (self.address + self.step) % len(memory)

    def is_known(self, address):
        return address % 64 < 40

    def go_home(self, clear, time):
        if clear:
            self.ddram[:] = b" " * 128
            self.clears += 1
        self.address = self.shift = 0
        self.in_cgram, self.busy_until = False, time + self.CLEAR_TIME

    def instruct(self, value):
        if value >= 0x40:
            self.in_cgram = value < 0x80
            self.address = value & (0x3F if self.in_cgram else 0x7F)
        elif value >> 3 == 3:
            self.shift += -1 if value & 4 else 1
            self.shifts += 1
        elif value >> 3 == 1:
            self.blackouts += self.on and not value & 4
            self.on, self.underline, self.blink = bool(value & 4), bool(value & 2), bool(value & 1)
        elif value >> 2 == 1:
            self.step = 1 if value & 2 else -1

    def cell_at(self, address):
        """A ROM code, or a glyph's eight rows."""
        code = self.ddram[(address + self.shift) % 128]
        return code if code >= 8 else tuple(dots & 31 for dots in self.cgram[code * 8:][:8])


class Us2066(CharacterChip):
    CLEAR_TIME = 1_520_000
    PANEL_COMMANDS = 0x81, 0xD5, 0xD9, 0xDA, 0xDB, 0xDC

    def power_on(self):
        super().power_on()
        self.extended = self.panel_set = self.four_rows = self.two_rows = False
        self.pending, self.direction = None, 6
        self.registers = {0x71: 0x5C, 0x72: 0, 0x81: 0x7F, 0xDA: 0x10}

    def receive(self, is_data, value, time=0):
        pending, self.pending = self.pending, None
        if pending and bool(is_data) != self.panel_set:
            self.registers[pending] = value
        elif is_data or not (self.extended or value >> 5 == 1):
            self.execute(is_data, value, time)
        elif value in (0x78, 0x79):
            self.panel_set = value == 0x79
        elif value in (self.PANEL_COMMANDS if self.panel_set else (0x71, 0x72)):
            self.pending = value
        elif self.panel_set:
            self.faults[f"unknown command {value:02x}"] += 1
        elif value >> 5 == 1:
            self.extended, self.two_rows = bool(value & 2), bool(value & 8)
        elif value >> 3 == 1:
            self.four_rows = bool(value & 1)
        elif value >> 2 == 1:
            self.direction = value
        else:
            self.faults[f"unknown command {value:02x}"] += 1

    def is_known(self, address):
        return address % 32 < 20 if self.four_rows else super().is_known(address)

    def address_of(self, row, col, size):
        """None where the glass is not driven."""
        if self.on and self.two_rows and self.four_rows == (size[1] == 4):
            return row * (0x20 if self.four_rows else 0x40) + col


class Ws0010(CharacterChip):
    CLEAR_TIME = 6_200_000

    def power_on(self):
        super().power_on()
        self.eight_bit, self.high_nibble, self.zeros = True, None, 0
        self.two_rows = self.graphics = self.powered = False
        self.font, self.graphics_ram, self.x, self.y = 0, [bytearray(100), bytearray(100)], 0, 0

    def receive(self, is_data, lines, time=0):
        """One pulse of the enable line. `lines` are D7 to D0."""
        self.zeros = 0 if is_data or lines >> 4 else self.zeros + 1
        if self.zeros >= 5:
            self.eight_bit, self.high_nibble = True, None
        elif self.eight_bit:
            self.execute(is_data, lines, time)
        elif self.high_nibble is None:
            self.high_nibble = lines & 0xF0
        else:
            value, self.high_nibble = self.high_nibble | lines >> 4, None
            self.execute(is_data, value, time)

    def store(self, value):
        if not self.graphics:
            return super().store(value)
        self.graphics_ram[self.y][self.x % 100] = value
        self.x += 1

    def instruct(self, value):
        if value >> 5 == 1:
            self.eight_bit, self.two_rows, self.font = bool(value & 0x10), bool(value & 8), value & 3
        elif value & 0xF3 == 0x13:
            self.graphics, self.powered = bool(value & 8), bool(value & 4)
        elif self.graphics and value >= 0x80:
            self.x = value & 0x7F
        elif self.graphics and value >= 0x40:
            self.y = value & 1
        else:
            super().instruct(value)

    def address_of(self, row, col, size):
        if self.on and self.powered and self.two_rows and not self.graphics:
            return row % 2 * 0x40 + row // 2 * size[0] + col
