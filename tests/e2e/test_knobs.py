"""Input devices, an encoder on two GPIO lines, and what holding a key does."""

import itertools
import os
import struct
import subprocess

import pytest

from harness import LCDMUXD, wait_for
from standin import Bench, show
from test_light import tonight

SYN, KEY, REL, ABS = range(4)
SYN_DROPPED = 3
ESC, ENTER, F1, UP, DOWN, PLAYPAUSE, OK = 1, 28, 59, 103, 108, 164, 352
A, B = 17, 27
MENU = [dict(id="first"), dict(id="volume", type="slider", value=50)]


class Device:
    """An input device of the stand-in, plugged in."""

    def __init__(self, bench, name="event0"):
        self.pipe, self.path = bench.folder / "input" / name, f"/dev/input/{name}"
        self.pipe.parent.mkdir(exist_ok=True)
        os.mkfifo(self.pipe)
        self.fd = os.open(self.pipe, os.O_RDWR)

    def send(self, *events):
        os.write(self.fd, b"".join(struct.pack("16xHHi", *event) + bytes(24) for event in events))

    def click(self, *codes):
        self.send(*[(KEY, code, value) for code in codes for value in (1, 0)])

    def unplug(self):
        self.pipe.unlink()
        os.close(self.fd)


class Encoder:
    def __init__(self, bench):
        self.bench, self.levels, self.clock = bench, "11", itertools.count(1)

    def move(self, phases):
        """Through levels such as "01 00". Each edge waits in its own line's queue."""
        for phase in phases.split():
            index = int(phase[0] == self.levels[0])
            self.bench.signal((A, B)[index], struct.pack("=cq", b"fr"[int(phase[index]):][:1], next(self.clock)))
            self.levels = phase


@pytest.fixture
def bench(home):
    return Bench(home)


def listen(daemon):
    client = daemon.client()
    client.do("subscribe", events=["key"])
    show(client, "Press")
    return client


def keys(client, count):
    return [client.event()["key"] for _ in range(count)]


def shown(client):
    return client.do("snapshot")["screen"]


def test_keys_and_knobs_of_an_input_device(bench, start):
    device = Device(bench)
    client = listen(start(env=bench.env, buttons=dict(device=device.path, long_press="1h")))
    device.send((KEY, UP, 1), (KEY, UP, 2), (KEY, UP, 0))
    device.click(OK, ESC, F1, PLAYPAUSE)
    assert keys(client, 5) == ["Up", "Enter", "Escape", "F1", "Playpause"]
    device.send((REL, 0, 2), (REL, 11, 120), (REL, 8, -1))
    assert keys(client, 3) == ["Down", "Down", "Up"]
    device.send((ABS, 0, 1), (ABS, 0, 0), (ABS, 0, 23), (ABS, 0, 0))
    assert keys(client, 4) == ["Down", "Up", "Up", "Down"]
    device.send((KEY, ENTER, 1), (REL, 0, 1), (SYN, SYN_DROPPED, 0))
    assert keys(client, 1) == ["Enter"], "a release that was lost is made up, and a pushed knob does not turn"


@pytest.mark.writer
def test_devices_come_and_go_by_themselves(bench, start):
    remote = Device(bench)
    daemon = start(env=bench.env, buttons=dict(device=f"{remote.path}, /dev/input/event1", long_press="1h"))
    client = listen(daemon)
    remote.send((KEY, F1, 1), (KEY, ENTER, 1))
    assert keys(client, 1) == ["F1"]
    knob = Device(bench, "event1")
    remote.unplug()
    assert wait_for(lambda: "work again" in daemon.log() and "event0: No such device" in daemon.log())
    knob.send((REL, 0, 1))
    assert keys(client, 1) == ["Down"], "the key that was held when its device went is forgotten"
    assert daemon.reload(buttons=dict(device=knob.path, reverse="yes", long_press="off"))
    knob.send((REL, 0, 1), (KEY, ENTER, 1))
    assert keys(client, 2) == ["Up", "Enter"]


@pytest.mark.parametrize("step, phases, wanted", [
    ("full", "01 00 10 11  10 00 01 11", ["Down", "Up"]),
    ("full", "01 11 01 00 01 00 10 11  01 00 01 11  10 00 01 11", ["Down", "Up"]),
    ("full", "01 00 10 11 " * 50 + "10 00 01 11", ["Down"] * 50 + ["Up"]),
    ("half", "01 00 10 11  10 11  10 00", ["Down", "Down", "Up"]),
    ("quarter", "01 00 01", ["Down", "Down", "Up"]),
], ids=["plain", "bouncing", "fast", "half", "quarter"])
def test_an_encoder(bench, start, step, phases, wanted):
    client = listen(start(env=bench.env, buttons=dict(encoder=f"{A}, GPIO{B}", encoder_step=step)))
    Encoder(bench).move(phases)
    assert keys(client, len(wanted)) == wanted


def test_one_knob_pages_dismisses_and_works_the_menu(bench, start):
    knob = Device(bench)
    daemon = start(env=bench.env, display=dict(rotation="manual"), buttons=dict(device=knob.path, long_press="250ms"))
    client = daemon.client()

    def hold_until(screen):
        knob.send((KEY, ENTER, 1))
        assert wait_for(lambda: shown(client) == screen)
        knob.send((KEY, ENTER, 0))

    for name in "abc":
        client.do("screen", name=name)
    client.do("menu", items=MENU)
    for turn, screen in (1, "b"), (-2, "c"):
        knob.send((REL, 0, turn))
        assert wait_for(lambda: shown(client) == screen)
    client.do("notify", text="Door", duration=600)
    hold_until("c")
    hold_until("menu")
    knob.send((KEY, ENTER, 1), (KEY, ENTER, 0), (REL, 0, 1), (KEY, ENTER, 1), (KEY, ENTER, 0), (REL, 0, -1))
    while (event := client.event())["action"] != "update":
        pass
    assert (event["item"], event["value"]) == ("volume", 51)


def test_a_held_key_repeats_in_the_menu(bench, start):
    pad = Device(bench)
    client = start(env=bench.env, buttons=dict(device=pad.path)).client()
    client.do("menu", items=MENU, open="volume")
    pad.send((KEY, DOWN, 1))
    updates = (event["value"] for event in iter(client.event, None) if "value" in event)
    assert list(itertools.islice(updates, 3)) == [49, 48, 47]


@pytest.mark.parametrize("buttons", [dict(Right=5), dict(Enter=5, long_press="1s")], ids=["right", "enter"])
def test_one_button_pages_and_dismisses(bench, start, buttons):
    client = start(env=bench.env, display=dict(rotation="manual"), buttons=buttons).client()
    for name in "ab":
        client.do("screen", name=name)

    def switch(closed):
        reads = bench.state.calls
        bench.switch(5, closed)
        assert wait_for(lambda: bench.state.calls > reads)

    switch(True)
    switch(False)
    assert wait_for(lambda: shown(client) == "b")
    client.do("screen", name="alarm", priority="alert")
    switch(True)
    assert wait_for(lambda: shown(client) == "b")


def test_a_press_that_wakes_the_light_does_nothing_else(bench, start):
    pad = Device(bench)
    sections = dict(light=dict(night=tonight()), buttons=dict(device=pad.path))
    daemon = start(env=bench.env, display=dict(backlight_timeout="1ms"), **sections)
    client = listen(daemon)
    client.press("Left")
    assert keys(client, 1) == ["Left"], "a request is no real button"
    assert wait_for(lambda: not client.do("snapshot")["backlight"])
    client.do("backlight", state="off")
    pad.click(ESC)
    assert keys(client, 1) == ["Escape"], "a light that is switched off does not wake"
    client.do("backlight", state="auto")
    assert wait_for(lambda: not client.do("snapshot")["backlight"])
    assert daemon.reload(display=dict(backlight_timeout="1h"), **sections)
    pad.click(ENTER, F1)
    assert keys(client, 1) == ["F1"] and client.do("snapshot")["backlight"]


@pytest.mark.once
@pytest.mark.parametrize("text, complaint", [
    ("[buttons]\nencoder = 17", "two lines"), ("[buttons]\nencoder = 1 2 3", "two lines"),
    ("[buttons]\nencoder = 17, 17", "same pin"), ("[buttons]\nencoder = 17, 27\nEnter = 27", "same pin"),
    ("[buttons]\nchip = expander\nencoder = 1, 2", "GPIO lines"), ("[buttons]\ndevice = event0", "a path"),
    ("[buttons]\ndevice = /a, /a", "twice"), ("[light]\ndevice = grov", '"grove"?'),
    ("[light]\ndevice = grove:0x62", "no address"), ("[light]\ndevice = pca9633:60", "0x03 to 0x77"),
])
def test_the_keys_are_checked(home, text, complaint):
    (home / "conf").write_text(text)
    done = subprocess.run([LCDMUXD, "--check", "--config", home / "conf"], capture_output=True, text=True)
    assert done.returncode and complaint in done.stderr
