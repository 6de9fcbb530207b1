"""Brightness and colour: in requests, in the picture, and across a reload and a restart."""

import json
import subprocess
import time

import pytest

from command_line import lcdmux
from harness import LCDMUXD, loopback, wait_for
from standin import Bench, show

WHITE = "#ffffff"


def light(client):
    picture = client.do("snapshot")
    assert picture["backlight"] == (picture["brightness"] > 0)
    return picture["brightness"], picture["color"]


def tonight():
    """A night that is under way."""
    return "-".join(time.strftime("%H:%M", time.localtime(time.time() + hours * 3600)) for hours in (-2, 2))


def test_a_request_changes_only_what_it_names(client):
    client.do("screen", name="s", brightness=60, color="#00FF80")
    for request, wanted in [(dict(state="auto"), (60, "#00ff80")), (dict(color="Red"), (60, "#ff0000")),
                            (dict(brightness=30), (30, "#ff0000")), (dict(state="off"), (0, "#ff0000")),
                            (dict(brightness=50), (0, "#ff0000")), (dict(state="on"), (50, "#ff0000")),
                            (dict(state="auto", brightness=5), (5, "#00ff80")), (dict(state="auto"), (60, "#00ff80"))]:
        client.do("backlight", **request)
        assert light(client) == wanted, request
    client.do("set", name="s", brightness=None, color=None)
    assert light(client) == (100, WHITE)


def test_a_bad_request_changes_nothing(client):
    for members, fault in [({}, ("missing_member", "state")),
                           (dict(state="off", brightness=101), ("bad_value", "brightness")),
                           (dict(state="off", brightness="50"), ("bad_type", "brightness")),
                           (dict(brightness=1, color="#fff"), ("bad_value", "color")),
                           (dict(brightness=1, color="#-12345"), ("bad_value", "color"))]:
        assert client.fault("backlight", **members) == fault
    assert 'did you mean "green"' in client.ask("screen", name="s", color="gren")["error"]["message"]
    assert light(client) == (100, WHITE)


def test_a_notifications_level_has_its_colour(start):
    client = start(display=dict(alert_blink="off")).client()
    client.do("backlight", color="blue")
    for level, color in ("info", "#0000ff"), ("warning", "#ffbf00"), ("critical", "#ff0000"):
        client.do("notify", text=level, level=level, duration=600)
        assert light(client) == (100, color)
    client.do("backlight", state="off")
    client.press("Left")
    assert light(client)[0] == 0


def test_only_a_critical_notification_lights_the_night(start):
    client = start(display=dict(alert_blink="off", backlight_timeout="50ms"),
                   light=dict(night=tonight(), night_brightness=2, idle_brightness=9)).client()
    client.do("notify", text="a", level="warning", duration=600)
    assert light(client)[0] == 2
    name = client.do("notify", text="b", level="critical", duration=600)["name"]
    assert light(client)[0] == 100
    client.do("remove", name=name)
    assert wait_for(lambda: light(client)[0] == 2)


def test_off_outlasts_a_crash_with_no_flash(home, start):
    panel = Bench(home).attach("pcf8574", "16x2")
    daemon = start(**panel.config())
    client = daemon.client()
    client.do("backlight", state="off", color="cyan")
    client.do("sync")
    changes = panel.module.light_changes
    daemon.kill()
    client = daemon.start().client()
    show(client, "Dark")
    assert panel.module.light_changes == changes and not panel.level("backlight")
    assert client.do("info").items() >= dict(backlight="off", color="#00ffff").items()
    client.do("backlight", state="auto")
    assert json.loads(daemon.state.read_text())["light"] == []


def test_a_token_that_was_revoked_meanwhile_leaves_no_override(start):
    text, address = loopback()
    daemon = start(listen=dict(tcp=text), tokens=dict(nas="a-long-enough-secret"))
    remote = daemon.client(address)
    remote.do("auth", token="a-long-enough-secret")
    remote.do("backlight", brightness=1)
    daemon.stop()
    assert light(daemon.start().client())[0] == 1
    daemon.stop()
    daemon.configure()
    assert light(daemon.start().client())[0] == 100


def test_a_reload_takes_every_key(home, start):
    panel = Bench(home).attach("pcf8574", "16x2")
    sections = {name: keys for name, keys in panel.config(backlight_timeout="1h").items() if name != "env"}
    daemon = start(env=panel.bench.env, **sections)
    client = daemon.client()
    assert daemon.reload(**sections, light=dict(brightness=50, color="#102030")) and light(client) == (50, "#102030")
    assert daemon.reload(**sections, light=dict(night=tonight(), night_brightness=4)) and light(client) == (4, WHITE)
    sections["display"]["backlight_timeout"] = "1ms"
    assert daemon.reload(**sections, light=dict(idle_brightness=7, at_exit="off")) and light(client) == (7, WHITE)
    assert client.do("sync") and panel.level("backlight")
    daemon.stop()
    assert not panel.level("backlight")


@pytest.mark.once
@pytest.mark.parametrize("line, complaint", [
    ("night = 9:30 – 24:00", ""), ("NIGHT = Off", ""), ("color = Amber ; warm", ""),
    ("night = 23-7", "two times"), ("night = 23:60-07:00", "two times"), ("night = 23:00", "two times"),
    ("night = 24:00-0:00", "must not end"), ("brightness = 101", "0 to 100"), ("color = bleu", '"blue"?'),
])
def test_the_keys_are_checked(home, line, complaint):
    (home / "conf").write_text(f"[light]\n{line}\n")
    done = subprocess.run([LCDMUXD, "--check", "--config", home / "conf"], capture_output=True, text=True)
    assert bool(done.returncode) == bool(complaint) and complaint in done.stderr


def test_the_command(daemon, client, home):
    def png():
        lcdmux(daemon, "snapshot", "--png", home / "png")
        return (home / "png").read_bytes()

    lcdmux(daemon, "show", "--brightness", "20", "--color", "green", "Hi")
    assert light(client) == (20, "#00ff00")
    dim = png()
    lcdmux(daemon, "backlight", "--brightness", "80")
    assert light(client) == (80, "#00ff00") and png() != dim
    lcdmux(daemon, "backlight", "off")
    assert ["backlight", "off"] in [line.split() for line in lcdmux(daemon, "info").stdout.splitlines()]
    for args in [], ["--brightness", "1.5"], ["--color", "rde"]:
        lcdmux(daemon, "backlight", *args, status=2)
