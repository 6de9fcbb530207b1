"""The models of oled_models.py, wired to the stand-in. Each can be a row of test_every_driver.py."""

import struct

import oled_models
from harness import wait_for
from standin import Bench

RECORD = struct.Struct("3q")
RESET_LINE = 24


class Tapped:
    """`chip` is the model, once it has been given all that the daemon has sent."""

    def __init__(self, home, model, controller, wiring, size, pins=None, **bench):
        self.bench, self.model, self.controller = Bench(home, **dict(khz=400) | bench), model, controller
        self.panel = self.bench.attach(wiring, size, pins)
        self.panel.model.controller = -1
        self.bench.put("tap")
        self.tap = open(self.bench.folder / "tap", "rb", buffering=0)
        self.unread = b""

    def close(self):
        self.tap.close()

    @property
    def chip(self):
        self.unread += self.tap.read()
        whole = len(self.unread) // RECORD.size * RECORD.size
        for record in RECORD.iter_unpack(self.unread[:whole]):
            self.model.receive(*record)
        self.unread = self.unread[whole:]
        return self.model

    def config(self, **display):
        return self.panel.config(**dict(controller=self.controller) | display)

    def faults(self):
        return dict(self.chip.faults) | self.panel.faults()

    def shows(self, client):
        client.do("sync")
        return wait_for(lambda: self.matches(client.do("snapshot", dots=True)))

    def power_on(self):
        self.chip.power_on()

    def inject(self, *commands):
        for command in commands:
            self.chip.receive(False, command)

    def break_off(self):
        self.panel.module.break_after = 5


def pixels_of(snapshot, height=64, left=0, top=0, scale=(1, 1)):
    """What a pixel OLED should show for a snapshot without a cursor."""
    def row(cells, gaps, y):
        dots = "".join(f"{cell[y]:05b}{gap >> y & 1}" for cell, gap in zip(cells, gaps))
        return ("." * left + "".join(".#"[int(dot)] * scale[0] for dot in dots)).ljust(128, ".")

    rows = [row(cells, gaps, y) for cells, gaps in zip(snapshot["dots"], snapshot["gaps"])
            for y in range(8) for _ in range(scale[1])]
    return (["." * 128] * top + rows + ["." * 128] * height)[:height]


class PixelOled(Tapped):
    """On SPI, the stand-in's backlight pin serves to watch the reset line."""

    def __init__(self, home, controller="ssd1306", wiring="i2c", height=64, **bench):
        pins = dict(rs=25, backlight=RESET_LINE) if wiring == "spi" else {}
        super().__init__(home, oled_models.PixelChip(controller, height), controller, wiring, "21x8", pins, **bench)

    def config(self, **display):
        config = super().config(**dict(size=None, pixels=f"128x{self.model.height}") | display)
        if self.panel.wiring == "spi":
            config["pins"] = dict(rs=25, reset=RESET_LINE)
        return config

    def matches(self, snapshot):
        return self.chip.pixels() == pixels_of(snapshot, self.model.height)

    def mishaps(self):
        def scribble():
            for page in self.chip.ram:
                page[40:50] = b"\x55" * 10

        return [self.power_on, scribble, self.break_off,
                lambda: self.inject(0xA7, 0xC0, 0xA0, 0x47, 0xD3, 9, 0xA8, 20, 0x81)]


class CharacterOled(Tapped):
    def __init__(self, home, controller="us2066", wiring="i2c", size="20x4", pins=None):
        model = dict(us2066=oled_models.Us2066, ws0010=oled_models.Ws0010)[controller]()
        super().__init__(home, model, controller, wiring, size, pins)

    def cell(self, row, col):
        address = self.model.address_of(row, col, (self.panel.cols, self.panel.rows))
        return None if address is None else self.model.cell_at(address)

    def matches(self, snapshot):
        def cell_matches(cell, letter, dots):
            if isinstance(cell, tuple):
                return list(cell) == dots
            return cell == ord(letter) if letter.isascii() and letter.isalnum() or letter == " " else (
                cell not in (None, ord(" "), ord("?")))

        return self.chip and all(cell_matches(self.cell(row, col), letter, snapshot["dots"][row][col])
                                 for row, line in enumerate(snapshot["glass"]) for col, letter in enumerate(line))

    def mishaps(self):
        def scribble():
            self.chip.ddram[:] = b"?" * 128
            self.chip.cgram[:] = b"\x15" * 64
            self.chip.shift = 3

        strays = (0x2A, 0x79, 0x81) if self.controller == "us2066" else (0x10, 0xB0, 0x40)
        return [self.power_on, scribble, self.break_off, lambda: self.inject(*strays)]
