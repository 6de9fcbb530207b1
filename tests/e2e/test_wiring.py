"""Every module, bus and size, through the real system calls."""

import configparser

import pytest

from harness import SOURCE, wait_for
from standin import (BACKPACK, BLOCK_SMBUS, GPIO_4, GPIO_8, SLOWEST_HD44780, USUAL_PINS, WORD_SMBUS, Bench,
                     draws, show)

# From the datasheets: controller, size, and the times that standin.Panel takes.
MODULES = {
    "wh1604a2": ("rw1063", "16x4", (18_500, 18_500, 760_000, 0, 0, 0)),
    "wh1602b": ("hd44780", "16x2", (39_000, 43_000, 1_530_000, 400, 150, 30)),
    "c1602b": ("s6a0069", "16x2", (38_000, 38_000, 1_520_000, 500, 230, 40)),
    "wm-c1602a": ("hd44780", "16x2", (40_000, 46_000, 1_640_000, 666, 300, 100)),
    "nc1602a": ("ks0066", "16x2", (39_000, 43_000, 1_530_000, 500, 230, 40)),
}
PARALLEL = ["pcf8574", "mcp23008", "mcp23017", "gpio"]
BOARDS = {  # rs, rw, e, d4 to d7, the light; and the level that lights it
    "common": ("pcf8574", (0, 1, 2, 4, 5, 6, 7, 3), 1),
    "lcm1602": ("pcf8574", (0, 1, 2, 4, 5, 6, 7, 3), 0),
    "mjkdz": ("pcf8574", (6, 5, 4, 0, 1, 2, 3, 7), 0),
    "lcdxio": ("pcf8574", (4, 5, 6, 0, 1, 2, 3, 7), 0),
    "adafruit-292": ("mcp23008", (1, -1, 2, 3, 4, 5, 6, 7), 1),
    "wide-hk": ("mcp23008", (4, 5, 7, 0, 1, 2, 3, 6), 1),
    "jeelabs": ("mcp23008", (4, -1, 6, 0, 1, 2, 3, 7), 1),
    "elecfreaks": ("mcp23008", (7, -1, 6, 5, 4, 3, 2, 1), 1),
    "mlt-blue": ("mcp23008", (1, -1, 3, 4, 5, 6, 7, 0), 1),
    "adafruit-plate": ("mcp23017", (15, 14, 13, 12, 11, 10, 9, 6), 0),
}


def without(pins, name):
    return {key: bit for key, bit in pins.items() if key != name}


@pytest.mark.once
@pytest.mark.parametrize("module, bus", [(module, bus) for module in MODULES for bus in PARALLEL]
                         + [("wh1604a2", "i2c"), ("wh1604a2", "spi")])
def test_each_module_on_each_bus(home, start, module, bus):
    controller, size, timing = MODULES[module]
    panel = Bench(home, khz=400).attach(bus, size, controller=controller, timing=timing)
    assert draws(start(**panel.config(module=module, controller=None, size=None)), panel)
    assert not panel.faults()


@pytest.mark.once
@pytest.mark.parametrize("module", [module for module in MODULES if module != "wh1604a2"])
def test_a_parallel_preset_suits_a_slower_twin(home, start, module):
    panel = Bench(home).attach("gpio", "16x2", timing=(43_000, 43_000, 1_640_000, 666, 300, 100))
    assert draws(start(**panel.config(module=module)), panel)
    assert not panel.faults()


@pytest.mark.parametrize("module", MODULES)
def test_each_example_drives_its_module(home, start, module):
    example = configparser.ConfigParser()
    example.read(SOURCE / f"conf/modules/{module}.conf")
    sections = {name: dict(example[name]) for name in example.sections()}
    bus = sections["display"].get("bus") or ("mcp23008" if "board" in sections["display"] else "i2c")
    pins = {name: int(line) for name, line in sections["pins"].items()} if "pins" in sections else None
    controller, size, timing = MODULES[module]
    panel = Bench(home).attach(bus, size, pins, controller=controller, timing=timing)
    assert draws(start(env=panel.bench.env, **sections), panel)
    assert not panel.faults()


@pytest.mark.parametrize("size, bus", [
    ("8x1", "pcf8574"), ("8x2", "gpio"), ("16x1", "i2c"), ("20x1", "spi"), ("40x1", "gpio"),
    ("20x2", "mcp23008"), ("24x2", "mcp23017"), ("40x2", "pcf8574"), ("16x4", "spi"), ("20x4", "i2c")])
def test_each_size(home, start, size, bus):
    panel = Bench(home, khz=400).attach(bus, size)
    assert draws(start(**panel.config()), panel)
    assert not panel.faults()


@pytest.mark.parametrize("bus, pins, read", [
    ("pcf8574", without(BACKPACK, "rw") | dict(e2=1), "no"),
    ("pcf8574", without(BACKPACK, "backlight") | dict(e2=3), "yes"),
    ("mcp23008", USUAL_PINS["mcp23008"] | dict(e2=0), "no"),
    ("gpio", GPIO_4 | dict(e2=26, rw=27), "yes"),
    ("gpio", GPIO_8 | dict(e2=26), "no")])
def test_two_controllers(home, start, bus, pins, read):
    panel = Bench(home, khz=1000).attach(bus, "40x4", pins)
    assert draws(start(**panel.config(read=read, heal="100ms")), panel)
    assert not panel.faults()


@pytest.mark.once
@pytest.mark.parametrize("board", BOARDS)
def test_each_board(home, start, board):
    bus, bits, lit = BOARDS[board]
    panel = Bench(home, khz=400).attach(bus, "16x2", dict(zip("rs rw e d4 d5 d6 d7 backlight".split(), bits)))
    assert draws(start(**panel.config(board=board, bus=None) | dict(pins={})), panel)
    assert panel.level("backlight") == lit and not panel.faults()


def test_eight_bits_across_both_ports_of_an_mcp23017(home, start):
    pins = {f"d{bit}": bit for bit in range(8)} | dict(rs=8, rw=9, e=10)
    panel = Bench(home, khz=400).attach("mcp23017", pins=pins)
    daemon = start(**panel.config(heal="100ms"))
    assert draws(daemon, panel) and panel.model.eight_bit and not panel.faults()
    daemon.stop()
    assert panel.module.registers[0][5] == 0, "IOCON is left as other programs expect it"


def test_the_tall_font(home, start):
    panel = Bench(home).attach("gpio", "16x1", linear=True)
    assert draws(start(**panel.config(tall_font="yes")), panel)
    assert panel.model.tall and not panel.model.two_lines


@pytest.mark.once
@pytest.mark.parametrize("khz", [400, 1000])
@pytest.mark.parametrize("bus, controller", [
    ("pcf8574", "hd44780"), ("mcp23008", "hd44780"), ("i2c", "rw1063"), ("i2c", "aip31068"),
    ("spi", "rw1063")])
def test_no_bus_speed_outruns_the_controller(home, start, bus, controller, khz):
    panel = Bench(home, khz=khz).attach(bus, "16x2", controller=controller)
    assert draws(start(**panel.config(bus_khz=khz)), panel)
    assert not panel.faults()


def test_the_standin_notices_a_stream_that_is_too_fast(home, start):
    panel = Bench(home, khz=1000).attach("pcf8574", "16x2")
    show(start(**panel.config(bus_khz=100)).client(), "Too fast by far")
    assert panel.faults()["violations"] and not panel.shows("Too fast by far", seconds=0)


def test_the_standin_notices_a_short_pulse(home, start):
    panel = Bench(home).attach("pcf8574", timing=SLOWEST_HD44780[:4] + (100_000, 100))
    show(start(**panel.config()).client(), "Hello")
    assert panel.faults()["bad_edges"]


def cost_of_a_change(daemon, panel):
    """For an address and four characters, when the last thing sent was data."""
    client = daemon.client()
    show(client, "Time 12:01", "and more")
    show(client, "Time 12:00", "and more")
    before = panel.bench.counts()
    show(client, "Time 13.15", "and more")
    assert panel.shows("Time 13.15", "and more") and not panel.faults()
    return {name: count - before[name] for name, count in panel.bench.counts().items()}


@pytest.mark.parametrize("bus, khz, size", [
    ("pcf8574", 100, 5 * 4 + 2), ("mcp23008", 100, 1 + 5 * 4 + 2), ("mcp23017", 100, 1 + 5 * 4 + 2),
    ("i2c", 400, 2 + 1 + 4)])
def test_a_change_is_one_message_with_no_byte_to_spare(home, start, bus, khz, size):
    panel = Bench(home, khz=khz).attach(bus)
    assert cost_of_a_change(start(**panel.config()), panel) == dict(calls=1, messages=1, bits=11 + 9 * size)


def test_the_bus_speed_comes_from_the_device_tree_or_is_taken_to_be_high(home, start):
    known, unknown = Bench(home).attach(), Bench(home).attach()
    known.bench.describe_in_device_tree()
    bits = [cost_of_a_change(start(**each.config(bus_khz=None)), each)["bits"] for each in (known, unknown)]
    assert bits[0] == 11 + 9 * 22 < bits[1]


def test_a_long_wait_is_slept_and_not_padded(home, start):
    panel = Bench(home, khz=400).attach(size="16x2")
    # Four waits of 1.1 ms would be 1,760 bits. What is left of a wait when its sleep ends may still be padded.
    assert cost_of_a_change(start(**panel.config(slow=20)), panel)["bits"] < 1760 / 2


@pytest.mark.parametrize("bus", ["pcf8574", "mcp23008", "i2c"])
@pytest.mark.parametrize("adapter", [dict(functions=BLOCK_SMBUS), dict(functions=WORD_SMBUS),
                                     dict(longest_message=7)], ids=["block", "word", "short"])
def test_limited_adapters(home, start, adapter, bus):
    panel = Bench(home, khz=400, **adapter).attach(bus, "16x2")
    daemon = start(**panel.config(heal="100ms"))
    assert draws(daemon, panel) and not panel.faults() and "offline" not in daemon.log()


@pytest.mark.parametrize("keys, contrast, booster", [
    ({}, 40, True), (dict(contrast=23, booster="no"), 23, False)])
def test_the_st7032_gets_its_contrast(home, start, keys, contrast, booster):
    panel = Bench(home, khz=400).attach("i2c", "16x2", address=0x3E, controller="st7032")
    assert draws(start(**panel.config(address=None, **keys)), panel)
    assert (panel.model.contrast, panel.model.booster) == (contrast, booster) and not panel.faults()


@pytest.mark.parametrize("chip", ["/dev/gpiochip0", "gpiochip0", "0", "pinctrl-rp1"])
def test_gpio_by_name(home, start, chip):
    panel = Bench(home).attach("gpio", "16x2", GPIO_8)
    pins = {name: f"GPIO{line}" for name, line in GPIO_8.items()} | dict(chip=chip)
    assert draws(start(**panel.config() | dict(pins=pins)), panel)
    assert panel.model.eight_bit and not panel.faults()


def test_gpio_holds_rw_low_unless_asked_to_read(home, start):
    panel = Bench(home).attach("gpio", pins=GPIO_4 | dict(rw=27))
    assert draws(start(**panel.config(heal="50ms")), panel)
    assert panel.module.reads == 0 and panel.bench.state.outputs >> 27 & 1 and panel.level("rw") == 0


@pytest.mark.writer
@pytest.mark.parametrize("pins", [GPIO_4, GPIO_8], ids=["4-bit", "8-bit"])
def test_the_busy_flag_paces_a_controller_that_is_slower_than_stated(home, start, pins):
    timing = (95_000, 900_000, 4_000_000, 1000, 450, 100)
    panel = Bench(home).attach("gpio", pins=pins | dict(rw=27), timing=timing)
    daemon = start(**panel.config(read="yes", heal="1h"))
    assert draws(daemon, panel) and not panel.faults() and "warning" not in daemon.log()
    # The check after the first picture must not take a busy controller for a broken one.
    assert daemon.client().do("stats")["heals"] == 0


@pytest.mark.parametrize("bus, board", [("pcf8574", "common"), ("mcp23008", "wide-hk"),
                                        ("mcp23017", "adafruit-plate")])
@pytest.mark.parametrize("grounded", [False, True])
def test_an_expander_reads_only_if_rw_answers(home, start, bus, board, grounded):
    pins = dict(zip("rs rw e d4 d5 d6 d7 backlight".split(), BOARDS[board][1]))
    panel = Bench(home, khz=400).attach(bus, "16x2", without(pins, "rw") if grounded else pins)
    client = start(**panel.config(board=board, heal="1h") | dict(pins={})).client()
    show(client, "One", "row")
    if not grounded:
        # With a heal an hour away, only the check after an update can find this.
        panel.model.increment = False
    show(client, "Two", "row")
    assert panel.shows("Two", "row")
    assert not grounded or (not panel.faults() and client.do("stats")["heals"] == 0)


def test_read_no_keeps_an_expander_from_reading(home, start):
    panel = Bench(home, khz=400).attach()
    assert draws(start(**panel.config(read="no", heal="50ms")), panel)
    assert panel.module.reads == 0


def test_read_yes_warns_if_rw_is_grounded(home, start):
    panel = Bench(home).attach("gpio")
    daemon = start(**panel.config(read="yes") | dict(pins=GPIO_4 | dict(rw=27)))
    assert draws(daemon, panel) and not panel.faults()
    assert wait_for(lambda: "does not answer a read" in daemon.log())
