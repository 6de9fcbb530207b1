"""Kept screens and the state file."""

import json
import shutil
import time

import pytest

from harness import SOURCE, Daemon, wait_for


def restart(daemon):
    daemon.kill()
    return daemon.start().client()


def test_a_kept_screen_outlives_its_connection_and_is_replaced_by_name(daemon, client):
    for text in "one", "two":
        sender = daemon.client()
        sender.do("screen", name="s", keep=True, lines=[text])
        sender.close()
    client.do("screen", name="s", lines=["private"])  # beside it, not in its place
    assert client.names() == ["s", "s"] and client.lines()[0] == "two"


def test_once_acknowledged_a_screen_survives_a_kill(daemon, client):
    for n in range(8):
        client.do("screen", name=f"s{n}", keep=True, duration=0, widgets=[dict(type="text", id="t", text="?")])
        client.do("screen", name="private")
        client.do("set", name="s0", widgets={"t": {"text": f"round {n}\0é"}})
        client = restart(daemon)
        assert client.names() == [f"s{i}" for i in range(n + 1)] and client.lines()[0] == f"round {n} é"
    client.do("remove", name="s0")
    client.do("set", name="s1", keep=False)
    assert restart(daemon).names()[0] == "s2"


def test_a_clean_stop_keeps_them_too(daemon, client):
    client.do("screen", name="s", keep=True)
    daemon.stop()
    assert daemon.start().client().names() == ["s"]


@pytest.mark.parametrize("rebooted", [False, True])
def test_only_what_is_left_of_the_ttl_survives(daemon, client, rebooted):
    for name, ttl in ("short", 100), ("long", 1000):
        client.do("screen", name=name, keep=True, ttl=ttl)
    daemon.kill()
    state = json.loads(daemon.state.read_text())
    for entry in state["screens"]:  # as if it had been down for 400 s
        entry["expires"]["unix_ms" if rebooted else "boot_ms"] -= 400_000
        entry["expires"]["boot"] += "0" * rebooted
    daemon.state.write_text(json.dumps(state))
    daemon.start()
    (screen,) = restart(daemon).do("list")["screens"]
    assert screen["name"] == "long" and 500 < screen["ttl"] <= 600


@pytest.mark.parametrize("damage", [b"", b'{"version":1,"screens":[{"own', b"\xff" * 99, b"[]", b'{"version":2}',
                                    b'{"version":1,"screens":{}}'])
def test_a_damaged_file_is_set_aside(daemon, damage):
    daemon.kill()
    daemon.state.write_bytes(damage)
    daemon.start().client().do("screen", name="s", keep=True)
    assert daemon.state.with_suffix(".json.damaged").read_bytes() == damage and "set aside" in daemon.log()
    assert restart(daemon).names() == ["s"]


def test_one_damaged_screen_does_not_cost_the_others(daemon, client):
    for name in "ab":
        client.do("screen", name=name, keep=True, lines=[name])
    daemon.kill()
    daemon.state.write_text(daemon.state.read_text().replace('["a"]', "7"))
    assert daemon.start().client().names() == ["b"] and "screens[0].screen.lines" in daemon.log()


def test_a_screen_for_a_larger_display_is_cut_off_but_not_lost(daemon, client):
    client.do("screen", name="s", keep=True, lines=["1", "2", "3", "4"])
    for size, lines in ("16x2", ["1", "2"]), ("20x4", ["1", "2", "3", "4"]):
        daemon.configure(display=dict(size=size))
        assert restart(daemon).lines() == lines


def test_a_screen_comes_back_looking_the_same(start):
    daemon = start(display=dict(size="16x2"))
    client = daemon.client()
    client.do("screen", name="s", keep=True, widgets=[
        dict(type="big", text="8"), dict(type="spark", col=4, values=[100] * 10 + [1, 2, 3, 4] * 3)])
    assert client.lines() == ["█=█  ▃▅█ ▃▅█ ▃▅█", "█▄█"] == restart(daemon).lines()


def test_a_file_that_cannot_be_written_is_reported_once(start, home):
    daemon = start(display=dict(state=home / "no/such/folder/state.json"))
    for _ in range(3):
        daemon.client().do("screen", name="s", keep=True)
    assert daemon.log().count("will not survive a restart") == 1


def test_version_1_of_the_state_file_opens_whole(home):
    daemon = Daemon(home)
    shutil.copy(SOURCE / "tests/samples/state-1.json", daemon.state)
    client = daemon.start().client()
    try:
        assert [(each["name"], each["owner"], each["priority"]) for each in client.do("list")["screens"]] == [
            ("everything", "uid:1000", "foreground"), ("build", "token:ci", "info"), ("door", "local", "hidden")]
        assert wait_for(lambda: client.lines()[:3] == ["Mail ! zażółć", "██ Disk " + "█" * 12, "█████      ▄█ ♥"])
        assert client.lines()[3].split()[0] == time.strftime("%Y") and "damaged" not in daemon.log()
    finally:
        daemon.stop()
