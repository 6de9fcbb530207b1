"""lcdmuxd --test-pattern, on simulated devices."""

import os
import subprocess

import pytest

from harness import LCDMUXD, PATIENCE, Daemon
from standin import Bench

CODES = "\xb8\xc7\xe0"
LOOKS = {"a00": "ｸﾇα", "a02": "ωÇà", "0b": "÷→β", "cyrillic": "ияД"}
PICTURES = {
    "8x1": ["+1{}..+"],
    "16x1": ["+1{}...10...15+"],
    "16x2": ["+1..5...10...15+", "+2{}...10...15+"],
    "20x4": ["+1..5...10...15....+", ":2..5...10...15....:", ":3..5...10...15....:", "+4{}...10...15....+"],
    "40x4": ["+1..5...10...15...20...25...30...35....+", ":2..5...10...15...20...25...30...35....:",
             ":3..5...10...15...20...25...30...35....:", "+4{}...10...15...20...25...30...35....+"],
}


def launch(home, stdin=subprocess.DEVNULL, **options):
    daemon = Daemon(home, **options)
    return subprocess.Popen([LCDMUXD, "--config", daemon.config, "--test-pattern"], env=daemon.env,
                            stdin=stdin, stdout=subprocess.PIPE, stderr=subprocess.PIPE, encoding="utf-8")


def run(home, **options):
    """The exit status, standard output and standard error."""
    process = launch(home, **options)
    out, err = process.communicate(timeout=PATIENCE)
    return process.returncode, out, err


def picture(size, telltales):
    return [row.format(telltales) for row in PICTURES[size]]


@pytest.mark.parametrize("size", PICTURES)
def test_the_glass_keeps_the_picture_that_is_printed(home, size):
    pins = dict(rs=0, e2=1, e=2, backlight=3, d4=4, d5=5, d6=6, d7=7) if size == "40x4" else None
    panel = Bench(home, khz=400).attach(size=size, pins=pins)
    status, out, err = run(home, **panel.config())
    assert status == 0, err
    assert panel.lines() == picture(size, CODES) and panel.level("backlight") and not panel.faults()
    assert "".join(f"    {row}\n" for row in picture(size, LOOKS["a00"])) in out


@pytest.mark.parametrize("rom", LOOKS)
def test_every_rom_gets_the_same_codes_and_the_whole_key(home, rom):
    panel = Bench(home, khz=400).attach(size="8x1")
    _, out, _ = run(home, **panel.config(rom=rom))
    assert panel.lines() == picture("8x1", CODES)
    assert picture("8x1", LOOKS[rom])[0] in out and "virtual" not in out
    assert all(f"{looks}    rom = {name}\n" in out for name, looks in LOOKS.items())


def test_a_virtual_display_is_pointed_out(home):
    status, out, _ = run(home)
    assert status == 0 and "This display is virtual" in out


def test_a_panel_that_does_not_answer_is_a_failure(home):
    panel = Bench(home).attach()
    panel.unplug()
    status, out, err = run(home, **panel.config())
    assert (status, out) == (1, "") and "cannot draw the test pattern" in err and "0x27" in err


def test_a_panel_in_use_is_a_failure(home, start):
    panel = Bench(home, khz=400).attach()
    start(**panel.config())
    status, out, err = run(home, **panel.config())
    assert (status, out) == (1, "") and "another lcdmuxd owns it" in err


def test_on_a_terminal_it_holds_the_panel_until_enter(home):
    panel = Bench(home, khz=400).attach()
    keyboard, terminal = os.openpty()
    with launch(home, stdin=terminal, **panel.config()) as process:
        try:
            assert "Press Enter to finish.\n" in process.stdout
            assert "another lcdmuxd owns it" in run(home, **panel.config())[2]
            os.write(keyboard, b"\n")
            assert process.wait(PATIENCE) == 0
        finally:
            os.close(keyboard)
            os.close(terminal)
    assert panel.lines() == picture("20x4", CODES)
