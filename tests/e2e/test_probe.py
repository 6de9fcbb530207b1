"""lcdmuxd --probe."""

import configparser
import errno
import os
import subprocess

import pytest

from harness import LCDMUXD, PATIENCE
from quirks import MCP2221, QUICK_WRITE, add_hdmi_buses, give_quirks
from standin import BACKPACK, PLAIN_I2C, Bench, draws


def probe(bench, *target, status=0):
    result = subprocess.run([LCDMUXD, "--probe", *target], env=os.environ | bench.env, capture_output=True,
                            text=True, timeout=PATIENCE)
    assert result.returncode == status, result.stderr
    return result.stdout + result.stderr


def display_in(output):
    parser = configparser.ConfigParser()
    parser.read_string(output)
    return dict(parser["display"])


def test_it_lists_what_is_there_and_writes_nothing(home, start):
    bench = Bench(home, khz=400, driver_address=0x20)
    panels = [bench.attach(size="16x2"), bench.attach("i2c", address=0x3D)]
    output = probe(bench)
    for finding in ("/dev/i2c-1", "0x27 answers", "0x3d answers", "a kernel driver owns address 0x20",
                    "/dev/spidev0.0", "/dev/gpiochip0, label pinctrl-rp1, 54 lines"):
        assert finding in output
    assert output.count(" answers") == 2 and not any(panel.module.bytes_received for panel in panels)
    assert draws(start(env=bench.env, display=display_in(output)), panels[0])


@pytest.mark.parametrize("bus, pins, address, board", [
    ("pcf8574", BACKPACK, 0x3F, "common"),
    ("pcf8574", dict(rs=6, rw=5, e=4, d4=0, d5=1, d6=2, d7=3), 0x20, "mjkdz"),
    ("pcf8574", dict(rs=4, rw=5, e=6, d4=0, d5=1, d6=2, d7=3), 0x3C, "lcdxio"),
    ("pcf8574", BACKPACK | dict(rw=-1), 0x27, None),
    ("mcp23008", None, 0x27, None), ("mcp23017", None, 0x20, None), ("i2c", None, 0x3F, None)])
def test_a_named_address_is_identified(home, start, bus, pins, address, board):
    bench = Bench(home, khz=400)
    panel, bystander = bench.attach(bus, "16x2", pins, address), bench.attach(address=0x21)
    panel.model.busy_until = 0
    display = display_in(probe(bench, f"/dev/i2c-1:{address:#x}"))
    assert (display["bus"], display.get("board")) == (bus, board) and not bystander.module.bytes_received
    assert draws(start(env=bench.env, display=display), panel)


@pytest.mark.parametrize("target", ["0x27", "1:0x27", "1:27", "1", "/dev/i2c-1"])
def test_the_ways_to_name_a_target(home, target):
    panel = Bench(home).attach()
    assert display_in(probe(panel.bench, target))["address"] == "0x27"
    assert bool(panel.module.bytes_received) == ("27" in target)


def test_a_panel_in_use_is_left_alone(home, start):
    panel = Bench(home).attach()
    start(**panel.config()).client().do("sync")
    assert "another lcdmuxd owns it" in probe(panel.bench, "1:0x27", status=1)


def test_an_address_on_two_buses_is_left_alone(home):
    panel = Bench(home).attach()
    panel.bench.put("i2c-3")
    assert "several buses" in probe(panel.bench, "0x27", status=1) and not panel.module.bytes_received


def test_it_says_why_nothing_is_found(home):
    assert "no permission to open /dev/i2c-1" in probe(Bench(home, open_error=errno.EACCES))
    bench = Bench(home)
    assert "no free device answers at 0x27" in probe(bench, "0x27", status=1)
    bench.remove("i2c-1")
    assert "I2C is not enabled" in probe(bench) and display_in(probe(bench))["bus"] == "virtual"


@pytest.mark.parametrize("target", ["lcd", "1:0x78", "1:", "0xzz"])
def test_a_bad_target_is_wrong_usage(home, target):
    assert "cannot probe" in probe(Bench(home), target, status=2)


def test_a_panel_that_was_left_in_four_bit_mode_is_identified(home, start):
    panel = Bench(home).attach()
    start(**panel.config()).stop()
    assert display_in(probe(panel.bench, "0x27"))["board"] == "common"


def test_the_hdmi_buses_of_a_pi_are_left_out(home):
    panel = Bench(home, khz=400).attach(address=0x3F)
    add_hdmi_buses(panel.bench)
    assert display_in(probe(panel.bench, "0x3f"))["device"] == "/dev/i2c-1"
    panel.bench.remove("i2c-1")
    output = probe(panel.bench)
    assert "HDMI" in output and "I2C is not enabled" in output and display_in(output)["bus"] == "virtual"


def test_an_mcp2221_switches_no_relay(home):
    bench = Bench(home, khz=400)
    give_quirks(bench, **MCP2221)
    switched_on, untouched = bench.attach(address=0x20), bench.attach(address=0x3F)
    switched_on.module.latch = 0x0F
    assert probe(bench).count(" answers") == 2
    assert (switched_on.module.latch, untouched.module.latch) == (0x0F, 0xFF)


@pytest.mark.parametrize("address, controller", [(0x3E, "aip31068"), (0x3C, "rw1063")])
def test_a_controller_is_found_without_quick_writes_and_is_not_hung(home, start, address, controller):
    panel = Bench(home, khz=400, functions=PLAIN_I2C & ~QUICK_WRITE).attach("i2c", "16x2", None, address, controller)
    give_quirks(panel.bench, read_hangs=controller == "aip31068")
    assert f"{address:#x} answers" in probe(panel.bench)
    display = display_in(probe(panel.bench, hex(address)))
    assert display["controller"] == controller and draws(start(env=panel.bench.env, display=display), panel)
