"""The packaged service, in its sandbox, on the kernel's own GPIO, I2C and SPI interfaces."""

import json

import pytest

import decode

BACKPACK = dict(bus="pcf8574", device="/dev/i2c-7", heal="off")
FOUR_BIT = dict(rs=25, e=24, d4=23, d5=17, d6=18, d7=22)
EIGHT_BIT = FOUR_BIT | dict(d0=9, d1=10, d2=11, d3=12)
BELL = [4, 14, 14, 14, 31, 0, 4, 0]
ROWS = ["The quick brown fox!", "jumps over", "0123456789 the lazy", "dog "]
PICTURE = [*ROWS[:3], "dog ¤"], [BELL]


def draw(guest, **sections):
    """The trace of a start, one full screen, and then PICTURE."""
    guest.start(**sections)
    guest.show(*[letter * 20 for letter in "WXYZ"])
    guest.show(*ROWS[:3], [ROWS[3], {"glyph": "bell"}], glyphs={"bell": BELL})
    return guest.trace()


@pytest.mark.parametrize("pins", [FOUR_BIT, EIGHT_BIT], ids=["4-bit", "8-bit"])
def test_gpio(guest, pins):
    trace = draw(guest, display=dict(bus="gpio", heal="off"), pins=dict(chip="header", backlight=4, **pins))
    assert decode.gpio(trace, pins) == PICTURE
    assert guest.run("cat /sys/bus/gpio/devices/gpiochip0/sim_gpio4/value") == "1"


@pytest.mark.parametrize("smbus_only", [False, True], ids=["i2c", "smbus"])
def test_backpack(guest, smbus_only):
    guest.switch("smbus_only", smbus_only)
    assert decode.pcf8574(draw(guest, display=BACKPACK)) == PICTURE


def test_the_controllers_own_i2c(guest):
    assert decode.i2c(draw(guest, display=BACKPACK | dict(bus="i2c"))) == PICTURE


def test_spi(guest):
    trace = draw(guest, display=dict(bus="spi", heal="off"), pins=dict(rs=25))
    assert decode.spi(trace, rs_line=25) == PICTURE
    assert {(mode, hz) for mode, hz, _ in decode.of_kind(trace, "spi")} == {(3, 250_000)}


def test_buttons(guest):
    guest.start(buttons=dict(Up=5, Enter=6))
    guest.run("""
        mkfifo /tmp/requests
        lcdmux send <>/tmp/requests >/tmp/events 2>&1 &
        echo $! >/tmp/listener
        echo '{"cmd":"subscribe","events":[],"keys":["Up","Enter"]}' >/tmp/requests""")
    guest.wait("grep ok /tmp/events")
    for line, key in (6, "Enter"), (5, "Up"):
        pull = f"/sys/bus/gpio/devices/gpiochip0/sim_gpio{line}/pull"
        assert guest.run(f"cat {pull}") == "pull-up"
        guest.run(f"echo pull-down >{pull}")
        guest.wait(f"grep {key} /tmp/events")
        guest.run(f"echo pull-up >{pull}")
    events = guest.run("kill $(</tmp/listener); grep event /tmp/events").split("\n")
    assert [json.loads(event)["key"] for event in events] == ["Enter", "Up"]


def test_a_panel_that_is_plugged_in_late_gets_the_picture(guest):
    guest.switch("unplugged", True)
    guest.start(display=BACKPACK)
    guest.run("lcdmux show Waiting")
    guest.wait("systemctl status lcdmuxd | grep 'Status:.*offline: no answer at address 0x27'")
    guest.switch("unplugged", False)
    guest.wait("""lcdmux send <<<'{"cmd":"sync"}'""")
    assert decode.pcf8574(guest.trace()) == (["Waiting", "", "", ""], [])
    assert guest.unit("StatusText") == "20x4 panel online"


def test_a_second_panel_shares_the_bus_but_not_the_address(guest):
    guest.start(display=BACKPACK)
    guest.configure("door", display=BACKPACK)
    assert guest.attempt("systemctl start lcdmuxd@door")[0]
    guest.wait("journalctl -u lcdmuxd@door -p err | grep 'another lcdmuxd owns it'")

    guest.configure("door", display=BACKPACK | dict(address="0x26"))
    guest.run("systemctl restart lcdmuxd@door")
    guest.show("First")
    guest.show("Second", socket="/run/lcdmux/door.sock")
    trace = guest.trace()
    assert [decode.pcf8574(trace, address)[0][0] for address in (0x27, 0x26)] == ["First", "Second"]
    assert "Second" in guest.run("cat /run/lcdmux/door/state.json")


def test_a_hung_bus_trips_the_watchdog_and_the_picture_returns(guest):
    guest.write("/etc/systemd/system/lcdmuxd.service.d/test.conf", "[Service]\nWatchdogSec=6\n")
    guest.run("systemctl daemon-reload")
    guest.start(display=BACKPACK)
    guest.show("Before")
    guest.run("sleep 8")
    assert guest.unit("NRestarts") == "0"

    guest.switch("stalled", True)
    guest.run("lcdmux show --name test After")
    guest.wait("""journalctl -u lcdmuxd | grep "Failed with result 'watchdog'" """)
    guest.run(": >/sys/kernel/tracing/trace")
    guest.switch("stalled", False)
    guest.run("""lcdmux --timeout 60 send <<<'{"cmd":"sync"}'""")
    assert decode.pcf8574(guest.trace()) == (["After", "", "", ""], [])
