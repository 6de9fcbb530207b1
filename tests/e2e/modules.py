"""Simulated serial modules, each on a pty with a thread for its firmware.

    with MatrixOrbital(home) as module:
        daemon = start(**module.config())
        assert module.shows("Hello") and not module.faults()
"""

import binascii
import os
import random
import select
import termios
import threading
import time
import tty

from harness import PATIENCE, wait_for

ESCAPE = 0xFE


def read(count):
    """Within a firmware: the next bytes."""
    data = b""
    for _ in range(count):
        data += bytes([(yield)])
    return data


class Glass:
    """What every simulated module offers a test. A subclass supplies code_at(), glyphs and power_on()."""

    moved = {}  # the ASCII characters that its ROM has elsewhere

    def __init__(self, size):
        self.size = size
        self.cols, self.rows = map(int, size.split("x"))
        self.lock = threading.RLock()
        self.errors, self.received, self.eeprom_writes = [], 0, 0

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.close()

    def faults(self):
        return self.errors

    def cell(self, row, col):
        """A ROM code, a glyph's eight rows, or None where the glass is dark."""
        with self.lock:
            code = self.code_at(row, col)
            return tuple(dots & 0x1F for dots in self.glyphs[code * 8:][:8]) if code in range(8) else code

    def lines(self):
        """The glass, with codes as Latin-1, ¤ for a glyph and ░ where it is dark."""
        def letter(cell):
            return "░" if cell is None else "¤" if isinstance(cell, tuple) else chr(cell)

        with self.lock:
            return ["".join(letter(self.cell(row, col)) for col in range(self.cols)) for row in range(self.rows)]

    def shows(self, *lines, seconds=PATIENCE):
        wanted = [line.ljust(self.cols) for line in [*lines, *[""] * (self.rows - len(lines))]]
        return wait_for(lambda: self.lines() == wanted, seconds)

    def matches(self, snapshot):
        def cell_matches(cell, letter, dots):
            if isinstance(cell, tuple):
                return list(cell) == dots
            return cell == self.moved.get(letter, ord(letter)) if letter.isascii() else cell not in (None, ord(" "))

        return all(cell_matches(self.cell(row, col), letter, snapshot["dots"][row][col])
                   for row, line in enumerate(snapshot["glass"]) for col, letter in enumerate(line))

    def scribble(self):
        with self.lock:
            self.memory[:] = b"#" * len(self.memory)
            self.glyphs[:] = b"\x15" * len(self.glyphs)

    def replug(self):
        self.unplug()
        self.plug_in()

    def mishaps(self):
        return [self.scribble, self.power_on, self.replug]


class Module(Glass):
    """`device` is a link to its pty. While `mute`, it ignores all that it is sent."""

    def __init__(self, home, size, baud):
        super().__init__(size)
        self.device, self.baud, self.mute, self.thread = home / f"tty-{self.controller}", baud, False, None
        self.deaf_until = 0
        self.plug_in()

    def config(self, **display):
        """Daemon's keywords for this module. Keywords change [display]; None leaves a key out."""
        usual = dict(bus="serial", controller=self.controller, device=self.device, size=self.size, heal="off",
                     max_fps=1000)
        return dict(display={key: value for key, value in (usual | display).items() if value is not None})

    def plug_in(self):
        self.master, self.slave = os.openpty()
        tty.setraw(self.slave)
        self.stop_reader, self.stop_writer = os.pipe()
        self.power_on()
        self.thread = threading.Thread(target=self.serve, daemon=True)
        self.thread.start()
        self.device.symlink_to(os.ttyname(self.slave))

    def unplug(self):
        if self.thread:
            self.device.unlink()
            os.close(self.stop_writer)
            self.thread.join()
            for fd in self.master, self.slave, self.stop_reader:
                os.close(fd)
        self.thread = None

    close = unplug

    def power_on(self):
        with self.lock:
            self.glyphs = bytearray(random.Random(1).randbytes(64))
            self.reset()
            self.running = self.firmware()
            next(self.running)

    def serve(self):
        while self.stop_reader not in select.select([self.master, self.stop_reader], [], [])[0]:
            with self.lock:
                data = os.read(self.master, 4096)
                self.received += len(data)
                listening = not self.mute and time.monotonic() > self.deaf_until
                if listening and termios.tcgetattr(self.slave)[5] == getattr(termios, f"B{self.baud}"):
                    for byte in data:
                        self.running.send(byte)

    def say(self, data):
        os.write(self.master, data)


class MatrixOrbital(Module):
    """An LK204-7T-1U. `settings` has the parameters of each command that sets something."""

    controller = "matrix-orbital"
    KEYS = dict(Up=b"B", Down=b"H", Left=b"D", Right=b"C", Enter=b"E")
    NEVER = b"\x33\x34\x39\x40\xc1\xc2\xc3"
    # Each code's setting, and either its value or the number of its parameters.
    SWITCHES = {0x41: ("keys", True), 0x4F: ("keys", False), 0x43: ("wrap", True), 0x44: ("wrap", False),
                0x4A: ("underline", True), 0x4B: ("underline", False), 0x53: ("blink", True), 0x54: ("blink", False),
                0x51: ("scroll", True), 0x52: ("scroll", False), 0x46: ("lit", False)}
    LEVELS = {0x42: ("lit", 1), 0x50: ("contrast", 1), 0x91: ("contrast", 1), 0x99: ("brightness", 1),
              0x98: ("brightness", 1), 0x56: ("output", 1), 0x57: ("output", 1)}
    model = b"\x2b"

    def __init__(self, home, size="20x4", baud=19200):
        self.saved = dict(keys=True, wrap=False, scroll=True, underline=False, blink=False, lit=True, brightness=(255,))
        super().__init__(home, size, baud)

    def reset(self):
        self.memory, self.at = bytearray(b"*" * self.cols * self.rows), 0
        self.settings, self.remember = dict(self.saved), False

    lit = property(lambda self: bool(self.settings["lit"]))
    cursor = property(lambda self: divmod(self.at, self.cols) if self.settings["underline"] else None)

    def code_at(self, row, col):
        return self.memory[row * self.cols + col]

    def firmware(self):
        while True:
            byte = yield
            if byte == ESCAPE:
                yield from self.command((yield))
            else:
                self.put(byte)

    def put(self, code):
        self.memory[self.at] = code
        self.at += 1
        if self.at == len(self.memory) and self.settings["scroll"]:
            self.memory[:] = self.memory[self.cols:].ljust(len(self.memory))
            self.at -= self.cols
        elif self.at % self.cols == 0 and not self.settings["wrap"] and self.rows == 4:
            self.at = {1: 2, 2: 3, 3: 1, 4: 0}[self.at // self.cols] * self.cols
        self.at %= len(self.memory)

    def command(self, code):
        if code in self.SWITCHES:
            self.set(code, *self.SWITCHES[code])
        elif code in self.LEVELS:
            name, count = self.LEVELS[code]
            self.set(code, name, tuple((yield from read(count))))
        elif code == 0x47:
            col, row = yield from read(2)
            if 1 <= col <= self.cols and 1 <= row <= self.rows:
                self.at = (row - 1) * self.cols + col - 1
            else:
                self.errors.append(f"a move to {col},{row}")
        elif code == 0x4E:
            slot = (yield) % 8
            self.glyphs[slot * 8:slot * 8 + 8] = yield from read(8)
        elif code == 0x58:
            self.memory[:], self.at = b" " * len(self.memory), 0
        elif code in self.NEVER:
            self.errors.append(f"forbidden command {code:#x}")
        else:
            yield from self.own_command(code)

    def own_command(self, code):
        if code == 0x93:
            self.remember = bool((yield))
        elif code in (0x35, 0x36, 0x37):
            self.say({0x35: b"\0\0", 0x36: b"\x10", 0x37: self.model}[code])
        else:
            self.errors.append(f"unknown command {code:#x}")

    def set(self, code, name, value):
        if self.saves(code, name, value):
            self.eeprom_writes += 1
            self.saved[name] = value
        self.settings[name] = value

    def saves(self, code, name, value):
        return self.remember or code in (0x91, 0x98)

    def press(self, key):
        self.say(self.KEYS[key])

    def lcdd_driver(self):
        return (f"MtxOrb\n[MtxOrb]\nDevice={self.device}\nSize={self.size}\nType=lkd\nSpeed={self.baud}\n"
                + "".join(f"KeyMap_{letter.decode()}={key}\n" for key, letter in self.KEYS.items()))


class Adafruit(MatrixOrbital):
    """The USB and serial backpack, which is deaf for a while after a brown_out()."""

    controller, KEYS = "adafruit-serial", {}
    LEVELS = MatrixOrbital.LEVELS | {0xD0: ("color", 3), 0xD1: ("size", 2)}

    def __init__(self, home, size="16x2", baud=9600):
        super().__init__(home, size, baud)

    def brown_out(self):
        with self.lock:
            self.deaf_until = time.monotonic() + 1.3
            self.power_on()
            self.say(b"Adafruit LCD backpack\r\n")

    def put(self, code):
        if code in b"\b\n\r":
            self.errors.append(f"control character {code:#x}")
        super().put(code)

    def own_command(self, code):
        """It ignores what it lacks, and so prints any parameters."""
        yield from ()

    def set(self, code, name, value):
        super().set(code, name, value)
        self.settings["wrap"] = True
        if name in ("brightness", "color"):
            self.settings["lit"] = True
        if name in ("underline", "blink") and not value:
            self.settings |= dict(underline=False, blink=False)

    def saves(self, code, name, value):
        if name in ("brightness", "color", "size"):
            return value != self.saved.get(name)
        return name in ("scroll", "contrast")


def packet(kind, data=b""):
    """CRC-16/X-25 is the library's CCITT with all bits in reverse order."""
    def reverse(value, bits):
        return int(f"{value:0{bits}b}"[::-1], 2)

    body = bytes([kind, len(data), *data])
    crc = binascii.crc_hqx(bytes(reverse(byte, 8) for byte in body), 0xFFFF)
    return body + (reverse(crc, 16) ^ 0xFFFF).to_bytes(2, "little")


class Crystalfontz(Module):
    """`old` is a 633 that can write only whole rows. It sends `noise` before each reply, and drops `losses` packets."""

    controller = "crystalfontz"
    KEYS = dict(Up=1, Down=2, Left=3, Right=4, Enter=5, Escape=6)
    MODELS = {533: ("16x2", 19200), 633: ("16x2", 19200), 631: ("20x2", 115200), 635: ("20x4", 115200)}

    def __init__(self, home, model=635, old=False):
        self.model, self.old, self.noise, self.losses = model, old, b"", 0
        if model in (631, 635):
            self.moved = dict(zip("$@[\\]^_{|}~", b"\xa2\xa0\xfa\xfb\xfc\x1d\xc4\xfd\xfe\xff\xce"))
        if model == 631:
            self.KEYS = dict(Up=13, Enter=14, Down=15, Escape=16)
        super().__init__(home, *self.MODELS[model])

    def reset(self):
        self.memory = bytearray(b"*" * self.cols * self.rows)
        self.settings = {11: b"\0\0", 12: b"\0", 14: b"\x64"}

    lit = property(lambda self: self.settings[14][0] > 0)
    cursor = property(lambda self: tuple(self.settings[11][::-1]) if self.settings[12][0] else None)
    code_at = MatrixOrbital.code_at

    def firmware(self):
        pending = b""
        while True:
            pending += bytes([(yield)])
            while len(pending) >= 2 and (pending[1] > 22 or len(pending) >= pending[1] + 4):
                whole = packet(pending[0], pending[2:2 + pending[1]])
                if pending.startswith(whole):
                    self.answer(pending[0], whole[2:-2])
                    pending = pending[len(whole):]
                else:
                    self.errors.append("a broken packet")
                    pending = pending[1:]

    def answer(self, code, data):
        if self.losses:
            self.losses -= 1
            return
        reply = self.command(code, data)
        self.say(self.noise + (packet(0xC0 + code) if reply is None else packet(0x40 + code, reply)))

    def command(self, code, data):
        """The reply's data, or None for a refusal."""
        if code in (2, 4, 5, 28, 29, 33) or code == 34 and data[0] < 5:
            self.errors.append(f"forbidden command {code}")
        elif code in (0, 1):
            return f"CFA{self.model}:h1.1,v1.6".encode() if code else data
        elif code == 6:
            self.memory[:] = b" " * len(self.memory)
        elif code in (7, 8) and self.cols == len(data) == 16:
            self.memory[(code - 7) * 16:(code - 6) * 16] = data
        elif code == 9 and len(data) == 9:
            self.glyphs[data[0] * 8:data[0] * 8 + 8] = data[1:]
        elif code == 31 and not self.old:
            col, row, *text = data
            if row >= self.rows or col + len(text) > self.cols:
                self.errors.append("text beyond the glass")
            else:
                self.memory[row * self.cols + col:row * self.cols + col + len(text)] = text
        elif code in (11, 12, 13, 14, 21, 23, 34):
            self.settings[code] = data
        else:
            return None
        return b""

    def press(self, key):
        with self.lock:
            self.say(packet(0x80, [self.KEYS[key]]) + packet(0x80, [self.KEYS[key] + (4 if self.model == 631 else 6)]))

    def lcdd_driver(self):
        return f"CFontzPacket\n[CFontzPacket]\nDevice={self.device}\nModel={self.model}\n"


class Controller:
    """An HD44780 that is given whole bytes."""

    def __init__(self):
        self.memory, self.glyphs = bytearray(b" " * 128), bytearray(b"\x0a" * 64)
        self.target, self.address, self.shift = self.memory, 0, 0
        self.function, self.control = 0x20, 0x08

    def instruct(self, code):
        if code & 0xC0:
            self.target = self.memory if code & 0x80 else self.glyphs
            self.address = code % len(self.target)
        elif code & 0x20:
            self.function = code
        elif code & 0x18 == 0x18:
            self.shift += -1 if code & 4 else 1
        elif code & 0x18 == 0x08:
            self.control = code
        elif code in (1, 2, 3):
            self.target, self.address, self.shift = self.memory, 0, 0
            if code == 1:
                self.memory[:] = b" " * 128

    def write(self, byte):
        self.target[self.address] = byte
        self.address = (self.address + 1) % len(self.target)
        if self.target is self.memory:
            self.address = {0x28: 0x40, 0x68: 0}.get(self.address, self.address)

    def visible(self, line, position):
        if self.function & 8 and self.control & 4:
            return self.memory[0x40 * line + (position + self.shift) % 40]
        return None


class Serializer(Module):
    controller, KEYS, lit = "lcdserializer", {}, None

    def __init__(self, home, size="20x4", baud=9600):
        super().__init__(home, size, baud)

    def reset(self):
        self.chip = Controller()
        self.memory, self.glyphs = self.chip.memory, self.chip.glyphs

    @property
    def cursor(self):
        line, position = divmod(self.chip.address, 0x40)
        return (line + position // self.cols * 2, position % self.cols) if self.chip.control & 2 else None

    def code_at(self, row, col):
        if self.size == "16x1":
            return self.chip.visible(*divmod(col, 8))
        return self.chip.visible(row % 2, row // 2 * self.cols + col)

    def firmware(self):
        while True:
            byte = yield
            if byte == ESCAPE:
                self.instruct((yield))
            else:
                self.chip.write(byte)

    def instruct(self, code):
        self.chip.instruct(code)

    def lcdd_driver(self):
        return (f"hd44780\n[hd44780]\nConnectionType={self.controller}\nDevice={self.device}\nSize={self.size}\n"
                + "".join(f"Keypad=yes\nKeyMatrix_4_{n}={key}\n" for n, key in enumerate(self.KEYS, 1)))


class Ezio(Serializer):
    controller = "ezio"
    MODELS = {300: (0xBF, dict(Enter=0xBB, Up=0xBE, Down=0xBD, Escape=0xB7)),
              100: (0x4F, dict(Enter=0x4B, Up=0x4D, Down=0x47, Escape=0x4E))}

    def __init__(self, home, model=300):
        self.idle, self.KEYS = self.MODELS[model]
        self.coming = []
        super().__init__(home, "16x2", 2400)

    def instruct(self, code):
        if code & 0xF0 == 0x30:
            self.errors.append("8-bit mode")
        elif code == 0x06:
            self.say(bytes([0xFD, self.coming.pop(0) if self.coming else self.idle]))
        else:
            self.chip.instruct(code)

    def press(self, key):
        """The key is down for two polls."""
        self.coming += [self.KEYS[key], self.KEYS[key], self.idle]
