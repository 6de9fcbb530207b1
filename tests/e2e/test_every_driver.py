"""One property of every driver: after any frames and faults, the glass equals the frame.

A row of DISPLAYS makes a simulated display in a folder. That display supplies:

    config(**display)   Daemon's keywords for it
    matches(snapshot)   whether it shows that snapshot's `glass` and `dots`
    mishaps()           a list of functions, each of which does it some passing harm
    faults()            the rules of its protocol that the daemon has broken
    close()             optional
"""

import random

import pytest

from harness import wait_for
from lcd2usb import Lcd2usb
from lcdproc import LCDd, lcdd_conf_for
from modules import Adafruit, Crystalfontz, Ezio, MatrixOrbital, Serializer
from oleds import CharacterOled, PixelOled
from standin import Bench

ROUNDS = 3
WORDS = "cpu 42% eth0 up 21.5°C Größe żółć Привет [ok] a_b $5 {x} ~/tmp →".split()


class Hd44780:
    def __init__(self, home, *args):
        self.panel = Bench(home, khz=400).attach(*args)
        self.config, self.faults = self.panel.config, self.panel.faults

    def matches(self, snapshot):
        def cell_matches(cell, letter, dots):
            if isinstance(cell, tuple):
                return list(cell) == dots
            return cell == ord(letter) if letter.isascii() else cell not in (None, ord(" "))

        return all(cell_matches(self.panel.cell(row, col), letter, snapshot["dots"][row][col])
                   for row, line in enumerate(snapshot["glass"]) for col, letter in enumerate(line))

    def mishaps(self):
        def scribble():
            self.panel.model.ddram[:] = b"#" * 128
            self.panel.model.cgram[:] = b"\x15" * 64

        return [scribble, self.panel.power_on, lambda: setattr(self.panel.model, "shift", 3)]


class ThroughLCDd:
    """LCDd does not heal its display, so the only mishap is its own restart."""

    def __init__(self, home):
        self.module = MatrixOrbital(home)
        self.lcdd = LCDd(home, self.module, lcdd_conf_for(self.module))
        self.matches, self.faults = self.module.matches, self.module.faults

    def config(self, **display):
        return dict(display=dict(bus="lcdd", device=f"127.0.0.1:{self.lcdd.port}", **display))

    def mishaps(self):
        def restart():
            self.lcdd.stop()
            self.module.replug()
            self.lcdd.start()

        return [restart]

    def close(self):
        self.lcdd.stop()
        self.module.close()


DISPLAYS = {
    "hd44780 on pcf8574": lambda home: Hd44780(home, "pcf8574", "20x4"),
    "rw1063 on spi": lambda home: Hd44780(home, "spi", "16x2"),
    "ssd1306 on i2c": PixelOled,
    "ssd1309 on spi": lambda home: PixelOled(home, "ssd1309", "spi"),
    "sh1106 on i2c": lambda home: PixelOled(home, "sh1106"),
    "us2066": CharacterOled,
    "ws0010 on pcf8574": lambda home: CharacterOled(home, "ws0010", "pcf8574", "20x4"),
    "matrix-orbital": MatrixOrbital,
    "adafruit-serial": Adafruit,
    "crystalfontz": Crystalfontz,
    "ezio": Ezio,
    "lcdserializer": Serializer,
    "lcd2usb": Lcd2usb,
    "lcdd": ThroughLCDd,
}


def random_screen(rng, cols, rows):
    def text(row):
        return dict(type="text", row=row, height=1, text=" ".join(rng.choices(WORDS, k=cols))[:rng.randint(1, cols)])

    def bar(row):
        return dict(type="bar", row=row, height=1, value=rng.randint(0, 100))

    def glyph(row):
        return dict(type="text", row=row, col=rng.randrange(cols), height=1, text=[{"glyph": "own"}])

    return dict(widgets=[rng.choice((text, text, bar, glyph))(row) for row in range(rows)],
                glyphs=dict(own=[rng.randrange(32) for _ in range(8)]))


@pytest.fixture(params=DISPLAYS)
def display(request, home):
    made = DISPLAYS[request.param](home)
    yield made
    if hasattr(made, "close"):
        made.close()


def test_the_glass_ends_up_equal_to_the_frame(display, start):
    client, rng = start(**display.config(heal="200ms")).client(), random.Random(1)
    info = client.do("info")

    def draw():
        client.do("screen", name="test", **random_screen(rng, info["cols"], info["rows"]))
        client.ask("sync")  # which fails during an outage

    def settles():
        return wait_for(lambda: display.matches(client.do("snapshot", dots=True)))

    for _ in range(ROUNDS):
        draw()
        assert settles()
    assert not display.faults()

    # Each mishap alone under a still picture, and then several among frames.
    for mishap in display.mishaps():
        mishap()
        assert settles(), mishap
    for _ in range(ROUNDS):
        for step in rng.choices([draw, draw, *display.mishaps()], k=5):
            step()
        assert settles()
