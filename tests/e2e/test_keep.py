"""Kept screens and the state file."""

import json
import os
import select
import shutil
import signal
import time
from pathlib import Path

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


def spoil_folder(daemon):
    """Makes every write fail, by putting a folder where the new file is made."""
    blocker = daemon.state.with_suffix(".json.new")
    blocker.mkdir()
    return blocker


def test_a_failed_write_is_reported_and_tried_again(daemon, client):
    client.do("screen", name="old", keep=True)
    blocker = spoil_folder(daemon)
    client.do("screen", name="new", keep=True)
    client.do("remove", name="old")
    assert str(daemon.state) in client.do("info")["unsaved"]
    blocker.rmdir()
    assert wait_for(lambda: "unsaved" not in client.do("info"))
    assert restart(daemon).names() == ["new"]


def test_a_failed_write_is_tried_again_at_the_stop(daemon, client):
    blocker = spoil_folder(daemon)
    client.do("screen", name="new", keep=True)
    daemon.process.send_signal(signal.SIGSTOP)
    blocker.rmdir()
    daemon.process.terminate()
    daemon.process.send_signal(signal.SIGCONT)
    daemon.stop()
    assert daemon.start().client().names() == ["new"]


def test_a_stuck_write_holds_up_only_the_reply_that_depends_on_it(daemon, client):
    pipe = daemon.state.with_suffix(".json.new")
    os.mkfifo(pipe)
    client.sock.sendall(b'{"cmd":"screen","name":"s","keep":true}\n')
    other = daemon.client()
    assert wait_for(lambda: other.names() == ["s"]) and not select.select([client.sock], [], [], 0)[0]
    assert '"name":"s"' in pipe.read_text() and client.reply()["ok"]


def test_what_was_removed_or_dismissed_is_remembered_until_it_is_made_again(daemon, client):
    client.do("subscribe", events=["removed"])
    for name in "dismissed", "removed", "back":
        client.do("screen", name=name, keep=True, priority="alert")
    client.press("Escape")
    for name in "removed", "back":
        client.do("remove", name=name)
    client.do("screen", name="back", keep=True)
    assert [(event["screen"], event["keep"]) for event in client.heard()] == [
        ("dismissed", True), ("removed", True), ("back", True)]
    assert restart(daemon).do("list", removed=True)["removed"] == ["dismissed", "removed"]


class Calendar:
    """Sets the calendar that the daemon sees, and not its other clocks."""

    def __init__(self, home, offset):
        self.file = home / "offset"
        self.set(offset)
        self.env = dict(LD_PRELOAD=str(next(Path("/usr/lib").glob("*/faketime/libfaketimeMT.so.1"))),
                        FAKETIME_TIMESTAMP_FILE=str(self.file), FAKETIME_NO_CACHE="1", DONT_FAKE_MONOTONIC="1")

    def set(self, offset):
        self.file.with_suffix(".new").write_text(offset)
        self.file.with_suffix(".new").rename(self.file)


def reboot(daemon):
    daemon.stop()
    daemon.state.write_text(daemon.state.read_text().replace('"boot":"', '"boot":"0'))
    return daemon.start().client()


@pytest.mark.once
def test_a_deadline_from_before_the_calendar_was_set_survives_a_reboot(start, home):
    calendar = Calendar(home, "-3d")
    daemon = start(env=calendar.env)
    daemon.client().do("screen", name="s", keep=True, ttl="1d")
    calendar.set("+0")
    assert 86000 < reboot(daemon).do("list")["screens"][0]["ttl"] <= 86400


@pytest.mark.once
def test_a_boot_with_a_stale_calendar_does_not_spoil_a_deadline(start, home):
    calendar = Calendar(home, "+0")
    daemon = start(env=calendar.env)
    daemon.client().do("screen", name="s", keep=True, ttl="1d")
    daemon.stop()
    calendar.set("-300d")
    reboot(daemon).do("screen", name="other", keep=True)
    daemon.stop()
    calendar.set("+12h")
    assert 43000 < reboot(daemon).do("list")["screens"][0]["ttl"] <= 43200
