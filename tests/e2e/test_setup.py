"""lcdmuxd --setup, on a terminal, by someone who knows only what the display shows."""

import errno
import re

import pytest

from harness import wait_for
from newcomer import Newcomer
from quirks import CH341, add_hdmi_buses, give_quirks
from standin import BACKPACK, Bench, draws
from test_real_hosts import at_190_khz
from test_wiring import BOARDS

RULER = "+1..5...10...15...20...25...30...35....+"


def number_on(panel, lit=None):
    """Watches the candidates take turns, until a number appears that can be read."""
    seen = set()

    def appears():
        shown = re.fullmatch(r"Type (\d) *", panel.lines()[0])
        if not shown or shown[1] in seen:
            return None
        seen.add(shown[1])
        return lit in (None, panel.level("backlight")) and shown[1]

    return wait_for(appears, seconds=60)


def describe_glass(user, panel, rom=1):
    user.is_asked("columns and rows")
    assert panel.lines()[0] == RULER[:panel.cols]
    user.answer("columns and rows", panel.size)
    user.is_asked("Which do you see?")
    assert panel.lines()[-1].startswith(f"+{panel.rows}\xb8\xc7\xe0") and panel.lines()[-1].endswith("+")
    user.answer("Which do you see?", rom)


def set_up_backpack(user, panel):
    user.answer("Is that your display?", "y")
    user.answer("backlight on?", "")
    describe_glass(user, panel)


@pytest.mark.once
@pytest.mark.parametrize("board", BOARDS)
def test_each_board(home, start, board):
    bus, bits, lit = BOARDS[board]
    panel = Bench(home, khz=400).attach(bus, "16x2", dict(zip("rs rw e d4 d5 d6 d7 backlight".split(), bits)))
    panel.model.busy_until = 0
    with Newcomer(home, panel.bench.env) as user:
        user.is_asked("Is that your display?")
        assert not panel.module.bytes_received
        user.answer("Is that your display?", "y")
        if bits[1] < 0:
            user.answer("Which number", number_on(panel))
        else:
            user.is_asked("backlight on?")
            user.answer("backlight on?", "y" if panel.level("backlight") == lit else "n")
        describe_glass(user, panel)
        saved = user.finish()
    assert user.questions == 4 and not panel.module.clashes
    assert board != "common" or not panel.faults()
    assert user.log.read_text() == "enable --quiet lcdmuxd.service\nrestart --quiet lcdmuxd.service\n"
    assert draws(start(env=panel.bench.env, **saved), panel) and panel.level("backlight") == lit


@pytest.mark.once
def test_a_backpack_that_cannot_be_read_and_has_an_inverted_light(home):
    panel = Bench(home, khz=400).attach(pins=BACKPACK | dict(rw=-1), address=0x3F)
    with Newcomer(home, panel.bench.env) as user:
        user.answer("Is that your display?", "YES")
        user.answer("Which number", number_on(panel, lit=0))
        describe_glass(user, panel)
        assert user.finish()["display"]["board"] == "lcm1602"


@pytest.mark.once
@pytest.mark.parametrize("controller, address, rom", [("aip31068", 0x3E, 1), ("st7032", 0x3E, 5), ("rw1063", 0x3F, 4)])
def test_each_controller_on_its_own_port(home, start, controller, address, rom):
    panel = Bench(home, khz=400).attach("i2c", "16x2", address=address, controller=controller)
    give_quirks(panel.bench, read_hangs=controller == "aip31068")
    with Newcomer(home, panel.bench.env) as user:
        user.answer("Is that your display?", "y")
        if address == 0x3E:
            user.answer("Which number", number_on(panel))
        describe_glass(user, panel, rom)
        saved = user.finish()
    assert saved["display"]["controller"] == controller and draws(start(env=panel.bench.env, **saved), panel)


@pytest.mark.once
def test_a_slow_rw1063_at_the_address_of_the_oleds(home, start):
    panel = Bench(home, khz=400).attach("i2c", "16x4", timing=at_190_khz(18_500, 18_500, 760_000, khz=540))
    with Newcomer(home, panel.bench.env) as user:
        user.answer("Is that your display?", "y")
        assert wait_for(lambda: panel.lines()[0] == "Type 4 if OLED  ", seconds=60)
        user.answer("Which number", number_on(panel))
        describe_glass(user, panel, rom=4)
        saved = user.finish()
    panel.model.violations = 0  # the OLEDs' turns were too fast for it
    assert saved["display"]["controller"] == "rw1063" and draws(start(env=panel.bench.env, **saved), panel)


@pytest.mark.parametrize("bus, kind, size, linear", [
    ("gpio", "GPIO pins", "16x1", False), ("gpio", "GPIO pins", "16x1", True), ("spi", "RW1063", "16x4", False)])
def test_a_display_that_cannot_be_found(home, start, bus, kind, size, linear):
    panel = Bench(home, khz=400).attach(bus, size, linear=linear)
    with Newcomer(home, panel.bench.env) as user:
        user.choose(kind)
        user.answer("written to", "")
        user.answer("columns and rows", size)
        if size == "16x1":
            user.answer("run on to 15", "y" if "15" in panel.lines()[0] else "n")
        user.answer("Which do you see?", "")
        saved = user.finish()
    assert user.questions <= 5 and draws(start(env=panel.bench.env, **saved), panel)


def test_only_the_chosen_device_is_written_to_and_slips_are_forgiven(home):
    bench = Bench(home, khz=400)
    relays, panel = bench.attach(address=0x20), bench.attach()
    give_quirks(bench, **CH341)
    with Newcomer(home, bench.env, service=None) as user:
        user.answer("Which is your display?", "99")
        user.answer("a number from 0 to", "2")
        user.answer("backlight on?", "perhaps")
        user.answer("y or n", "y")
        user.answer("columns and rows", "20x3")
        user.answer("1, 2 or 4 rows", "16 X 4")
        user.answer("Which do you see?", "0")
        describe_glass(user, panel, rom=2)
        assert user.finish()["display"] == dict(bus="pcf8574", board="common", device="/dev/i2c-1",
                                                address="0x27", size="20x4", rom="a02")
    assert not relays.module.bytes_received
    assert f"lcdmuxd --config {user.config}" in user.transcript and not user.log.exists()


def test_the_old_file_is_kept_and_so_are_its_other_settings(home):
    old = ("# Mine\r\n[Display]\r\nBus = gpio\r\nslow = 3\r\nturn = 9s\r\n[pins]\r\nrs = 1\r\n"
           "[listen]\r\ntcp = 127.0.0.1:13667").encode("utf-16")
    (home / "real.conf").write_bytes(old)
    (home / "real.conf").chmod(0o640)
    (home / "real.conf.old").write_text("older")
    (home / "door.conf").symlink_to("real.conf")
    panel = Bench(home, khz=400).attach()
    with Newcomer(home, panel.bench.env, name="door.conf") as user:
        set_up_backpack(user, panel)
        saved = user.finish()
    assert saved["Display"]["turn"] == "9s" and "slow" not in saved["Display"] and saved["Display"]["bus"] == "pcf8574"
    assert not saved["pins"] and saved["listen"] and "warning" not in user.transcript
    assert user.config.is_symlink() and user.config.read_text().startswith("# Mine\n")
    assert user.config.stat().st_mode & 0o777 == 0o640 and "lcdmuxd@door.service" in user.log.read_text()
    assert (home / "real.conf.old").read_text() == "older" and (home / "real.conf.old2").read_bytes() == old


def test_a_service_that_does_not_start_is_a_failure(home):
    panel = Bench(home, khz=400).attach()
    with Newcomer(home, panel.bench.env, service=1) as user:
        set_up_backpack(user, panel)
        assert user.finish(status=1) and "journalctl -u lcdmuxd" in user.transcript


@pytest.mark.parametrize("answers, advice", [
    ([("your display?", "n"), ("Which is", "")], "Nothing was saved"),
    ([("your display?", "y"), ("backlight", "\x04")], "Nothing was saved"),
    ([("your display?", "y"), ("backlight", "y"), ("columns and rows", "0")], "The usual causes")])
def test_giving_up_saves_nothing(home, answers, advice):
    panel = Bench(home, khz=400).attach()
    with Newcomer(home, panel.bench.env) as user:
        for question, answer in answers:
            user.answer(question, answer)
        assert not user.finish(status=1) and advice in user.transcript and not user.log.exists()
    assert bool(panel.module.bytes_received) == (answers[0][1] == "y")


@pytest.mark.parametrize("trouble, advice", [
    ("wires", "SDA and SCL are easily swapped"), ("off", "I2C is not enabled"), ("rights", "with sudo")])
def test_it_says_what_to_do_when_nothing_answers(home, trouble, advice):
    bench = Bench(home, khz=400, open_error=errno.EACCES if trouble == "rights" else 0)
    add_hdmi_buses(bench)
    if trouble == "off":
        bench.remove("i2c-1")
    with Newcomer(home, bench.env) as user:
        user.answer("Which is your display?", "")
        assert not user.finish(status=1) and advice in user.transcript


@pytest.mark.parametrize("bus", ["pcf8574", "gpio"])
def test_it_says_how_to_stop_a_service_that_has_the_display(home, start, bus):
    panel = Bench(home, khz=400).attach(bus)
    start(**panel.config())
    with Newcomer(home, panel.bench.env) as user:
        if bus == "gpio":
            user.choose("GPIO pins")
            user.answer("written to", "")
        assert not user.finish(status=1) and "systemctl stop lcdmuxd.socket" in user.transcript


def test_a_file_that_cannot_be_replaced_stops_it_before_any_question(home):
    with Newcomer(home, Bench(home).env, name="no/such/folder/lcdmuxd.conf") as user:
        assert not user.finish(status=1) and "cannot write in" in user.transcript and "?" not in user.transcript
