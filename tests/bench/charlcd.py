"""How soon a CharLCD script's clock is on the glass, and whether it flickers."""

import random
import statistics
import sys
import time

from frames import FRAMES, clock
from harness import SOURCE
from setting import Ours

sys.path.insert(0, str(SOURCE / "client/python"))
from lcdmux import CharLCD  # noqa: E402


def overwrite(lcd, lines):
    for row, line in enumerate(lines):
        lcd.cursor_pos = (row, 0)
        lcd.write_string(line.ljust(20))


def clear_and_rewrite(lcd, lines):
    lcd.clear()
    lcd.write_string("\r\n".join(lines))


def measure(report):
    for how, draw in ("overwrites its rows", overwrite), ("clears and rewrites", clear_and_rewrite):
        with Ours() as ours, CharLCD("PCF8574", 0x27, connect=str(ours.server.socket)) as lcd:
            delays, rng = [], random.Random(1)
            draw(lcd, clock(0))
            time.sleep(0.5)
            before = ours.client.do("stats")["frames"]
            for n in range(1, FRAMES + 1):
                began = time.monotonic_ns()
                draw(lcd, clock(n))
                time.sleep(rng.uniform(0.1, 0.2))
                assert ours.panel.shows(*clock(n)), ours.panel.lines()
                delays.append((ours.panel.module.changed_at - began) / 1e6)
            frames = ours.client.do("stats")["frames"] - before
        report.figure(f"To the glass, for a `CharLCD` clock that {how}", statistics.median(delays), " ms", most=15)
        report.figure("Frames drawn for each of its ticks", frames / FRAMES, "", most=1.1)
