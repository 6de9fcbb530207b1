"""The serial modules and LCD2USB, on the models of modules.py and lcd2usb.py."""

import subprocess
import termios
import time

import pytest

from harness import LCDMUXD, Daemon, free_port, wait_for
from lcd2usb import Lcd2usb
from lcdproc import ProcClient
from modules import Adafruit, Crystalfontz, Ezio, MatrixOrbital, Serializer, packet
from newcomer import Newcomer
from standin import Bench, draws, show

KINDS = {
    "matrix-orbital": MatrixOrbital, "adafruit": Adafruit, "cfa635": Crystalfontz, "ezio": Ezio,
    "lcdserializer": Serializer, "lcd2usb": Lcd2usb,
    "cfa631": lambda home: Crystalfontz(home, 631),
    "cfa533": lambda home: Crystalfontz(home, 533),
    "old cfa633": lambda home: Crystalfontz(home, 633, old=True),
    "ezio-100": lambda home: Ezio(home, 100),
    "16x1": lambda home: Serializer(home, "16x1"),
    "40x4": lambda home: Lcd2usb(home, "40x4"),
}
FAMILIES = list(KINDS)[:6]


@pytest.fixture
def module(request, home):
    with KINDS[request.param](home) as made:
        yield made
        assert not made.faults()


def on(*names):
    return pytest.mark.parametrize("module", names, indirect=True)


def online(client):
    return client.do("info")["online"]


def keys_of(daemon, *names):
    """A client that has reserved these keys."""
    client = daemon.client()
    client.do("subscribe", events=["key"], keys=names)
    show(client, "keys")
    return client


def next_key(client):
    while "key" not in (event := client.event()):
        pass
    return event["key"]


def heals(client, count):
    goal = client.do("stats")["heals"] + count
    return wait_for(lambda: client.do("stats")["heals"] >= goal)


@on(*KINDS)
def test_it_draws_and_leaves_a_farewell(module, start):
    daemon = start(**module.config(farewell="bye", farewell_align="left"))
    assert draws(daemon, module)
    daemon.stop()
    assert module.shows("bye")


@on(*FAMILIES)
def test_the_test_pattern(module, home):
    daemon = Daemon(home, **module.config())
    done = subprocess.run([LCDMUXD, "-c", daemon.config, "--test-pattern"], env=daemon.env,
                          stdin=subprocess.DEVNULL, capture_output=True, text=True)
    assert done.returncode == 0 and wait_for(lambda: module.lines()[0].startswith("+1..5...10"))
    assert module.lines()[0] in done.stdout


@pytest.mark.writer
@on(*FAMILIES)
def test_unplugging_is_noticed_under_a_still_picture(module, start):
    module.unplug()
    client = start(**module.config()).client()
    client.do("screen", name="test", lines=["still"])
    for _ in range(2):
        assert wait_for(lambda: not online(client))
        module.plug_in()
        assert module.shows("still") and wait_for(lambda: online(client))
        module.unplug()
    module.plug_in()


@on("matrix-orbital", "cfa635", "ezio", "lcd2usb")
def test_one_that_stops_answering_goes_offline_and_comes_back(module, start):
    client = start(**module.config(heal="100ms")).client()
    show(client, "before")
    module.mute = True
    assert wait_for(lambda: not online(client))
    client.do("screen", name="test", lines=["after"])
    module.mute = False
    assert module.shows("after")


@on("adafruit")
def test_a_port_that_takes_nothing_goes_offline(module, start):
    client = start(**module.config()).client()
    show(client, "before")
    termios.tcflow(module.slave, termios.TCOOFF)
    client.do("screen", name="test", lines=["after"])
    assert "takes no more data" in client.ask("sync")["error"]["message"]
    termios.tcflow(module.slave, termios.TCOON)
    assert module.shows("after")


@on("matrix-orbital", "lcd2usb")
def test_it_has_one_owner(module, start, home):
    client = start(**module.config()).client()
    second = Daemon(home, **module.config())
    done = subprocess.run([LCDMUXD, "-c", second.config], env=second.env, capture_output=True, text=True, timeout=20)
    assert done.returncode == 1 and "already in use" in done.stderr
    show(client, "mine")
    assert module.shows("mine")


@on(*FAMILIES)
def test_a_still_picture_sends_nothing(module, start):
    client = start(**module.config(key_names="none")).client()
    show(client, "still")
    assert module.shows("still")
    before = module.received
    show(client, "still")
    time.sleep(0.3)
    assert module.received == before


@pytest.mark.parametrize("module, overhead", [("matrix-orbital", 4), ("cfa635", 6)], indirect=["module"])
def test_a_gap_is_sent_again_only_where_that_costs_no_more_than_a_move(module, overhead, start):
    client = start(**module.config()).client()
    show(client, "")
    for gap in 0, overhead - 1, overhead, overhead + 1, 18:
        assert module.shows("")
        before, line = module.received, "a" + " " * gap + "b"
        show(client, line)
        assert module.shows(line) and module.received - before == overhead + 2 + min(gap, overhead)
        show(client, "")


@on("matrix-orbital", "cfa635", "cfa631", "ezio", "ezio-100", "lcd2usb")
def test_each_press_is_one_key(module, start):
    client = keys_of(start(keys=dict(menu="auto"), **module.config(heal="100ms")), *module.KEYS)
    for key in module.KEYS:
        module.press(key)
    assert [next_key(client) for _ in module.KEYS] == list(module.KEYS)


@on("matrix-orbital")
def test_letters_get_names_and_the_model_number_is_no_key(module, start):
    module.model = b"I"  # an LK402-25
    daemon = start(**module.config(key_names="left:A, F1:y", heal="20ms"))
    client = keys_of(daemon, "Left", "F1", "B", "I")
    assert heals(daemon.client(), 3)
    module.say(b"AaYB")
    assert [next_key(client) for _ in range(3)] == ["Left", "F1", "B"]


@on("matrix-orbital", "adafruit", "cfa635", "lcdserializer")
def test_the_cursor_stays_put_through_frames_and_heals(module, start):
    daemon = start(**module.config(heal="100ms"))
    client = daemon.client()
    for text in "one", "two":
        show(client, text, cursor=dict(row=1, col=5))
        assert module.shows(text) and wait_for(lambda: module.cursor == (1, 5))
    module.power_on()
    assert module.shows("two") and wait_for(lambda: module.cursor == (1, 5))
    show(client, "three")
    assert wait_for(lambda: module.cursor is None)


@pytest.mark.parametrize("rom", ["a00", "a02"])
@on("matrix-orbital", "adafruit", "lcdserializer")
def test_no_text_becomes_a_command(module, rom, start):
    port = free_port()
    daemon = start(listen=dict(lcdproc=f"127.0.0.1:{port}"), lcdproc=dict(encoding="rom"), **module.config(rom=rom))
    client, proc = daemon.client(), ProcClient(port)
    proc.do("screen_add s", "widget_add s w string", 'widget_set s w 1 1 "\xfe9\xfe@\xfe\xc1\\n\\r\x08\xfeX."')
    client.do("sync")
    assert wait_for(lambda: module.lines()[0][11] == ".") and module.lines()[0][1:4:2] == "9@"
    assert module.lines()[0][0] == client.do("snapshot")["glass"][0][0]


@pytest.mark.parametrize("module, silent", [("matrix-orbital", False), ("adafruit", False), ("adafruit", True),
                                            ("lcd2usb", False)], indirect=["module"])
def test_neither_heals_nor_blinks_nor_colours_wear_the_eeprom(module, silent, start):
    """`silent`: the backpack is taken for a Matrix Orbital, as LCDd takes it."""
    module.remember = True
    client = start(**module.config(heal="20ms", contrast=100, **{"controller": "matrix-orbital"} if silent else {})
                   ).client()
    show(client, "first")
    assert heals(client, 9 if silent else 1)
    before = module.eeprom_writes
    for step in range(12):
        show(client, f"frame {step}", brightness=step % 3 * 40, color=("red", "green")[step % 2])
    assert heals(client, 3) and module.eeprom_writes == before


@pytest.mark.once
@on("adafruit")
def test_a_loose_plug_does_not_wear_the_eeprom(module, start):
    client = start(**module.config()).client()
    show(client, "here")
    for _ in range(8):
        before = module.eeprom_writes
        module.replug()
        assert module.shows("here")
    assert module.eeprom_writes == before


@pytest.mark.parametrize("module, wanted", [
    ("matrix-orbital", dict(contrast=(30,), brightness=(127,))),
    ("adafruit", dict(contrast=(30,), brightness=(127,), color=(255, 0, 0), size=(16, 2))),
    ("cfa533", {13: b"\x1e", 14: b"\x32"}),
], indirect=["module"])
def test_contrast_and_light(module, wanted, start):
    client = start(light=dict(brightness=50, color="#ff0000"), **module.config(contrast=30)).client()
    show(client, "lit")
    assert wait_for(lambda: wanted.items() <= module.settings.items()) and module.lit
    show(client, "dark", brightness=0)
    assert wait_for(lambda: not module.lit)
    show(client, "lit")
    assert wait_for(lambda: module.lit)


@on("lcd2usb")
def test_an_lcd2usb_takes_its_light_at_the_start_and_at_exit(module, start):
    daemon = start(light=dict(brightness=50, at_exit="off"), **module.config(contrast=30, device="1-2"))
    assert module.saved == {0x60: 30, 0x68: 127}
    daemon.stop()
    assert not module.lit
    assert "at port 1-4" in start(**module.config(device="1-4")).client().do("info")["reason"]


@on("adafruit")
def test_a_backpack_is_redrawn_once_it_has_booted(module, start):
    show(start(**module.config()).client(), "first", "x" * 16)
    assert module.shows("first", "x" * 16)
    module.brown_out()
    assert module.shows("first", "x" * 16)
    module.unplug()
    module.deaf_until = time.monotonic() + 1.3
    module.plug_in()
    assert module.shows("first", "x" * 16)


def test_packets_match_the_published_vectors():
    assert packet(7, b"This is a test. ")[-2:] == b"\xfa\x93" and packet(0x80, [4]) == b"\x80\x01\x04\xdc\x95"


@on("cfa635")
def test_noise_and_a_lost_packet_are_no_outage(module, start):
    client = start(**module.config()).client()
    show(client, "first")
    module.noise, module.losses = b"\x5f\x16\xff" + packet(0x81, b"fans"), 1
    show(client, "a_b@$")
    assert module.shows("a\xc4b\xa0\xa2") and client.do("stats")["bus_errors"] == 0


@pytest.mark.writer
def test_a_crystalfontz_tells_its_size_and_rom(start, home):
    def shape():
        info = client.do("info")
        return info["cols"], info["rows"], info["rom"]

    with Crystalfontz(home, 633) as small:
        settings = small.config(size=None)
        daemon = start(**settings)
        client = daemon.client()
        assert shape() == (16, 2, "a00")
        client.do("screen", name="test", widgets=[dict(type="text", row=0, align="right", text="_")])
        assert small.shows("_".rjust(16))
        assert daemon.reload(**settings) and shape() == (16, 2, "a00")
    with Crystalfontz(home, 635) as large:
        assert large.shows("\xc4".rjust(20)) and shape() == (20, 4, "us2066-a")
        assert daemon.reload(**large.config(size="16x2", heal="5s")) and shape() == (20, 4, "us2066-a")
        assert large.shows("\xc4".rjust(20))


@pytest.mark.parametrize("keys, words", [
    (dict(bus="serial", device="tty"), "controller"),
    (dict(controller="ezio"), "needs a device"),
    (dict(controller="ezio", bus="pcf8574"), "use bus = serial"),
    (dict(controller="ezio", device="tty", baud=1234), "baud: expected 1200"),
    (dict(controller="adafruit-serial", device="tty", size="40x2"), "at most 20"),
    (dict(controller="lcdserializer", device="tty", size="40x4"), "at most 80"),
    (dict(controller="ezio", device="tty", key_names="Up:Z"), "A to Y"),
    (dict(controller="ezio", device="tty", key_names="Up:A Down:a"), "named twice"),
])
def test_what_cannot_work_is_refused(home, keys, words):
    done = subprocess.run([LCDMUXD, "--check", "-c", Daemon(home, display=keys).config], capture_output=True, text=True)
    assert done.returncode == 1 and words in done.stderr


@pytest.mark.once
@pytest.mark.parametrize("module, name, place, asks", [
    ("matrix-orbital", "Matrix Orbital", "{device} {size}", "rom"), ("adafruit", "Adafruit", "{device} {size}", "rom"),
    ("cfa533", "Crystalfontz", "{device}", ""), ("ezio", "EZIO", "{device}", ""),
    ("lcdserializer", "Serializer", "{device}", "size rom"), ("lcd2usb", "LCD2USB", "", "size rom"),
], indirect=["module"])
def test_setup(module, name, place, asks, home, start):
    env = module.config().get("env", {})
    standin = Bench(home).env  # so that the survey sees none of this machine's buses
    preload = dict(LD_PRELOAD=f"{standin['LD_PRELOAD']} {env.get('LD_PRELOAD', '')}")
    with Newcomer(home, standin | env | preload) as user:
        user.choose(name)
        user.answer("]", place.format(**vars(module)))
        if "size" in asks:
            user.is_asked("columns and rows")
            assert wait_for(lambda: module.lines()[0].startswith("+1..5...10...15.")), module.lines()
            user.answer("columns and rows", module.size)
        question = "Which do you see?" if "rom" in asks else "Does it?"
        user.is_asked(question)
        assert wait_for(lambda: module.lines()[0].endswith("+") and f" {module.lines()[0]}\n" in user.transcript)
        user.answer(question, "")
        saved = user.finish()
    assert draws(start(env=env, **saved), module)
