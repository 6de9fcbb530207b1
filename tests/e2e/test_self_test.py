"""lcdmuxd --self-test, on sound controllers and deliberately odd ones."""

import re
import subprocess

import pytest

from harness import LCDMUXD, Daemon
from quirks import CH341, give_quirks
from standin import BACKPACK, GPIO_4, GPIO_8, SLOWEST_HD44780, Bench, draws

READABLE = dict(rw=27)


def self_test(home, config):
    daemon = Daemon(home, **config)
    done = subprocess.run([LCDMUXD, "--config", daemon.config, "--self-test"], env=daemon.env,
                          capture_output=True, text=True, timeout=300)
    return done.returncode, done.stdout + done.stderr


def marked(label, report):
    return re.findall(rf"^{label} +(.*?)  ", report, re.M)


def cures(report):
    return dict(re.findall(r"^    (\w+) = (\w+)$", report, re.M))


def backpack(home, timing=None, khz=1000, **quirks):
    panel = Bench(home, khz=khz).attach(timing=timing)
    give_quirks(panel.bench, **quirks)
    return panel


@pytest.mark.parametrize("bus, size, pins", [
    ("pcf8574", "20x4", None), ("mcp23017", "16x2", None), ("gpio", "40x4", GPIO_8 | READABLE | dict(e2=26))])
def test_a_sound_controller_passes_with_no_fault_on_the_wire(home, bus, size, pins):
    panel = Bench(home, khz=1000).attach(bus, size, pins)
    status, report = self_test(home, panel.config(read="yes"))
    assert status == 0 and len(marked("ok", report)) == (20 if size == "40x4" else 10), report
    assert panel.lines()[0].startswith("Passed") and not panel.faults()


@pytest.mark.once
@pytest.mark.parametrize("quirks, failed, words", [
    (dict(lost_ddram_bits=0x04), "DDRAM", "bits 0x04"),
    (dict(lost_cgram_bits=0x10), "CGRAM", "bits 0x10"),
    (dict(keeps_four_bits=True), "Lost nibble", "does not put it right")])
def test_a_fault_without_a_cure_is_named(home, quirks, failed, words):
    # On a fast bus, a controller that is out of step can miss a pulse, and so fall back into step.
    status, report = self_test(home, backpack(home, khz=100, **quirks).config())
    assert (status, marked("FAILED", report), cures(report)) == (1, [failed], {}) and words in report, report


@pytest.mark.once
def test_what_does_no_harm_is_no_failure(home):
    status, report = self_test(home, backpack(home, clear_keeps_address=True, lost_cgram_bits=0xE0, **CH341).config())
    assert (status, marked("odd", report)) == (0, ["Clear"]), report


@pytest.mark.once
def test_the_cures_for_odd_logic_work(home):
    panel = backpack(home, lines_run_on=True, locks_function=True)
    status, report = self_test(home, panel.config())
    assert (status, marked("FAILED", report)) == (1, ["Counter's wrap", "One-line mode"]), report
    assert cures(report) == dict(shift="no", full_reset="yes")
    assert self_test(home, panel.config(**cures(report)))[0] == 0


@pytest.mark.once
@pytest.mark.parametrize("times", [(150_000, 300_000, 2_160_000), (53_000, 53_000, 9_000_000)])
def test_the_cure_for_a_slow_controller_works(home, start, times):
    panel = backpack(home, times + SLOWEST_HD44780[3:])
    status, report = self_test(home, panel.config())
    assert status == 1 and cures(report), report
    panel.model.violations = 0
    assert draws(start(**panel.config(**cures(report))), panel) and not panel.faults(), report


@pytest.mark.once
def test_the_times_that_are_reported_are_true(home):
    times = (200_000, 700_000, 6_000_000)
    panel = Bench(home).attach("gpio", pins=GPIO_4 | READABLE, timing=times + SLOWEST_HD44780[3:])
    _, report = self_test(home, panel.config(read="yes"))
    seen = [int(time) * 1000 for time in re.findall(r"busy for (\d+)us", report)]
    assert len(seen) == 3 and all(true / 2 < time <= true for time, true in zip(seen, times)), report


def test_gpio_lines_are_not_read_unless_the_settings_allow_it(home):
    panel = Bench(home).attach("gpio", pins=GPIO_4 | READABLE)
    status, report = self_test(home, panel.config())
    assert status == 1 and "5 V" in report and not panel.bench.state.calls


@pytest.mark.parametrize("bus, pins, keys, words", [
    ("i2c", None, {}, "cannot read"), ("mcp23008", None, {}, "R/W has no pin"),
    ("pcf8574", None, dict(read="no"), "reading is off"), ("pcf8574", None, dict(bus="virtual"), "virtual"),
    ("pcf8574", None, dict(address="0x26"), "no answer at address"),
    ("pcf8574", BACKPACK | dict(rw=-1), {}, "does not answer a read")])
def test_it_says_why_it_cannot_test(home, bus, pins, keys, words):
    status, report = self_test(home, Bench(home).attach(bus, pins=pins).config(**keys) | dict(pins={}))
    assert status == 1 and words in report and not marked("ok", report)


def test_it_says_how_to_stop_the_service(home, start):
    panel = backpack(home)
    start(**panel.config())
    assert "systemctl stop lcdmuxd.socket" in self_test(home, panel.config())[1]
