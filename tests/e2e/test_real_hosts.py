"""Adapters, kernels and controllers that depart from the datasheets."""

import errno
import subprocess

import pytest

from harness import LCDMUXD, Daemon, wait_for
from quirks import CH341, FT260, MCP2221, give_quirks
from standin import GPIO_4, GPIO_8, STRIPES, Bench, draws, show

pytestmark = pytest.mark.once

WIDE_HK = dict(rs=4, rw=5, e=7, d4=0, d5=1, d6=2, d7=3, backlight=6)


def at_190_khz(command, data, clear, khz=270):
    return (*(time * khz // 190 for time in (command, data, clear)), 1000, 450, 100)


@pytest.mark.parametrize("module, bus, size, timing", [
    (None, "gpio", "16x2", at_190_khz(39_000, 43_000, 1_530_000)),
    ("wh1602b", "gpio", "16x2", at_190_khz(39_000, 43_000, 1_530_000)),
    ("nc1602a", "gpio", "16x2", at_190_khz(39_000, 43_000, 1_530_000)),
    ("c1602b", "pcf8574", "16x2", at_190_khz(38_000, 38_000, 1_520_000)),
    ("wm-c1602a", "gpio", "16x2", at_190_khz(40_000, 46_000, 1_640_000, khz=250)),
    ("wh1604a2", "i2c", "16x4", at_190_khz(18_500, 18_500, 760_000, khz=540))])
def test_every_preset_works_at_190_khz(home, start, module, bus, size, timing):
    panel = Bench(home, khz=1000).attach(bus, size, timing=timing)
    assert draws(start(**panel.config(module=module, controller=None)), panel)
    assert not panel.faults()


@pytest.mark.parametrize("adapter, bus", [(FT260, "pcf8574"), (MCP2221, "mcp23008"), (CH341, "pcf8574"),
                                          (dict(eio_over=9, eio_after=4), "i2c")])
def test_a_message_length_is_found_with_no_outage_and_remembered(home, start, adapter, bus):
    panel = Bench(home, khz=400).attach(bus)
    give_quirks(panel.bench, **adapter)
    daemon = start(**panel.config())
    assert draws(daemon, panel) and not panel.faults()
    assert "max_message" in daemon.log() and "offline" not in daemon.log()
    client = daemon.client()
    errors = client.do("stats")["bus_errors"]
    panel.unplug()
    client.do("screen", name="test", lines=["Away"])
    assert wait_for(lambda: not client.do("info")["online"])
    panel.plug_in()
    assert wait_for(lambda: client.do("info")["online"]) and draws(daemon, panel)
    assert client.do("stats")["bus_errors"] == errors + 1


def test_one_broken_message_does_not_shorten_the_rest(home, start):
    panel = Bench(home, khz=400, no_answer=errno.EIO).attach()
    daemon = start(**panel.config(idle="blank"))
    show(daemon.client(), "Hi")
    panel.module.break_after = 50
    assert draws(daemon, panel) and "max_message" not in daemon.log()
    assert daemon.client().do("stats")["bus_errors"] == 1


@pytest.mark.parametrize("bus", ["pcf8574", "mcp23017", "i2c"])
def test_max_message_spares_the_trial(home, start, bus):
    panel = Bench(home, khz=400).attach(bus)
    give_quirks(panel.bench, eio_over=8)
    daemon = start(**panel.config(max_message=8))
    assert draws(daemon, panel) and daemon.client().do("stats")["bus_errors"] == 0


def test_a_time_out_points_at_the_address(home, start):
    panel = Bench(home, no_answer=errno.ETIMEDOUT).attach()
    assert "the address is wrong" in start(**panel.config(address="0x3f")).log()


def test_an_st7032_has_a_rom_of_its_own(home, start):
    panel = Bench(home, khz=400).attach("i2c", "16x2", address=0x3E, controller="st7032")
    show(start(**panel.config()).client(), "schön█", "ガ")
    assert panel.shows("sch\x94n¤", "\xb6\xde") and panel.cell(0, 5) == (31,) * 8


@pytest.mark.parametrize("bus, pins, keys", [
    ("mcp23017", None, dict(rw="none")), ("mcp23008", WIDE_HK, WIDE_HK | dict(rw="none"))])
def test_an_unused_rw_is_held_low(home, start, bus, pins, keys):
    panel = Bench(home, khz=400).attach(bus, "16x2", pins)
    give_quirks(panel.bench, rw_floats_high=True)
    assert draws(start(**panel.config() | dict(pins=keys)), panel)
    assert not panel.module.reads and not panel.faults()


@pytest.mark.parametrize("label, whole", [(b"pinctrl-rp1", True), (b"pinctrl-bcm2711", False)])
def test_writes_are_read_back_on_a_pi_5_alone(home, start, label, whole):
    panel = Bench(home, label=label).attach("gpio", "16x2")
    give_quirks(panel.bench, posted_writes=True)
    show(start(**panel.config()).client(), "Hello")
    assert bool(panel.shows("Hello", seconds=0) and not panel.faults()) == whole


def test_the_address_is_set_after_a_clear(home, start):
    panel = Bench(home).attach(size="16x2")
    give_quirks(panel.bench, clear_keeps_address=True)
    client = start(**panel.config()).client()
    for _ in range(2):
        show(client, ["x" * 15, {"glyph": "stripes"}], "y" * 16, glyphs={"stripes": STRIPES})
        clears = panel.model.clears
        show(client, "Hi")
        assert panel.shows("Hi") and panel.model.clears == clears + 1


@pytest.mark.parametrize("bus", ["pcf8574", "gpio"])
def test_a_clone_gets_time_to_start(home, start, bus):
    panel = Bench(home, khz=400).attach(bus, "16x2")
    give_quirks(panel.bench, slow_resets=True)
    panel.bench.state.open_error = errno.EACCES
    daemon = start(**panel.config())
    panel.power_on()
    panel.model.busy_until += 55_000_000
    panel.bench.state.open_error = 0
    assert wait_for(lambda: daemon.client().do("info")["online"])
    assert draws(daemon, panel) and not panel.faults()


@pytest.mark.parametrize("pins", [GPIO_4, GPIO_8], ids=["4-bit", "8-bit"])
def test_a_full_reset_brings_a_locked_controller_back_to_two_lines(home, start, pins):
    panel = Bench(home).attach("gpio", "16x2", pins)
    give_quirks(panel.bench, locks_function=True, low_data_grounded=True)
    daemon = start(**panel.config(heal="50ms", full_reset="yes"))
    show(daemon.client(), "One", "Two")
    panel.model.two_lines = False
    assert panel.shows("One", "Two") and not panel.faults()


@pytest.mark.parametrize("shift", ["yes", "no"])
def test_shifts_can_be_forbidden(home, start, shift):
    panel = Bench(home, khz=400).attach(size="16x2")
    client = start(**panel.config(shift=shift)).client()
    for step in range(4):
        line = "abcdefghijklmnopqrstuvwxyz"[step:][:16]
        show(client, line)
        assert panel.shows(line)
    assert bool(panel.model.shifts) == (shift == "yes")


def test_without_shifts_the_counter_need_not_wrap(home, start):
    panel = Bench(home, khz=400).attach()
    give_quirks(panel.bench, lines_run_on=True)
    assert draws(start(**panel.config(shift="no", heal="100ms")), panel)


@pytest.mark.parametrize("sections, warning", [
    (dict(display=dict(bus="i2c", address="0x27")), "bus = pcf8574"),
    (dict(display=dict(bus="i2c", address="0x3f")), "bus = pcf8574"),
    (dict(display=dict(module="wh1604a2", address="0x38")), "bus = pcf8574"),
    (dict(display=dict(module="wh1604a2", address="0x3f")), None),
    (dict(display=dict(bus="i2c")), None),
    (dict(display=dict(bus="mcp23017"), pins=dict(backlight2="none"), buttons=dict(chip="expander", Up="A7")),
     "Up: GP7, A7 and B7 are for output only"),
    (dict(display=dict(bus="mcp23008"), buttons=dict(chip="expander", Up=7)), "output only"),
    (dict(display=dict(bus="mcp23008"), buttons=dict(Up=7)), None)])
def test_a_likely_mistake_earns_a_warning(home, sections, warning):
    done = subprocess.run([LCDMUXD, "--check", "--config", Daemon(home, **sections).config],
                          capture_output=True, text=True, check=True)
    assert warning in done.stderr if warning else not done.stderr
