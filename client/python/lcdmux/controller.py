"""The HD44780 that a CharLCD script believes it has, and the screen that shows what is on it."""

from __future__ import annotations

from typing import Any, NamedTuple

from .display import Message

GLYPHS = 8
LINE = 40  # cells of memory behind a row, or behind two rows of a module that has four
RAW = 0x10FE00  # plus a code: the daemon draws whatever its ROM has there

# The codes that scripts write by number on the usual ROM, as characters, so that any display can draw them.
A00_CODES = {RAW + code: char for code, char in zip(b"\x5c\x7e\x7f\xa5\xdf\xe1\xe4\xef\xf4\xf5\xff", "¥→←･°äμöΩü█")}


class Picture(NamedTuple):
    """What is on the glass. In `rows`, the characters below GLYPHS are glyphs."""

    rows: tuple[str, ...]
    cgram: bytes
    cursor: Message | None
    backlight: str

    def is_blank(self) -> bool:
        return not "".join(self.rows).strip(" ")

    def members(self, info: Message) -> Message:
        """A screen's members, for the display that `info` describes. What lies outside it is cut off."""
        cols, rows, cursor = info["cols"], self.rows, self.cursor
        if info["rows"] == 1 and len(rows) == 2 and 2 * len(rows[0]) == cols:  # scripts drive a 16x1 as an 8x2
            cursor = cursor and {**cursor, "row": 0, "col": cursor["row"] * cols // 2 + cursor["col"]}
            rows = ("".join(rows),)
        codes = A00_CODES if info["rom"] == "a00" else {}
        widgets = [dict(type="text", row=number, text=parts(row[:cols].translate(codes)))
                   for number, row in enumerate(rows[:info["rows"]])]
        glyphs = {str(slot): list(self.cgram[8 * slot:][:8]) for slot in range(GLYPHS) if chr(slot) in "".join(rows)}
        members: Message = dict(widgets=widgets, glyphs=glyphs, backlight=self.backlight)
        if cursor and cursor["row"] < info["rows"] and cursor["col"] < cols:
            members["cursor"] = cursor
        return members


def parts(row: str) -> list[Any]:
    """A row as the protocol's mix of strings and glyphs."""
    found: list[Any] = [""]
    for char in row:
        if ord(char) < GLYPHS:
            found += [{"glyph": str(ord(char))}, ""]
        else:
            found[-1] += char
    return found


class Controller:
    """Its memory holds any character, where the chip's holds a byte. The lines follow one another in it."""

    def __init__(self, cols: int, rows: int) -> None:
        self.cols, self.rows = cols, rows
        self.line_length = max(cols, 2 * LINE if rows == 1 else LINE)
        self.lines = 2 if rows in (3, 4) and 2 * cols <= LINE else rows
        self.memory = [" "] * (self.lines * self.line_length)
        self.cgram = bytearray(8 * GLYPHS)
        self.address = 0
        self.cgram_address: int | None = None  # while data goes there
        self.shift = 0  # cells to the left
        self.step = 1  # of the address, for each write
        self.shifts_on_write = False
        self.on, self.underline, self.blink = True, False, False

    def address_of(self, row: int, col: int, shift: int = 0) -> int:
        fold, line = divmod(row, self.lines)
        return line * self.line_length + (fold * self.cols + col + shift) % self.line_length

    def move_to(self, address: int) -> None:
        self.address, self.cgram_address = address % len(self.memory), None

    def home(self) -> None:
        self.move_to(0)
        self.shift = 0

    def clear(self) -> None:
        self.memory = [" "] * len(self.memory)
        self.home()

    def put(self, char: str) -> None:
        self.memory[self.address] = char
        self.move_to(self.address + self.step)
        if self.shifts_on_write:
            self.shift += self.step

    def put_dots(self, address: int, dots: int) -> None:
        self.cgram[address] = dots & 0x1F
        self.cgram_address = (address + self.step) % len(self.cgram)

    def execute(self, instruction: int) -> None:
        """Any but Clear. Function Set concerns the wiring, and so does nothing."""
        if instruction & 0x80:
            line, offset = divmod(instruction & 0x7F, 0x80 if self.rows == 1 else 0x40)
            self.move_to(line * self.line_length + offset)
        elif instruction & 0x40:
            self.cgram_address = instruction & 0x3F
        elif instruction & 0x20:
            pass
        elif instruction & 0x10:
            right = 1 if instruction & 4 else -1
            if instruction & 8:
                self.shift -= right
            else:
                self.move_to(self.address + right)
        elif instruction & 0x08:
            self.on, self.underline, self.blink = (bool(instruction & bit) for bit in (4, 2, 1))
        elif instruction & 0x04:
            self.step = 1 if instruction & 2 else -1
            self.shifts_on_write = bool(instruction & 1)
        elif instruction & 0x02:
            self.home()

    def picture(self, backlight: str) -> Picture:
        rows, cursor = [], None
        shows_cursor = self.on and (self.underline or self.blink)
        for row in range(self.rows):
            line, offset = divmod(self.address_of(row, 0, self.shift), self.line_length)
            ring = self.memory[line * self.line_length:][:self.line_length] * 2
            rows.append("".join(ring[offset:offset + self.cols]) if self.on else " " * self.cols)
            col = (self.address - offset) % self.line_length
            if shows_cursor and self.address // self.line_length == line and col < self.cols:
                cursor = dict(row=row, col=col, underline=self.underline, blink=self.blink)
        return Picture(tuple(rows), bytes(self.cgram), cursor, backlight)
