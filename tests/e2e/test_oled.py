"""The pixel OLEDs and the character OLEDs, on their models."""

import contextlib
import subprocess
import time

import pytest
from PIL import Image

from harness import LCDMUX, LCDMUXD, Daemon, wait_for
from newcomer import Newcomer
from oleds import CharacterOled, PixelOled, pixels_of
from standin import BLOCK_SMBUS, GPIO_8, show


@pytest.fixture
def make(home):
    with contextlib.ExitStack() as stack:
        yield lambda kind, *args, **options: stack.enter_context(contextlib.closing(kind(home, *args, **options)))


def snapshot(client):
    return client.do("snapshot", dots=True)


def draw(client, *widgets, **members):
    client.do("screen", name="test", widgets=widgets, **members)
    client.do("sync")


def run_daemon(home, config, *args):
    daemon = Daemon(home, **config)
    return subprocess.run([LCDMUXD, "--config", daemon.config, *args], env=daemon.env, stdin=subprocess.DEVNULL,
                          capture_output=True, text=True)


KINDS = dict(ssd1306=(PixelOled,), sh1106=(PixelOled, "sh1106", "spi"), us2066=(CharacterOled,),
             ws0010=(CharacterOled, "ws0010", "pcf8574", "16x2"))


@pytest.fixture(params=KINDS)
def oled(request, make):
    return make(*KINDS[request.param])


def test_it_has_one_owner_and_heals_unseen(oled, start, home):
    client = start(**oled.config(heal="50ms")).client()
    show(client, "Steady", "21.5°C ą")
    assert oled.shows(client)
    oled.chip.blackouts = 0
    assert "already in use" in run_daemon(home, oled.config()).stderr
    heals = client.do("stats")["heals"]
    while client.do("stats")["heals"] < heals + 3:
        assert oled.matches(snapshot(client))
        time.sleep(0.02)
    assert not oled.chip.blackouts and not oled.faults()


def test_dark_is_the_panel_switched_off_and_is_the_saver(oled, start):
    client = start(**oled.config(saver="300ms", heal="100ms")).client()
    show(client, "Still")
    assert wait_for(lambda: not snapshot(client)["backlight"]) and wait_for(lambda: not oled.chip.on)
    heals = client.do("stats")["heals"]
    assert wait_for(lambda: client.do("stats")["heals"] > heals + 1) and not oled.chip.on
    client.do("backlight", state="on")
    assert wait_for(lambda: oled.chip.on)


@pytest.mark.parametrize("name", ["ssd1306", "us2066", "ws0010"])
def test_it_goes_offline_and_comes_back(name, make, start):
    oled = make(*KINDS[name])
    client = start(**oled.config()).client()
    show(client, "Before")
    oled.panel.unplug()
    client.do("screen", name="test", lines=["After"])
    assert wait_for(lambda: "no answer" in client.do("info").get("reason", ""))
    oled.power_on()
    oled.panel.plug_in()
    assert wait_for(lambda: client.do("info")["online"]) and oled.shows(client)


def test_the_test_pattern_is_drawn(oled, home):
    done = run_daemon(home, oled.config(), "--test-pattern")
    assert done.returncode == 0 and "+1..5...10" in done.stdout and "tell which ROM" not in done.stdout
    chip = oled.chip
    if isinstance(oled, PixelOled):
        assert all("#" in row[120:] for row in chip.pixels()[3::56])
    else:
        assert [oled.cell(0, col) for col in range(5)] == list(b"+1..5")


@pytest.mark.parametrize("name, contrast", [("ssd1306", lambda chip: chip.contrast),
                                            ("us2066", lambda chip: chip.registers[0x81])])
def test_brightness_is_the_contrast(name, contrast, make, start):
    oled = make(*KINDS[name])
    client = start(**oled.config()).client()
    for brightness, wanted in (100, 255), (20, 51), (1, 2):
        show(client, "Dim", brightness=brightness)
        assert contrast(oled.chip) == wanted and oled.shows(client)


def test_every_letter_is_drawn_and_only_changed_columns_are_sent(make, start):
    oled = make(PixelOled)
    client = start(**oled.config()).client()
    lines = ["абвгдежзийклмнопрстуф", "αβγδεζηθικλμνξοπρστυφ", "ąćęłńśźż", "12:00"]
    show(client, *lines)
    assert oled.shows(client) and [line.rstrip() for line in snapshot(client)["glass"][:4]] == lines

    def bytes_for(*new_lines):
        before = oled.panel.module.bytes_received
        show(client, *new_lines)
        assert oled.shows(client)
        return oled.panel.module.bytes_received - before

    assert bytes_for(*lines) == 0
    assert 0 < bytes_for(*lines[:3], "12:01") <= 2 + 3 + 5  # control bytes, a position, one cell


def test_bars_and_big_digits_have_no_gaps_but_text_has(make, start):
    oled = make(PixelOled)
    client = start(**oled.config()).client()
    draw(client, dict(type="text", text="HH"), dict(type="bar", col=2, width=10, value=46),
         dict(type="big", row=1, height=2, text="8"))
    assert oled.shows(client)
    pixels = oled.chip.pixels()
    assert pixels[3].rstrip(".") == "#####.#####." + "#" * (4 * 6 + 3)
    assert pixels[8].strip(".") == pixels[15].strip(".") == pixels[23].strip(".") == "#" * 13


def test_bars_in_adjacent_rows_do_not_merge(make, start):
    oled = make(PixelOled)
    client = start(**oled.config()).client()
    draw(client, dict(type="bar", height=2, value=50), dict(type="bar", row=2, height=1, value=90))
    assert oled.shows(client) and "".join(row[0] for row in oled.chip.pixels()[:25]) == "#" * 15 + "." + "#" * 8 + "."


def test_the_cursor_is_drawn_and_stands_still(make, start):
    oled = make(PixelOled)
    client = start(**oled.config()).client()
    for style, wanted in ("underline", ["......"] * 7 + ["#####."]), ("blink", ["#####."] * 8):
        show(client, "", cursor={"row": 0, "col": 1, "underline": False} | {style: True})
        assert [row[6:12] for row in oled.chip.pixels()[:8]] == wanted


@pytest.mark.parametrize("size, height, place", [
    ("21x4", 32, dict()),
    ("20x4", 32, dict(left=4)),
    ("16x5", 64, dict(left=16, top=12)),
    ("20x4", 64, dict(left=4, scale=(1, 2))),
    ("16x2", 64, dict(left=16, top=16, scale=(1, 2))),
    ("10x4", 64, dict(left=4, scale=(2, 2))),
])
def test_a_smaller_size_is_centred_and_enlarged(size, height, place, make, start):
    oled = make(PixelOled, height=height)
    client = start(**oled.config(size=size)).client()
    show(client, "Top left", "█" * 21)
    assert oled.chip.pixels() == pixels_of(snapshot(client), height, **place)


@pytest.mark.parametrize("controller", ["ssd1306", "sh1106"])
def test_flip_turns_the_picture(controller, make, start):
    oled = make(PixelOled, controller)
    client = start(**oled.config(flip="yes")).client()
    show(client, "Upside down")
    assert [row[::-1] for row in reversed(oled.chip.pixels())] == pixels_of(snapshot(client))


def test_reset_is_pulsed_once(make, start):
    oled = make(PixelOled, "ssd1309", "spi")
    show(start(**oled.config()).client(), "Hello")
    assert (oled.panel.module.light_changes, oled.panel.level("backlight")) == (3, 1)


@pytest.mark.parametrize("adapter", [dict(functions=BLOCK_SMBUS), dict(longest_message=9)], ids=["smbus", "short"])
def test_an_adapter_may_take_only_short_messages(adapter, make, start):
    oled = make(PixelOled, **adapter)
    client = start(**oled.config()).client()
    show(client, "In pieces" * 2)
    assert oled.shows(client) and not oled.faults()


@pytest.mark.parametrize("args", [("us2066", "i2c", "16x2"), ("us2066", "i2c", "16x4"),
                                  ("ws0010", "gpio", "20x2", GPIO_8)], ids=str)
def test_a_character_oled_is_neither_cleared_nor_shifted(args, make, start):
    oled = make(CharacterOled, *args)
    client, story = start(**oled.config()).client(), "A long story that scrolls along the row"
    for lines in *([story[n:n + 16]] for n in range(4)), ["#" * 16] * oled.panel.rows, ["x"]:
        show(client, *lines)
        assert oled.shows(client)
    assert (oled.chip.clears, oled.chip.shifts, oled.faults()) == (1, 0, {})


@pytest.mark.parametrize("rom, number, text, codes", [
    ("us2066-a", 0, "@$é█", b"\xa0\xa2\xa5\x1f"), ("us2066-b", 4, "@$ЖЯ", b"@$\x86\x9f"),
    ("us2066-c", 8, "@$éΩ", b"@$\x82\x1e")])
def test_a_us2066_is_told_its_rom(rom, number, text, codes, make, start):
    oled = make(CharacterOled)
    show(start(**oled.config(rom=rom)).client(), text)
    assert oled.chip.registers[0x72] == number and bytes(oled.cell(0, col) for col in range(4)) == codes


def test_a_ws0010_starts_again_a_nibble_out(make, start):
    oled = make(CharacterOled, "ws0010", "gpio", "16x2")
    oled.inject(0x20, 0x80)
    client = start(**oled.config(rom="cyrillic")).client()
    show(client, "Жук")
    assert oled.shows(client) and oled.chip.font == 2


def test_the_png_is_the_pixels_lit_on_black(make, start, home):
    oled = make(PixelOled)
    daemon = start(**oled.config())
    draw(client := daemon.client(), dict(type="text", text="Hi"), dict(type="bar", row=7, value=50))
    assert client.do("info")["kind"] == "pixel_oled"
    subprocess.run([LCDMUX, "--connect", daemon.socket, "snapshot", "--png", home / "png"], check=True)
    with Image.open(home / "png") as image:
        grey, pitch = image.convert("L"), 7
    left, top = (grey.width - 125 * pitch + 1) // 2 + 3, (grey.height - 64 * pitch + 1) // 2 + 3
    assert ["".join(".#"[grey.getpixel((left + x * pitch, top + y * pitch)) > 128] for x in range(125)) + "..."
            for y in range(64)] == oled.chip.pixels()


@pytest.mark.once
@pytest.mark.parametrize("controller, height, number", [("ssd1306", 64, 1), ("ssd1306", 32, 2), ("sh1106", 64, 3)])
def test_the_set_up_finds_a_pixel_oled_on_i2c(controller, height, number, make, start, home):
    oled = make(PixelOled, controller, height=height)
    with Newcomer(home, oled.bench.env) as user:
        user.answer("Is that your display?", "y")
        user.answer("Which number", number)
        user.is_asked("Does it?")
        assert oled.chip.pixels()[3].startswith("#####.") and oled.chip.pixels()[3].endswith("#####...")
        user.answer("Does it?", "y")
        saved = user.finish()
    client = start(env=oled.bench.env, **saved).client()
    show(client, "Set up")
    assert oled.shows(client)


@pytest.mark.once
@pytest.mark.parametrize("args, answers", [
    ((CharacterOled, "us2066", "i2c", "16x2"), [("your display?", "y"), ("Which number", 4), ("and rows", "16x2")]),
    ((CharacterOled, "ws0010", "pcf8574", "20x2"),
     [("your display?", "n"), "OLED on an I2C backpack", ("written to", ""), ("and rows", "20x2")]),
    ((PixelOled, "sh1106", "spi"), ["SH1106", ("written to", "/dev/spidev0.0 25 24")]),
], ids=["us2066", "ws0010", "spi"])
def test_the_set_up_knows_the_others(args, answers, make, start, home):
    oled = make(*args)
    with Newcomer(home, oled.bench.env) as user:
        for step in *answers, ("Does it?", "y"):
            if isinstance(step, str):
                user.choose(step)
            else:
                user.answer(*step)
        saved = user.finish()
    client = start(env=oled.bench.env, **saved).client()
    show(client, "Set up", "at last")
    assert oled.shows(client)


@pytest.mark.parametrize("keys, message", [
    (dict(controller="ssd1306", bus="pcf8574"), "use bus = i2c or spi"),
    (dict(controller="ssd1306", size="128x64"), "pixels = 128x64"),
    (dict(controller="ssd1306", pixels="128x32", size="21x8"), "size: 128x32 pixels hold at most 21x4"),
    (dict(controller="ssd1306", bus="spi"), "pin for rs"),
    (dict(controller="sh1106", bus="spi", bus_khz=8000), "bus_khz: this controller takes at most 4000"),
    (dict(pixels="128x64"), "pixels: this is for a pixel OLED"),
    (dict(controller="ws0010", flip="yes"), "flip: a WS0010 cannot"),
    (dict(controller="us2066", bus="spi"), "use bus = i2c"),
    (dict(controller="us2066", rom="a00"), "rom: a US2066 has"),
    (dict(controller="us2066", size="40x2"), "size: a US2066 has"),
    (dict(controller="ws0010", rom="a02"), "rom: a WS0010 has"),
    (dict(controller="ws0010", shift="yes"), "shift: an OLED"),
])
@pytest.mark.once
def test_a_mistake_is_named(keys, message, home):
    done = run_daemon(home, dict(display=keys), "--check")
    assert done.returncode and message in done.stderr
