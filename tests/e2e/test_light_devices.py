"""Lights that are devices of their own, on folders that look like the kernel's; and the plate's three pins."""

import shutil

import pytest

from harness import wait_for
from standin import Bench, show


def folder(path, **files):
    """Makes it appear whole, as the kernel does."""
    fresh = path.with_name("fresh")
    fresh.mkdir()
    for name, text in files.items():
        (fresh / name).write_text(f"{text}\n")
    return fresh.rename(path)


def read(path, *names):
    return [(path / name).read_text().strip() for name in names]


def set_light(client, **members):
    client.do("backlight", **members)
    client.do("sync")


@pytest.mark.parametrize("top, levels", [(255, ["255", "102", "3", "0"]), (1, ["1", "1", "1", "0"])])
def test_an_led(home, start, top, levels):
    led = folder(home / "lcd", brightness=0, max_brightness=top, trigger="none [heartbeat]")
    client = start(light=dict(device=f"{led}/")).client()
    for brightness, level in zip([100, 40, 1, 0], levels):
        set_light(client, brightness=brightness)
        assert read(led, "brightness", "trigger") == [level, "none"]


def test_a_multicolour_led_has_its_own_order(home, start):
    led = folder(home / "lcd", brightness=0, max_brightness=100, multi_index="green blue red", multi_intensity="")
    set_light(start(light=dict(device=led)).client(), brightness=30, color="#ff8000")
    assert read(led, "brightness", "multi_intensity") == ["30", "50 0 100"]


def test_a_backlight_is_powered_down_at_exit(home, start):
    light = folder(home / "lcd", brightness=0, max_brightness=10, bl_power=4)
    daemon = start(light=dict(device=light, brightness=50, at_exit="off"))
    assert read(light, "brightness", "bl_power") == ["5", "0"]
    daemon.stop()
    assert read(light, "brightness", "bl_power") == ["0", "4"]


@pytest.mark.writer
def test_a_pwm_channel_is_exported_and_a_reload_can_invert_it(home, start):
    chip = folder(home / "pwmchip0", export="")
    daemon = start(light=dict(device=chip / "pwm1", brightness=25))
    assert read(chip, "export") == ["1"]
    channel = folder(chip / "pwm1", period=0, duty_cycle=0, enable=0)
    assert wait_for(lambda: read(channel, "period", "duty_cycle", "enable") == ["1000000", "250000", "1"])
    (channel / "period").write_text("4000000000\n")
    assert daemon.reload(light=dict(device=channel, brightness=25, invert="yes")) and daemon.client().do("sync")
    assert read(channel, "period", "duty_cycle") == ["4000000000", "3000000000"]


@pytest.mark.writer
def test_the_light_and_the_text_fail_apart(home, start):
    panel = Bench(home).attach("pcf8574", "16x2")
    led = folder(home / "lcd", brightness=0, max_brightness=100)
    daemon = start(**panel.config(), light=dict(device=led))
    client = daemon.client()
    shutil.rmtree(led)
    for brightness in 10, 20:
        show(client, "Still here", brightness=brightness)
    assert panel.shows("Still here") and f"{led} does not exist" in client.do("info")["light_fault"]

    panel.unplug()
    client.do("screen", name="test", lines=["Gone"], brightness=30)
    assert wait_for(lambda: not client.do("info")["online"])
    folder(led, brightness=0, max_brightness=100)
    assert wait_for(lambda: read(led, "brightness") == ["30"] and "light_fault" not in client.do("info"))
    assert daemon.log().count("the light is offline") == daemon.log().count("the light is back") == 1


def test_a_chip_is_sought_on_the_panels_bus(home, start):
    panel = Bench(home).attach("i2c", "16x2", address=0x3E, controller="aip31068")
    client = start(**panel.config(), light=dict(device="pca9633:0x60")).client()
    show(client, "Unlit")
    assert panel.shows("Unlit") and "0x60 on /dev/i2c-1" in client.do("info")["light_fault"]


def test_three_pins_make_the_nearest_colour(home, start):
    panel = Bench(home, khz=400).attach("mcp23017", "16x2")
    client = start(**panel.config() | dict(pins={})).client()
    for members, lit in [(dict(color="white"), "rgb"), (dict(color="amber"), "rg"), (dict(color="#000020"), "b"),
                         (dict(color="red", brightness=1), "r"), (dict(state="off"), "")]:
        set_light(client, **members)
        pins = zip("rgb", ["backlight", "backlight2", "backlight3"])
        assert "".join(name for name, pin in pins if not panel.level(pin)) == lit


def test_one_pin_is_lit_in_any_colour(home, start):
    panel = Bench(home).attach("pcf8574", "16x2")
    set_light(start(**panel.config()).client(), color="blue", brightness=1)
    assert panel.level("backlight")
