"""Buttons on GPIO lines and on an expander."""

import time

import pytest

from harness import wait_for
from standin import Bench, show


def listen(daemon):
    client = daemon.client()
    client.do("subscribe", events=["key"])
    show(client, "Press")
    return client


def press(bench, client, line, to="grounded"):
    """Holds a button, after some bouncing, until the daemon tells of a key."""
    for closed in True, False, True:
        bench.switch(line, closed, to)
    key = client.event()["key"]
    reads = bench.state.calls
    bench.switch(line, False, to)
    assert wait_for(lambda: bench.state.calls > reads)
    return key


def test_each_press_is_one_key(home, start):
    bench = Bench(home)
    client = listen(start(env=bench.env, buttons=dict(up=5, Enter="GPIO6", others="Menu:13, F1:GPIO19")))
    assert [press(bench, client, line) for line in (5, 5, 6, 13, 19)] == ["Up", "Up", "Enter", "Menu", "F1"]


def test_a_button_to_the_supply(home, start):
    bench = Bench(home)
    client = listen(start(env=bench.env, buttons=dict(Down=5, bias="pull-down")))
    assert not bench.state.pulled_up and press(bench, client, 5, "powered") == "Down"


def test_a_spike_is_no_press_and_nothing_polls(home, start):
    bench = Bench(home)
    client = listen(start(env=bench.env, buttons=dict(Up=5, Down=6)))
    reads = bench.state.calls
    bench.signal(5, b"eeee")
    assert wait_for(lambda: bench.state.calls > reads)
    assert press(bench, client, 6) == "Down"
    time.sleep(0.1)
    reads = bench.state.calls
    time.sleep(0.2)
    assert bench.state.calls == reads


def test_a_button_that_is_held_at_the_start_is_no_press(home, start):
    bench = Bench(home, grounded=1 << 5)
    client = listen(start(env=bench.env, buttons=dict(Up=5, Down=6)))
    bench.signal(5, b"e")
    assert press(bench, client, 6) == "Down"


@pytest.mark.writer
def test_buttons_beside_a_panel_on_the_same_chip(home, start):
    panel = Bench(home).attach("gpio")
    client = listen(start(**panel.config(), buttons=dict(Left=20)))
    assert press(panel.bench, client, 20) == "Left" and panel.shows("Press")


def test_a_chip_that_goes_is_awaited(home, start):
    bench = Bench(home)
    daemon = start(env=bench.env, buttons=dict(Up=5))
    client = listen(daemon)
    bench.signal(5, b"x")
    assert wait_for(lambda: "the buttons work again" in daemon.log())
    assert press(bench, client, 5) == "Up" and daemon.log().count("the buttons do not work") == 1


def test_a_missing_chip_is_not_fatal(home, start):
    daemon = start(env=Bench(home).env, buttons=dict(Up=5, chip="/dev/gpiochip7"))
    assert "the buttons do not work: /dev/gpiochip7 does not exist" in daemon.log()


@pytest.mark.writer
def test_the_plate(home, start):
    panel = Bench(home, khz=400).attach("mcp23017", "16x2")
    client = listen(start(**panel.config() | dict(pins={}), buttons=dict(chip="expander")))
    for bit, key in enumerate(["Enter", "Right", "Down", "Up", "Left"]):
        panel.module.keys = 1 << bit
        assert client.event()["key"] == key
    panel.module.keys = 0
    panel.power_on()
    assert wait_for(lambda: panel.module.registers[0][6] & 0x1F == 0x1F), "the pull-ups come back"
    panel.module.keys = 1 << 2
    assert client.event()["key"] == "Down", "a brown-out presses nothing"


def test_the_plate_is_not_polled_unless_asked(home, start):
    panel = Bench(home, khz=400).attach("mcp23017", "16x2")
    listen(start(**panel.config() | dict(pins={})))
    calls = panel.bench.state.calls
    time.sleep(0.2)
    assert panel.bench.state.calls == calls
