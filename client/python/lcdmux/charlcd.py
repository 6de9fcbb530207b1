"""CharLCD: the interface of RPLCD 1.4's class of that name, on a shared display."""

from __future__ import annotations

import re
import sys
import time
import unicodedata
from pathlib import Path
from typing import Any, NamedTuple, Sequence

from .controller import GLYPHS, RAW, Controller
from .mirror import mirror_for

# RPLCD's arguments, in the order of its two constructors.
I2C_ARGUMENTS = ("i2c_expander address expander_params port cols rows dotsize charmap auto_linebreaks "
                 "backlight_enabled").split()
GPIO_ARGUMENTS = ("numbering_mode pin_rs pin_rw pin_e pins_data pin_backlight backlight_mode backlight_enabled "
                  "cols rows dotsize charmap auto_linebreaks compat_mode").split()

# In seconds. A script does not say when a picture is finished, so a pause in its writing has to.
PAUSE = 0.002
PAUSE_IN_REWRITE = 0.08  # while cells that clear() erased have not been written again
REWRITE_TIME = 0.25  # after which they are taken to be blank for good

# A real bus is all that paces a script that loops without sleeping. This stands in for it.
CALL_TIME = 0.001
BURST_TIME = 0.5

CURSOR_MODES = {"hide": (False, False), "line": (True, False), "blink": (False, True)}  # underline, blink
TEXT_STEPS = {"left": 1, "right": -1}
SHIFT_MODES = {"cursor": False, "display": True}
LINE_ENDS_OR_CHARACTER = re.compile(r"\r\n|\n\r|.", re.S)


class Size(NamedTuple):
    rows: int
    cols: int
    dotsize: int


class CharLCD:
    """Takes the arguments of RPLCD's I2C or GPIO class, and ignores those about the wiring and the ROM.

    It draws on one kept screen, whose `name` is by default made from the script's folder and file.
    `connect` is the daemon's address, as for Display.
    """

    def __init__(self, *args: Any, name: str | None = None, connect: str | None = None, **keywords: Any) -> None:
        options = bind_arguments(args, keywords)
        self.lcd = Size(options.get("rows", 4), options.get("cols", 20), options.get("dotsize", 8))
        if self.lcd.rows < 1 or self.lcd.cols < 1:
            raise ValueError(f"a display cannot be {self.lcd.cols}x{self.lcd.rows}")
        self.auto_linebreaks: bool = options.get("auto_linebreaks", True)
        self._backlight = "auto" if options.get("backlight_enabled", True) else "off"
        self._chip = Controller(self.lcd.cols, self.lcd.rows)
        self._row = self._col = 0
        self._just_wrapped = False
        self._busy_until = 0.0
        self._mirror = mirror_for(name or script_name(), connect)
        # Any cell may hold something from the script's last run.
        self._erased = {self._chip.address_of(row, col) for row in range(self.lcd.rows) for col in range(self.lcd.cols)}
        self._erased_at = time.monotonic()
        self._changed()

    def __enter__(self) -> CharLCD:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self, clear: bool = False) -> None:
        """Returns once the daemon has all that was written. A script that ends without it loses nothing."""
        if clear:
            self.clear()
        self._mirror.close()

    def write_string(self, value: str) -> None:
        r"""Writes at the cursor. \n moves down, \r to the row's start, and \x00 to \x07 are create_char()'s."""
        for piece in LINE_ENDS_OR_CHARACTER.findall(unicodedata.normalize("NFC", "".join(value))):
            if len(piece) == 2 and self._just_wrapped:
                continue  # the line has been broken already
            for char in piece:
                self._write_character(char)
        self._changed()

    def write(self, value: int) -> None:
        """Writes one of the controller's own codes."""
        code = value & 0xFF
        if self._chip.cgram_address is not None:
            self._chip.put_dots(self._chip.cgram_address, code)
        elif code < 2 * GLYPHS:
            self._put(chr(code % GLYPHS))
        elif 0x20 <= code <= 0x7D and code != 0x5C:  # the same in every ROM
            self._put(chr(code))
        else:
            self._put(chr(RAW + code))
        self._changed()

    def command(self, value: int) -> None:
        """Carries out an HD44780 instruction."""
        if value == 0x01:
            self.clear()
        else:
            self._chip.execute(value)
            self._changed()

    def cr(self) -> None:
        self.write_string("\r")

    def lf(self) -> None:
        self.write_string("\n")

    def crlf(self) -> None:
        self.write_string("\r\n")

    def clear(self) -> None:
        """Blanks the display and homes the cursor. The old text stays in view until a prompt rewrite replaces it."""
        written = {address for address, char in enumerate(self._chip.memory) if char != " "}
        if written:
            self._mirror.commit()
            self._erased, self._erased_at = written, time.monotonic()
        self._chip.clear()
        self.home()

    def home(self) -> None:
        """Homes the cursor, and undoes any shift."""
        self._chip.home()
        self._move(0, 0)
        self._changed()

    def shift_display(self, amount: int) -> None:
        """To the right, or to the left if `amount` is negative."""
        self._chip.shift -= amount
        self._changed()

    def create_char(self, location: int, bitmap: Sequence[int]) -> None:
        """Defines character 0 to 7 as eight rows of five dots. Those already on the display change too."""
        assert 0 <= location < GLYPHS, f"a character's location is 0 to {GLYPHS - 1}"  # scripts expect this error
        assert len(bitmap) == 8, "a character has 8 rows"
        for row, dots in enumerate(bitmap):
            self._chip.put_dots(8 * location + row, dots)
        self._move(self._row, self._col)
        self._changed()

    @property
    def cursor_pos(self) -> tuple[int, int]:
        """Row and column, from 0. Without auto_linebreaks, the column may lie beyond the edge."""
        return self._row, self._col

    @cursor_pos.setter
    def cursor_pos(self, value: Sequence[int]) -> None:
        if not hasattr(value, "__getitem__") or len(value) != 2:
            raise ValueError("cursor_pos is a row and a column")
        row, col = value
        if self.auto_linebreaks and (row not in range(self.lcd.rows) or col not in range(self.lcd.cols)):
            raise ValueError(f"{value!r} is outside {self.lcd.rows} rows of {self.lcd.cols} columns")
        self._move(int(row), int(col))
        self._changed()

    @property
    def cursor_mode(self) -> str:
        """hide, line or blink."""
        if self._chip.blink:
            return "blink"
        return "line" if self._chip.underline else "hide"

    @cursor_mode.setter
    def cursor_mode(self, value: str) -> None:
        self._chip.underline, self._chip.blink = choose("cursor_mode", CURSOR_MODES, value)
        self._changed()

    @property
    def text_align_mode(self) -> str:
        """left, or right to write backwards."""
        return "left" if self._chip.step > 0 else "right"

    @text_align_mode.setter
    def text_align_mode(self, value: str) -> None:
        self._chip.step = choose("text_align_mode", TEXT_STEPS, value)

    @property
    def write_shift_mode(self) -> str:
        """What moves at each write: the cursor, or the display."""
        return "display" if self._chip.shifts_on_write else "cursor"

    @write_shift_mode.setter
    def write_shift_mode(self, value: str) -> None:
        self._chip.shifts_on_write = choose("write_shift_mode", SHIFT_MODES, value)

    @property
    def display_enabled(self) -> bool:
        """False hides the text without erasing it."""
        return self._chip.on

    @display_enabled.setter
    def display_enabled(self, value: bool) -> None:
        self._chip.on = bool(value)
        self._changed()

    @property
    def backlight_enabled(self) -> bool:
        """The light while this screen is shown. Until it is set, the daemon's time-out applies."""
        return self._backlight != "off"

    @backlight_enabled.setter
    def backlight_enabled(self, value: bool) -> None:
        self._backlight = "on" if value else "off"
        self._changed()

    def _move(self, row: int, col: int) -> None:
        self._row, self._col = row, col
        self._chip.move_to(self._chip.address_of(row, 0) + col)

    def _row_start(self) -> int:
        return 0 if self._chip.step > 0 else self.lcd.cols - 1

    def _write_character(self, char: str) -> None:
        if char == "\n":
            self._move((self._row + 1) % self.lcd.rows, self._col)
        elif char == "\r":
            self._move(self._row, self._row_start())
        elif char == "ß" and not self._chip.memory[self._chip.address - 1].isalpha():
            self._put("°")  # chr(223) is how scripts get the usual ROM's degree sign, and no word starts with ß
        elif unicodedata.category(char) not in ("Mn", "Me", "Cf"):  # those take no cell
            self._put(char)

    def _put(self, char: str) -> None:
        self._erased.discard(self._chip.address)
        self._chip.put(char)
        self._col += self._chip.step
        self._just_wrapped = self.auto_linebreaks and self._col not in range(self.lcd.cols)
        if self._just_wrapped:
            self._move((self._row + 1) % self.lcd.rows, self._row_start())

    def _changed(self) -> None:
        picture, now = self._chip.picture(self._backlight), time.monotonic()
        due = now + PAUSE
        if self._erased:
            pause = REWRITE_TIME if picture.is_blank() else PAUSE_IN_REWRITE
            due = max(due, min(now + pause, self._erased_at + REWRITE_TIME))
        self._mirror.draft(picture, due)
        self._busy_until = max(self._busy_until, now) + CALL_TIME
        if self._busy_until > now + BURST_TIME:
            time.sleep(CALL_TIME)


def bind_arguments(args: tuple[Any, ...], keywords: dict[str, Any]) -> dict[str, Any]:
    """All arguments by name. The I2C constructor is the one that starts with a string, the expander's name."""
    names = I2C_ARGUMENTS if args and isinstance(args[0], str) else GPIO_ARGUMENTS
    if len(args) > len(names):
        raise TypeError(f"CharLCD() takes at most {len(names)} positional arguments")
    for keyword in keywords:
        if keyword not in I2C_ARGUMENTS + GPIO_ARGUMENTS:
            raise TypeError(f"CharLCD() has no argument {keyword!r}")
    return dict(**dict(zip(names, args)), **keywords)


def choose(what: str, choices: dict[str, Any], value: str) -> Any:
    if value not in choices:
        raise ValueError(f"{what} is one of {', '.join(choices)}, not {value!r}")
    return choices[value]


def script_name() -> str:
    """Such as weather.main for weather/main.py. The folder is there because many scripts share a file name."""
    script = getattr(sys.modules["__main__"], "__file__", "<stdin>")
    if script == "<stdin>":
        return "python"
    path = Path(script).resolve()
    return f"{path.parent.name}.{path.stem}".encode(errors="replace")[-128:].decode(errors="ignore")
