"""Faults that people have reported with other software, each named by its symptom."""

import errno
import random
import subprocess
import threading

import pytest

from harness import LCDMUXD, PATIENCE, wait_for
from standin import BACKPACK, GPIO_4, SLOWEST_HD44780, STRIPES, Bench, draws, show

WRITE_ONLY = {name: bit for name, bit in BACKPACK.items() if name != "rw"}
EVERY_BUS = ["pcf8574", "mcp23008", "mcp23017", "gpio", "i2c", "spi"]


@pytest.fixture
def bench(home):
    return Bench(home, khz=400)


def show_with_glyph(client, panel):
    """Returns the test of whether that picture is, or comes to be, on the glass."""
    def is_there():
        return panel.shows("¤ Hello", "World", seconds=0) and panel.cell(0, 0) == STRIPES

    show(client, [{"glyph": "stripes"}, " Hello"], "World", glyphs={"stripes": STRIPES})
    assert is_there()
    return lambda: wait_for(is_there)


def await_heals(daemon, count):
    client = daemon.client()
    target = client.do("stats")["heals"] + count
    assert wait_for(lambda: client.do("stats")["heals"] >= target)


@pytest.mark.writer
def test_a_cursor_and_wrong_symbols_appear_overnight(start, bench):
    panel = bench.attach(pins=WRITE_ONLY)
    recovers = show_with_glyph(start(**panel.config(heal="100ms")).client(), panel)
    panel.model.underline = panel.model.blink = True
    panel.model.ddram[3] = panel.model.ddram[0x54] = ord("?")
    panel.model.cgram[:] = bytes(64)
    assert recovers() and wait_for(lambda: not panel.model.underline and not panel.model.blink)


@pytest.mark.parametrize("bus", EVERY_BUS)
def test_glyphs_decay_once_a_periodic_resync_is_added(start, bench, bus):
    panel = bench.attach(bus, "16x2")
    daemon = start(**panel.config(heal="20ms"))
    show_with_glyph(daemon.client(), panel)

    def marks():
        module = panel.module
        return module.changed_at, module.blackouts, module.light_changes, panel.total("clears")

    before = marks()
    await_heals(daemon, 10)
    assert marks() == before and not panel.faults()


@pytest.mark.parametrize("bus", ["pcf8574", "mcp23008", "gpio"])
def test_rubbish_after_hours_though_the_bus_still_answers(start, bench, bus):
    panel = bench.attach(bus, "16x2")
    daemon = start(**panel.config(heal="100ms", read="no"))
    client = daemon.client()
    show(client, "Before")
    panel.model.half ^= True
    show(client, "After the", "lost nibble")
    assert panel.shows("After the", "lost nibble") and "offline" not in daemon.log()


@pytest.mark.parametrize("bus", EVERY_BUS)
def test_it_goes_blank_with_the_light_still_on(start, bench, bus):
    panel = bench.attach(bus)
    client = start(**panel.config(heal="150ms")).client()
    recovers = show_with_glyph(client, panel)
    panel.power_on()
    assert recovers()
    # An update that meets an MCP230xx in its power-on state runs through all of its registers.
    panel.power_on()
    show(client, "Sent after", "a brown-out")
    assert panel.shows("Sent after", "a brown-out")


@pytest.mark.once
@pytest.mark.parametrize("eight_bit, pending", [
    (True, None), (False, None), *((False, n) for n in range(16))])
def test_garbage_survives_a_restart(start, bench, eight_bit, pending):
    # Half of them have RW grounded behind a map that has it, so that the trial read is a write.
    panel = bench.attach(size="16x2", pins=WRITE_ONLY if pending and pending % 2 else BACKPACK)
    model = panel.model
    model.eight_bit, model.half, model.latch = eight_bit, pending is not None, (pending or 0) << 4
    model.shift, model.auto_shift, model.increment, model.in_cgram, model.resets = 7, True, False, True, 0
    model.ddram[:] = b"#" * 128
    panel.module.latch = panel.module.levels = 0
    show(start(**panel.config() | dict(pins={})).client(), "Hello", "World")
    assert panel.shows("Hello", "World") and not panel.faults()


@pytest.mark.writer
def test_odd_characters_when_two_threads_update(start, bench):
    panel = bench.attach(size="16x2")
    daemon = start(**panel.config())

    def flood(client, seed):
        for _ in range(200):
            client.do("screen", name="flood", lines=[str(seed.random())], duration=0.01)
        client.do("remove", name="flood")

    threads = [threading.Thread(target=flood, args=(daemon.client(), random.Random(n))) for n in range(2)]
    for thread in threads:
        thread.start()
    for thread in threads:
        thread.join()
    assert draws(daemon, panel) and not panel.faults()


@pytest.mark.parametrize("bus", ["pcf8574", "gpio", "i2c", "spi"])
def test_a_slow_clone_is_blank_or_garbled(start, bench, bus):
    controller = "aip31068" if bus in ("i2c", "spi") else "hd44780"
    panel = bench.attach(bus, "16x2", controller=controller, timing=[20 * time for time in SLOWEST_HD44780])
    assert draws(start(**panel.config(slow=20)), panel) and not panel.faults()


@pytest.mark.parametrize("bus", ["pcf8574", "gpio"])
def test_the_first_letters_after_a_clear_are_lost(start, bench, bus):
    panel = bench.attach(bus, timing=(53_000, 53_000, 2_200_000, 1000, 450, 100))
    client = start(**panel.config()).client()
    show(client, *["#" * 20] * 4)
    clears = panel.total("clears")
    show(client, "Hello World")
    assert panel.total("clears") > clears and panel.shows("Hello World") and not panel.faults()


def test_a_busy_poll_hangs(start, bench):
    panel = bench.attach("gpio", pins=GPIO_4 | dict(rw=27))
    daemon = start(**panel.config(read="yes"))
    panel.module.stuck_busy = True
    assert draws(daemon, panel) and not panel.faults()
    assert daemon.log().count("the busy flag stays set") == 1


@pytest.mark.parametrize("rom, degree", [("a00", "\xdf"), ("a02", "\xb0"), ("0b", "\xb2"), ("cyrillic", "¤")])
def test_a_degree_sign_shows_as_a_dash(start, bench, rom, degree):
    panel = bench.attach()
    show(start(**panel.config(rom=rom)).client(), "30°C")
    assert panel.shows(f"30{degree}C")


@pytest.mark.parametrize("rom", ["a00", "cyrillic"])
def test_a_backslash_shows_as_a_yen_sign(start, bench, rom):
    panel = bench.attach()
    show(start(**panel.config(rom=rom)).client(), "C:\\tmp ~")
    assert panel.shows("C:¤tmp ¤")
    assert [row for row in panel.cell(0, 2) if row] == [16, 8, 4, 2, 1]


def test_letters_come_out_as_others_because_the_rom_is_another(start, home):
    """The pattern's codes do not depend on `rom`, so what they look like names the real one."""
    pictures = []
    for rom in "a00", "a02":
        panel = Bench(home, khz=400).attach()
        daemon = start(**panel.config(rom=rom))
        daemon.stop()
        subprocess.run([LCDMUXD, "--config", daemon.config, "--test-pattern"], env=daemon.env, check=True,
                       stdin=subprocess.DEVNULL, stdout=subprocess.DEVNULL, timeout=PATIENCE)
        pictures.append(panel.lines())
    assert pictures[0] == pictures[1] and sum(letter > "\xa4" for letter in pictures[0][3]) == 3


def test_more_national_letters_than_slots(start, bench):
    panel = bench.attach()
    show(start(**panel.config()).client(), "ąćęłńóśźżĄĆĘŁŃÓŚŹŻ")
    cells = [panel.cell(0, col) for col in range(18)]
    glyphs = {cell for cell in cells if isinstance(cell, tuple)}
    assert len(glyphs) == 8 and all(map(any, glyphs))
    assert all(cell in glyphs or cell == ord(plain) for cell, plain in zip(cells, "acelnoszzACELNOSZZ"))


@pytest.mark.parametrize("bus, lit", [("pcf8574", 0), *zip(EVERY_BUS, [1, 1, 0, 0, 1, 0])])
def test_the_backlight_comes_back_on_at_every_update(start, bench, bus, lit):
    panel = bench.attach(bus, "16x2", dict(i2c=dict(backlight=4), spi=dict(rs=25, backlight=4)).get(bus))
    config = panel.config(heal="20ms")
    config["pins"]["backlight_active"] = "high" if lit else "low"
    daemon = start(**config)
    client = daemon.client()
    lights = [name for name in panel.pins if name.startswith("backlight")]
    show(client, "Lit")
    assert {panel.level(name) for name in lights} == {lit}
    client.do("backlight", state="off")
    client.do("sync")
    changes = panel.module.light_changes
    show(client, "Dark")
    await_heals(daemon, 2)
    assert {panel.level(name) for name in lights} == {1 - lit} and panel.module.light_changes == changes


def test_rows_three_and_four_of_a_16x4_are_shifted(start, bench):
    panel = bench.attach(size="16x4")
    show(start(**panel.config()).client(), "a", "b", "c", "d")
    assert bytes(panel.model.ddram[address] for address in (0x00, 0x40, 0x10, 0x50)) == b"abcd"


@pytest.mark.parametrize("linear", [False, True])
def test_a_16x1_uses_only_its_left_half(start, bench, linear):
    panel = bench.attach(size="16x1", linear=linear)
    assert draws(start(**panel.config()), panel) and panel.model.two_lines != linear


@pytest.mark.parametrize("error", ["EREMOTEIO", "ENXIO", "EIO"])
def test_the_program_dies_with_errno_121(start, home, error):
    panel = Bench(home, khz=400, no_answer=getattr(errno, error)).attach(address=0x3F)
    daemon = start(**panel.config(address="0x27"))
    assert wait_for(lambda: panel.bench.state.messages >= 2), "it tries again"
    assert daemon.client().do("info")["online"] is False
    assert daemon.log().count("no answer at address 0x27") == 1
    panel.module.address = 0x27
    assert wait_for(lambda: daemon.client().do("info")["online"])
    assert draws(daemon, panel) and not panel.faults()


def test_it_freezes_because_the_address_wanders(start, bench):
    panel = bench.attach(size="16x2")
    daemon = start(**panel.config())
    client = daemon.client()
    for turn in range(8):
        show(client, "Steady")
        panel.module.break_after = 1 + turn
        client.do("screen", name="test", lines=[f"Turn {turn}"])
        assert wait_for(lambda: client.do("stats")["bus_errors"] > turn and client.do("info")["online"])
        assert panel.shows(f"Turn {turn}")
    assert not panel.faults() and len(daemon.log().splitlines()) < 8


@pytest.mark.parametrize("chip", ["pinctrl-rp1", None])
def test_gpio_fails_after_a_kernel_update_renumbers_the_chips(start, bench, chip):
    bench.remove("gpiochip0")
    bench.add_chip(4)
    panel = bench.attach("gpio")
    assert draws(start(**panel.config() | dict(pins=GPIO_4 | (dict(chip=chip) if chip else {}))), panel)
