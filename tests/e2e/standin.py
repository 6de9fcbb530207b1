"""Simulated I2C, SPI and GPIO devices with modules wired to them: the Python side of tests/standin.

    panel = Bench(home).attach("pcf8574", "20x4")
    daemon = start(**panel.config(heal="1s"))
    assert panel.shows("Hello") and not panel.faults()
"""

import ctypes
import functools
import mmap
import os
import subprocess
import tempfile
import time
from ctypes import c_bool, c_int, c_int64, c_uint8
from errno import EREMOTEIO
from pathlib import Path

from harness import BUILD, PATIENCE, wait_for

LIBRARY = BUILD / "standin.so"
WIRINGS = "virtual pcf8574 mcp23008 mcp23017 gpio i2c spi".split()
CONTROLLERS = "hd44780 ks0066 s6a0069 rw1063 aip31068 st7032".split()
PINS = "d0 d1 d2 d3 d4 d5 d6 d7 rs rw e e2 backlight backlight2 backlight3".split()
I2C_MAJOR, GPIO_MAJOR, CHIP_LINES = 4000, 4002, 54

# What adapters can do, as I2C_FUNC_* bits.
WORD_SMBUS = 0x007F0000  # AMD's piix4
BLOCK_SMBUS = WORD_SMBUS | 0x0C000000  # Intel's i801
PLAIN_I2C = BLOCK_SMBUS | 1

BACKPACK = dict(rs=0, rw=1, e=2, backlight=3, d4=4, d5=5, d6=6, d7=7)
GPIO_4 = dict(rs=25, e=24, d4=23, d5=17, d6=18, d7=22, backlight=4)
GPIO_8 = GPIO_4 | dict(d0=5, d1=6, d2=12, d3=13)
USUAL_PINS = dict(
    pcf8574=BACKPACK, gpio=GPIO_4, i2c={}, spi=dict(rs=25),
    mcp23008=dict(rs=1, e=2, d4=3, d5=4, d6=5, d7=6, backlight=7),
    mcp23017=dict(rs=15, rw=14, e=13, d4=12, d5=11, d6=10, d7=9, backlight=6, backlight2=7, backlight3=8))
USUAL_ADDRESSES = dict(pcf8574=0x27, mcp23008=0x20, mcp23017=0x20, i2c=0x3C)

# In nanoseconds: command, data, Clear; then the enable's cycle, pulse and set-up.
SLOWEST_HD44780 = (53_000, 53_000, 2_160_000, 1000, 450, 100)
RW1063 = (18_500, 18_500, 760_000, 0, 0, 0)

STRIPES = (21, 10, 21, 10, 21, 10, 21, 0)


def members(kind, names):
    return [(name, kind) for name in names.split()]


class Model(ctypes.Structure):
    _fields_ = [
        ("ddram", c_uint8 * 128), ("cgram", c_uint8 * 64), *members(c_uint8, "address shift"),
        *members(c_bool, "in_cgram increment auto_shift display_on underline blink"),
        *members(c_bool, "eight_bit two_lines tall half"), *members(c_uint8, "latch resets"),
        *members(c_bool, "extended booster follower"), ("contrast", c_uint8),
        ("controller", c_int), ("timing", c_int64 * 6),
        *members(c_int64, "busy_until violations commands writes glyph_writes clears shifts")]


class Module(ctypes.Structure):
    _fields_ = [
        *members(c_int64, "wiring address"), ("pins", c_int64 * len(PINS)),
        *members(c_int64, "unplugged break_after stuck_busy bad_edges clashes changed_at first_change"),
        *members(c_int64, "light_changes blackouts reads bytes_received levels selected_at data_at"),
        ("rose_at", c_int64 * 2), *members(c_int64, "answer latch pointer keys"),
        ("registers", c_uint8 * 16 * 2), ("models", Model * 2)]


class State(ctypes.Structure):
    _fields_ = [
        *members(c_int64, "khz functions longest_message no_answer driver_address open_error"),
        *members(c_int64, "outputs high pulled_up grounded powered"), ("label", ctypes.c_char * 32),
        *members(c_int64, "calls messages bits"), ("modules", Module * 2)]


@functools.cache
def library():
    if not LIBRARY.exists():
        subprocess.run(["make", "-s", "-C", BUILD, LIBRARY.name], check=True)
    loaded = ctypes.CDLL(str(LIBRARY))
    assert loaded.bench_size() == ctypes.sizeof(State), "standin.py and standin.h disagree"
    return loaded


class Bench:
    """A host with /dev/i2c-1, /dev/spidev0.0 and /dev/gpiochip0. Keywords set members of `state`."""

    def __init__(self, home, **state):
        self.folder = Path(tempfile.mkdtemp(dir=home))
        self.put("bench", bytes(ctypes.sizeof(State)))
        with open(self.folder / "bench", "r+b") as file:
            self.state = State.from_buffer(mmap.mmap(file.fileno(), 0))
        defaults = dict(khz=100, functions=PLAIN_I2C, no_answer=EREMOTEIO, label=b"pinctrl-rp1")
        for name, value in (defaults | state).items():
            setattr(self.state, name, value)
        for name in "i2c-1", "spidev0.0", "lines":
            self.put(name)
        for line in range(CHIP_LINES):
            os.mkfifo(self.folder / f"edges-{line}")
        self.add_chip(0)
        library()
        # The sanitizer would rather be loaded first, but works as well behind us.
        self.env = dict(LD_PRELOAD=str(LIBRARY), LCDMUX_STANDIN=str(self.folder),
                        ASAN_OPTIONS=os.environ.get("ASAN_OPTIONS", "") + ":verify_asan_link_order=0")

    def put(self, name, content=b""):
        (self.folder / name).parent.mkdir(parents=True, exist_ok=True)
        (self.folder / name).write_bytes(content)

    def remove(self, device):
        (self.folder / device).unlink()

    def add_chip(self, number):
        self.put(f"sys/bus/gpio/devices/gpiochip{number}/dev", f"{GPIO_MAJOR}:{number}\n".encode())
        self.put(f"gpiochip{number}")

    def describe_in_device_tree(self):
        self.put(f"sys/dev/char/{I2C_MAJOR}:1/device/of_node/clock-frequency",
                 (self.state.khz * 1000).to_bytes(4, "big"))

    def attach(self, *args, **options):
        """Wires up a Panel. The second one can only be on I2C."""
        return Panel(self, next(each for each in self.state.modules if not each.wiring), *args, **options)

    def switch(self, line, closed, to="grounded"):
        """Closes or opens a button between a line and the ground, or the supply ("powered")."""
        setattr(self.state, to, getattr(self.state, to) & ~(1 << line) | closed << line)
        self.signal(line, b"e")

    def signal(self, line, news):
        pipe = os.open(self.folder / f"edges-{line}", os.O_RDWR)
        os.write(pipe, news)
        os.close(pipe)

    def counts(self):
        return dict(calls=self.state.calls, messages=self.state.messages, bits=self.state.bits)


class Panel:
    """A module that has just been switched on. `module` and `model` are open to fault injection."""

    def __init__(self, bench, module, wiring="pcf8574", size="20x4", pins=None, address=None,
                 controller=None, timing=None, linear=False):
        self.bench, self.module, self.model = bench, module, module.models[0]
        self.wiring, self.size, self.linear = wiring, size, linear
        self.cols, self.rows = map(int, size.split("x"))
        self.pins = USUAL_PINS[wiring] if pins is None else pins
        self.controller = controller or ("rw1063" if wiring in ("i2c", "spi") else "hd44780")
        module.wiring = WIRINGS.index(wiring)
        module.address = address or USUAL_ADDRESSES.get(wiring, 0)
        module.pins[:] = [self.pins.get(name, -1) for name in PINS]
        for model in module.models:
            model.controller = CONTROLLERS.index(self.controller)
            model.timing[:] = timing or (RW1063 if self.controller == "rw1063" else SLOWEST_HD44780)
        self.power_on()

    def config(self, **display):
        """Daemon's keywords for this panel. Keywords change [display]; None leaves a key out."""
        usual = dict(bus=self.wiring, size=self.size, controller=self.controller, heal="off", max_fps=1000,
                     linear="yes" if self.linear else None)
        if self.module.address:
            usual |= dict(address=hex(self.module.address), bus_khz=self.bench.state.khz)
        display = {key: value for key, value in (usual | display).items() if value is not None}
        return dict(env=self.bench.env, display=display, pins=dict(self.pins))

    def power_on(self):
        library().module_power_on(ctypes.byref(self.module), c_int64(time.monotonic_ns()))

    def unplug(self):
        self.module.unplugged = True

    def plug_in(self):
        self.power_on()
        self.module.unplugged = False

    def place(self, row, col):
        """The controller, line and position behind a cell."""
        if self.cols * self.rows > 80:
            return row // 2, row % 2, col
        if self.size == "16x1" and not self.linear:
            return 0, col // 8, col % 8
        return 0, row % 2, row // 2 * self.cols + col

    def cell(self, row, col):
        """A ROM code, a glyph's eight rows, or None where the glass is not driven."""
        chip, line, position = self.place(row, col)
        code = library().module_visible(ctypes.byref(self.module), chip, line, position)
        if 0 <= code < 16:
            return tuple(dots & 0x1F for dots in self.module.models[chip].cgram[code % 8 * 8:][:8])
        return None if code < 0 else code

    def lines(self):
        """The glass, with codes as Latin-1, ¤ for a glyph and ░ where it is not driven."""
        def letter(cell):
            return "░" if cell is None else "¤" if isinstance(cell, tuple) else chr(cell)

        return ["".join(letter(self.cell(row, col)) for col in range(self.cols)) for row in range(self.rows)]

    def shows(self, *lines, seconds=PATIENCE):
        """Waits for these rows, with spaces after and below them."""
        wanted = [line.ljust(self.cols) for line in [*lines, *[""] * (self.rows - len(lines))]]
        return wait_for(lambda: self.lines() == wanted, seconds)

    def level(self, pin):
        return self.module.levels >> PINS.index(pin) & 1

    def total(self, counter):
        """One of the model's counters, over both controllers."""
        return sum(getattr(model, counter) for model in self.module.models)

    def faults(self):
        found = dict(violations=self.total("violations"), bad_edges=self.module.bad_edges,
                     clashes=self.module.clashes)
        return {name: count for name, count in found.items() if count}


def show(client, *lines, **members):
    """Sends a screen, and waits until the daemon says that it is on the glass."""
    client.do("screen", name="test", lines=lines, **members)
    client.do("sync")


def draws(daemon, panel):
    """Whether pictures that differ in every cell, then nearly none, then a glyph, all come out right."""
    letters = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789"
    client = daemon.client()
    for step in 1, 7:
        lines = ["".join(letters[(step * (row * panel.cols + col) + step) % len(letters)]
                         for col in range(panel.cols)) for row in range(panel.rows)]
        show(client, *lines)
        assert panel.shows(*lines), panel.lines()
    show(client, ["x", {"glyph": "stripes"}], glyphs={"stripes": STRIPES})
    return panel.shows("x¤") and panel.cell(0, 1) == STRIPES
