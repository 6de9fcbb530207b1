"""Reloads that change the panel or the buttons."""

import signal
import tempfile

import pytest

from harness import Daemon, wait_for
from standin import GPIO_4, Bench, draws, show

pytestmark = pytest.mark.writer

COUNTERS = "frames frames_skipped commands writes glyph_writes clears shifts heals bus_errors".split()


def test_the_terminal_follows_a_change_of_size(home):
    with open(home / "out", "w") as out:
        daemon = Daemon(home, args=["--terminal"]).start(stdout=out)
    client = daemon.client()
    for size in "16x2", "40x4", "8x1":
        assert daemon.reload(display=dict(size=size))
        show(client, f"at {size}")
        assert wait_for(lambda: f"at {size}" in (home / "out").read_text())
    daemon.stop()


def test_the_counters_keep_counting(start):
    daemon = start(display=dict(max_fps=1000))
    client = daemon.client()
    for display in dict(max_fps=999), dict(max_fps=999, size="16x2"), dict(max_fps=999, rom="a02"):
        for n in range(5):
            show(client, f"frame {n} \\")
        before = client.do("stats")
        assert daemon.reload(display=display)
        client.do("sync")
        after = client.do("stats")
        assert all(after[name] >= before[name] for name in COUNTERS)
        assert after["frames"] > before["frames"] and after["clears"] > before["clears"]


def test_a_panel_event_tells_of_a_new_size_or_rom_and_of_nothing_else(daemon, client):
    client.do("subscribe", events=["panel"])
    for display, events in [(dict(size="16x2"), 1), (dict(size="16x2", rom="0b"), 1),
                            (dict(size="16x2", rom="0b", heal="1h"), 0)]:
        assert daemon.reload(display=display)
        assert len(client.heard()) == events


def test_a_panel_that_is_anothers_fails_the_reload(home, start):
    bench = Bench(home, khz=400)
    mine, theirs = bench.attach(), bench.attach(size="16x2", address=0x26)
    other = Daemon(tempfile.mkdtemp(dir=home), **theirs.config()).start()
    daemon = start(**mine.config())
    client = daemon.client()
    client.do("subscribe", events=["panel"])
    assert not daemon.reload(display=theirs.config()["display"], pins=theirs.pins)
    assert "another lcdmuxd owns it" in daemon.log()
    assert client.do("info")["cols"] == 20 and not client.heard()
    assert draws(daemon, mine) and draws(other, theirs) and not mine.faults()
    other.stop()


def test_the_panel_and_a_button_can_swap_lines(home, start):
    panel = Bench(home).attach("gpio")
    config = panel.config()
    daemon = start(**config | dict(pins=GPIO_4 | dict(backlight=5)), buttons=dict(Up=4))
    assert daemon.reload(display=config["display"], pins=GPIO_4, buttons=dict(Up=5))
    client = daemon.client()
    client.do("subscribe", events=["key"])
    show(client, "Swapped")
    panel.bench.switch(5, True)
    assert client.event()["key"] == "Up" and panel.shows("Swapped") and panel.level("backlight")


class SlowReload:
    """A reload to 20x2 that has begun, and must wait while the old panel takes a frame at 1 kHz."""

    def __init__(self, home, start):
        self.panel = Bench(home, khz=400).attach()
        self.sections = dict(display=self.panel.config()["display"], pins=self.panel.pins)
        self.daemon = start(**self.panel.config())
        self.client = self.daemon.client()
        show(self.client, "")
        self.panel.bench.state.khz = 1
        self.client.do("screen", name="test", lines=["0123456789abcdefghij", "ABCDEFGHIJ9876543210"])
        self.client.do("snapshot")
        self.begin("20x2")

    def begin(self, size):
        self.sections["display"]["size"] = size
        self.daemon.configure(**self.sections)
        self.daemon.process.send_signal(signal.SIGHUP)
        for _ in range(3):  # turns of the loop, in which it takes the signal
            self.client.do("info")

    def speed_up(self):
        self.panel.bench.state.khz = 400


def test_requests_are_served_and_a_sync_waits_during_a_reload(home, start):
    reload = SlowReload(home, start)
    assert reload.client.do("info")["rows"] == 4, "answered before the reload ended"
    reload.speed_up()
    show(reload.client, "After")
    assert reload.client.do("info")["rows"] == 2 and reload.panel.shows("After", seconds=0)


def test_a_second_hangup_follows_the_first(home, start):
    reload = SlowReload(home, start)
    reload.begin("16x2")
    reload.speed_up()
    assert wait_for(lambda: reload.daemon.log().count("reloaded") == 2)
    assert reload.client.do("info")["cols"] == 16


def test_a_stop_during_a_reload_still_says_farewell(home, start):
    reload = SlowReload(home, start)
    reload.speed_up()
    reload.daemon.stop()
    assert [line.strip() for line in reload.panel.lines()[:2]] == ["lcdmux", "stopped"]
