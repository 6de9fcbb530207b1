"""`notify`, and alerts that must be seen. The timing of pages is tested in tests/unit/test_notifications.c."""

import shutil

import pytest

from command_line import restart, screens
from harness import SOURCE, Daemon, wait_for
from standin import Bench

LONG = 600  # seconds, for one that should stay while it is looked at


def test_five_sent_together_are_all_on_the_glass_in_order(start, home):
    panel = Bench(home).attach("pcf8574", "16x2")
    client = start(**panel.config()).client()
    client.do("subscribe", events=["visible", "expired"])
    client.do("screen", name="cover", priority="input")
    names = [client.do("notify", text=f"message {n}", duration=0.01)["name"] for n in range(5)]
    client.do("notify", text="the last", duration=LONG)
    client.heard()
    client.do("remove", name="cover")
    assert panel.shows("the last")
    assert [(event["event"], event["screen"]) for event in client.heard()][:10] == [
        (kind, name) for name in names for kind in ("visible", "expired")]


def test_its_time_does_not_run_while_the_panel_is_away(start, home):
    panel = Bench(home).attach("pcf8574", "16x2")
    client = start(**panel.config()).client()
    client.do("sync")
    panel.unplug()
    client.do("notify", text="missed?", duration=0.01)
    client.do("screen", name="timer", ttl=0.3)
    assert wait_for(lambda: "timer" not in client.names()) and client.names() == ["notification-1"]
    panel.plug_in()
    assert wait_for(lambda: not client.names())


def test_unread_goes_before_a_standing_alert_and_higher_levels_first(client):
    client.do("screen", name="alert", priority="alert")
    for name, level in ("a", "info"), ("b", "critical"), ("c", "warning"), ("d", "critical"):
        client.do("notify", name=name, text=name, level=level, duration=LONG)
    assert client.names() == ["b", "d", "c", "a", "alert"]
    client.press("Right", "Left", "Enter")
    assert client.lines()[0] == "b"
    client.press("Escape")
    client.do("remove", name="c")
    assert client.names() == ["d", "a", "alert"]


def test_a_name_replaces_and_an_equal_one_is_counted(client):
    client.do("screen", name="cover", priority="input")
    client.do("notify", name="n", text="old", duration=LONG)
    assert len({client.do("notify", text="same", duration=LONG)["name"] for _ in range(3)}) == 1
    client.do("notify", name="n", title="New", icon="bell", duration=LONG)
    assert screens(client)["notification-1"]["notification"] == dict(level="info", count=3, read=False)
    client.do("remove", name="cover")
    assert client.lines()[0] == "🔔 New"
    client.press("Escape")
    assert client.lines()[0] == "(x3) same"


def test_they_survive_a_kill_held_or_waiting(daemon, client):
    client.do("notify", name="held", text="held", hold=True, duration=0.01)
    assert wait_for(lambda: screens(client)["held"]["notification"]["read"])
    for text in "one", "two":
        client.do("notify", text=text, duration=LONG, ttl="1h")
    daemon.kill()
    client = daemon.start().client()
    assert client.names() == ["notification-1", "notification-2", "held"] and client.lines()[0] == "one"
    assert 3000 < screens(client)["notification-2"]["ttl"] <= 3600
    assert client.do("notify", text="three")["name"] == "notification-3"


def test_a_state_file_with_notifications_opens_whole(home):
    daemon = Daemon(home)
    shutil.copy(SOURCE / "tests/samples/state-1-notifications.json", daemon.state)
    try:
        client = daemon.start().client()
        assert sorted(client.names()) == ["alert", "notification-2", "raid"] and "damaged" not in daemon.log()
    finally:
        daemon.stop()


def test_a_sender_may_have_a_hundred_waiting(client):
    for n in range(100):
        client.do("notify", name=str(n), text="x", duration=LONG)
    assert client.fault("notify", text="more") == ("limit", "")
    client.do("notify", name="7", text="replaced")
    client.do("screen", name="kept", keep=True)
    client.do("screen", name="private")
    client.do("clear")
    assert client.names() == ["private"]


@pytest.mark.parametrize("members, fault", [
    ({}, ("missing_member", "text")), (dict(text=1), ("bad_type", "text")),
    (dict(text="x", level="fatal"), ("bad_value", "level")), (dict(text="x", icon="no such"), ("bad_value", "icon")),
    (dict(text="x", repeat=0), ("bad_value", "repeat")), (dict(text="x", duration="soon"), ("bad_type", "duration")),
    (dict(text="x", ttl="0s"), ("bad_value", "ttl")), (dict(text="x", count=5), ("unknown_member", "count")),
])
def test_a_bad_one_is_refused(client, members, fault):
    assert client.fault("notify", **members) == fault and client.names() == []


def test_an_alert_that_must_be_shown_whole_outlives_its_ttl_until_it_has_been(daemon, client):
    client.do("screen", name="cover", priority="input", keep=True)
    for name in "whole", "plain":
        client.do("screen", name=name, priority="alert", keep=True, ttl=0.05, show_whole=name == "whole")
    assert wait_for(lambda: "plain" not in client.names())
    client = restart(daemon)
    assert client.names() == ["cover", "whole"]
    client.do("subscribe", events=["visible"])
    client.do("remove", name="cover")
    assert client.event() == dict(event="visible", screen="whole") and wait_for(lambda: not client.names())


def test_a_kept_alert_blinks_again_when_its_text_changes(start):
    client = start(display=dict(alert_blink="1s", max_fps=100)).client()
    client.do("subscribe", events=["frame"])
    for text in "one", "two":
        client.do("screen", name="a", priority="alert", keep=True, lines=[text])
        while client.event()["backlight"]:
            pass
        while not client.event()["backlight"]:
            pass


def test_a_held_rotation_and_an_untaken_key_are_reported(client):
    client.do("screen", name="a")
    assert "held" not in screens(client)["a"] and client.do("key", key="Enter") == {"ok": True}
    assert screens(client)["a"]["held"] and client.do("key", key="Entre")["taken"] is False
