"""A panel that is away or is another's."""

import errno
import subprocess
import tempfile
import time

import pytest

from harness import LCDMUXD, PATIENCE, Daemon, wait_for
from standin import GPIO_4, Bench, draws, show


def online(client):
    return client.do("info")["online"]


def refusal(home, config):
    """What a daemon with a socket and a state file of its own says as it gives up."""
    daemon = Daemon(tempfile.mkdtemp(dir=home), **config)
    result = subprocess.run([LCDMUXD, "--config", daemon.config], env=daemon.env, capture_output=True,
                            text=True, timeout=PATIENCE)
    assert result.returncode == 1
    return result.stderr


@pytest.mark.writer
@pytest.mark.parametrize("bus", ["pcf8574", "mcp23008", "mcp23017", "i2c"])
def test_an_unplugged_panel_gets_its_picture_back(home, start, bus):
    panel = Bench(home, khz=400).attach(bus)
    daemon = start(**panel.config())
    client = daemon.client()
    client.do("subscribe", events=["panel"])

    def seconds_to_return():
        show(client, "Before")
        panel.unplug()
        client.do("screen", name="test", lines=["While away"])
        assert client.event()["online"] is False and not online(client)
        assert client.ask("sync")["error"]["code"] == "offline" and client.lines()[0] == "While away"
        plugged_in = time.monotonic_ns()
        panel.plug_in()
        assert client.event()["online"] is True and panel.shows("While away")
        return (panel.module.changed_at - plugged_in) / 1e9

    assert any(seconds_to_return() < 2 for _ in range(3)), "even a loaded machine manages it once"
    assert not panel.faults() and "no answer at address" in daemon.log()


@pytest.mark.parametrize("bus", ["pcf8574", "mcp23008", "i2c"])
def test_a_message_that_breaks_off_leaves_no_trace_and_no_light(home, start, bus):
    panel = Bench(home, khz=400).attach(bus, "16x2")
    client = start(**panel.config()).client()
    client.do("backlight", state="off")
    show(client, "Whole")
    changes = panel.module.light_changes
    for errors, length in enumerate([3, 4, 5], 1):
        panel.module.break_after = length
        client.do("screen", name="test", lines=[str(length) * 9])
        assert wait_for(lambda: client.do("stats")["bus_errors"] == errors and online(client))
        assert panel.shows(str(length) * 9)
    assert not panel.faults() and panel.module.light_changes == changes


@pytest.mark.parametrize("bus, device, cause", [
    ("pcf8574", "i2c-1", "I2C is not enabled"), ("spi", "spidev0.0", "SPI is not enabled"),
    ("gpio", "gpiochip0", "/dev/gpiochip0 does not exist")])
def test_a_missing_device_is_explained_and_awaited(home, start, bus, device, cause):
    panel = Bench(home, khz=400).attach(bus)
    panel.bench.remove(device)
    daemon = start(**panel.config())
    client = daemon.client()
    assert not online(client)
    panel.bench.put(device)
    assert wait_for(lambda: online(client)) and draws(daemon, panel)
    assert daemon.log().count(cause) == 1


@pytest.mark.parametrize("bus, group", [("pcf8574", "i2c"), ("spi", "spi"), ("gpio", "gpio")])
def test_a_lack_of_permission_names_the_group(home, start, bus, group):
    log = start(**Bench(home, open_error=errno.EACCES).attach(bus).config()).log()
    assert "no permission to open" in log and f"usually {group}" in log


@pytest.mark.parametrize("pins, cause", [
    (dict(chip="pinctrl-none"), "no GPIO chip has the label pinctrl-none"),
    (dict(rs="PIN22"), "has no line named PIN22"), (dict(d7=54), "has no line 54")])
def test_a_wrong_chip_or_line_is_named(home, start, pins, cause):
    assert cause in start(**Bench(home).attach("gpio").config() | dict(pins=GPIO_4 | pins)).log()


@pytest.mark.parametrize("bus", ["pcf8574", "mcp23017", "gpio", "i2c", "spi"])
def test_a_panel_has_one_owner(home, start, bus):
    panel = Bench(home, khz=400).attach(bus, "16x2")
    first = start(**panel.config())
    show(first.client(), "Mine")
    calls = panel.bench.state.calls
    assert "another lcdmuxd owns it" in refusal(home, panel.config())
    assert panel.bench.state.calls == calls
    first.kill()
    assert draws(start(**panel.config()), panel) and not panel.faults()


def test_an_unplugged_panel_still_has_its_owner(home, start):
    panel = Bench(home).attach()
    panel.unplug()
    start(**panel.config())
    assert "another lcdmuxd owns it" in refusal(home, panel.config())


def test_a_shared_gpio_line_is_refused(home, start):
    panel = Bench(home).attach("gpio")
    start(**panel.config())
    other = panel.config() | dict(pins=dict(rs=25, e=30, d4=31, d5=32, d6=33, d7=34))
    assert "line 25 of /dev/gpiochip0: in use" in refusal(home, other)


def test_a_kernel_driver_keeps_its_address(home):
    panel = Bench(home, driver_address=0x27).attach()
    assert "a kernel driver owns address 0x27" in refusal(home, panel.config())


def test_two_panels_on_one_bus(home, start):
    bench = Bench(home, khz=400)
    panels = [bench.attach(size="16x2"), bench.attach(address=0x26)]
    for daemon, panel in [(start(**panel.config()), panel) for panel in panels]:
        assert draws(daemon, panel) and not panel.faults()
