"""CharLCD, as scripts written for RPLCD use it."""

import subprocess
import sys
import textwrap
import types

import pytest

from command_line import environment, expect_lines, restart, screens
from harness import PATIENCE, wait_for
from standin import STRIPES, Bench
from test_python import MODULE, lcdmux

pytestmark = pytest.mark.once

PRELUDE = "from lcdmux import CharLCD\nlcd = CharLCD('PCF8574', 0x27)\n"


@pytest.fixture
def glass(monkeypatch):
    """Stands in for the thread and the clock, and notes the last draft and how long it is to wait."""
    glass = types.SimpleNamespace(now=0.0, committed=[])

    def draft(picture, due):
        glass.picture, glass.wait = picture, round(due - glass.now, 6)
        glass.rows = [row.rstrip() for row in picture.rows]

    def sleep(seconds):
        glass.now += seconds

    mirror = types.SimpleNamespace(draft=draft, commit=lambda: glass.committed.append(glass.rows))
    monkeypatch.setattr(lcdmux.charlcd, "mirror_for", lambda *_: mirror)
    monkeypatch.setattr(lcdmux.charlcd, "time", types.SimpleNamespace(monotonic=lambda: glass.now, sleep=sleep))
    return glass


@pytest.fixture
def connected(daemon):
    lcd = lcdmux.CharLCD(name="script", connect=str(daemon.socket))
    yield lcd
    lcd.close()


def run_script(daemon, path, body):
    path.parent.mkdir(exist_ok=True)
    path.write_text(PRELUDE + textwrap.dedent(body))
    return subprocess.run([sys.executable, "-B", path], env=environment(daemon, PYTHONPATH=MODULE),
                          capture_output=True, text=True, timeout=PATIENCE)


@pytest.mark.parametrize("steps, rows, cursor", [
    ("lcd.write_string('ab\\ncd')", ["ab", "  cd"], (1, 4)),
    ("lcd.write_string('abc\\rX')", ["Xbc", ""], (0, 1)),
    ("lcd.write_string('123456789')", ["12345678", "9"], (1, 1)),
    ("lcd.write_string('12345678\\r\\nb')", ["12345678", "b"], (1, 1)),
    ("lcd.write_string('12345678'); lcd.write_string('\\n\\rb')", ["12345678", "b"], (1, 1)),
    ("lcd.write_string('12345678\\nb')", ["b2345678", ""], (0, 1)),
    ("lcd.cursor_pos = (1, 7); lcd.write_string('ab')", ["b", "       a"], (0, 1)),
    ("lcd.auto_linebreaks = False; lcd.write_string('123456789a')", ["12345678", ""], (0, 10)),
    ("lcd.auto_linebreaks = False; lcd.write_string('123456789a'); lcd.shift_display(-2)", ["3456789a", ""], (0, 10)),
    ("lcd.write_string('a'); lcd.shift_display(3); lcd.home()", ["a", ""], (0, 0)),
    ("lcd.text_align_mode = 'right'; lcd.cr(); lcd.write_string('abc')", ["     cba", ""], (0, 4)),
    ("lcd.cursor_pos = (0, 5); lcd.write_shift_mode = 'display'; lcd.write_string('ab')", ["   ab", ""], (0, 7)),
    ("lcd.write_string('a'); lcd.display_enabled = False", ["", ""], (0, 1)),
    ("lcd.display_enabled = False; lcd.write_string('a'); lcd.display_enabled = True", ["a", ""], (0, 1)),
    ("lcd.write_string('abc'); lcd.command(0x01); lcd.command(0xC2); lcd.write(65); lcd.command(0x18)",
     ["", " A"], (0, 1)),
    ("lcd.write_string('5' + chr(223) + 'C Maß')", ["5°C Maß", ""], (0, 7)),
    ("lcd.write_string('e\\u0301\\u200d!')", ["é!", ""], (0, 2)),
])
def test_text_goes_where_it_does_on_real_glass(glass, steps, rows, cursor):
    lcd = lcdmux.CharLCD(cols=8, rows=2)
    exec(steps)
    assert (glass.rows, lcd.cursor_pos) == (rows, cursor)


def test_a_long_first_row_of_four_runs_into_the_third(glass):
    lcdmux.CharLCD(auto_linebreaks=False).write_string("x" * 20 + "more")
    assert glass.rows == ["x" * 20, "", "more", ""]


@pytest.mark.parametrize("args, keywords", [
    (("PCF8574", 0x27, None, 1, 16, 2), {}),
    ((), dict(i2c_expander="MCP23017", address=0x20, expander_params={"gpio_bank": "A"}, cols=16, rows=2)),
    ((10, 15, 18, 16, [21, 22, 23, 24], None, "active_low", True, 16, 2), {}),
    ((), dict(numbering_mode=11, pin_rs=1, pin_e=2, pins_data=[3, 4, 5, 6], cols=16, rows=2, compat_mode=True)),
])
def test_both_constructors_are_taken(glass, args, keywords):
    assert lcdmux.CharLCD(*args, **keywords).lcd[:2] == (2, 16)


@pytest.mark.parametrize("step, error", [
    ("lcd.cursor_pos = (4, 0)", ValueError), ("lcd.cursor_pos = 3", ValueError), ("lcd.cursor_mode = 1", ValueError),
    ("lcd.text_align_mode = 'up'", ValueError), ("lcd.create_char(8, [0] * 8)", AssertionError),
    ("lcd.create_char(0, [0] * 7)", AssertionError), ("lcdmux.CharLCD(colums=16)", TypeError),
])
def test_mistakes_raise_what_scripts_expect(glass, step, error):
    with pytest.raises(error):
        exec(step, dict(lcd=lcdmux.CharLCD(), lcdmux=lcdmux))


def test_a_picture_waits_longer_while_a_rewrite_has_holes(glass):
    lcd = lcdmux.CharLCD()
    lcd.write_string("12:00\r\nMonday")
    glass.now += 1
    lcd.clear()
    assert glass.wait == 0.25 and glass.committed == [["12:00", "Monday", "", ""]]
    lcd.clear()
    lcd.write_string("12:01")
    assert glass.wait == 0.08 and len(glass.committed) == 1
    lcd.write_string("\r\nMonday")
    assert glass.wait == 0.002
    lcd.clear()
    glass.now += 1
    lcd.write_string("1")
    assert glass.wait == 0.002


def test_a_loop_that_never_sleeps_is_paced(glass):
    lcd = lcdmux.CharLCD()
    for calls, seconds in (400, 0), (1100, 1):
        for _ in range(calls):
            lcd.home()
        assert glass.now == pytest.approx(seconds, abs=0.01)


def test_a_clear_and_a_rewrite_make_one_frame(client, connected, monkeypatch):
    for limit in "charlcd.REWRITE_TIME", "charlcd.PAUSE_IN_REWRITE", "mirror.LONGEST_WAIT":
        monkeypatch.setattr(f"lcdmux.{limit}", PATIENCE)  # so that a loaded machine cannot reach it
    connected.write_string("12:00\r\nMonday")
    connected.close()
    client.do("subscribe", events=["frame"])
    assert client.event()["lines"][0].strip() == "12:00"
    for step in connected.clear, lambda: connected.write_string("12:01"), connected.crlf:
        step()
        assert not wait_for(lambda: client.lines()[:2] != ["12:00", "Monday"], 0.02)
    connected.write_string("Monday")
    assert [line.strip() for line in client.event()["lines"]] == ["12:01", "Monday", "", ""]


def test_glyphs_codes_the_cursor_and_the_light_reach_the_panel(start, home):
    panel = Bench(home).attach("pcf8574", "16x2")
    daemon = start(**panel.config())
    with lcdmux.CharLCD(name="script", connect=str(daemon.socket), backlight_enabled=False) as lcd:
        lcd.create_char(3, [0] * 8)
        lcd.write_string("\x03")
        lcd.create_char(3, [dots | 0xE0 for dots in STRIPES])
        for code in 0xDF, 0xF7:
            lcd.write(code)
        lcd.write_string("cut off at the edge")
        lcd.cursor_pos, lcd.cursor_mode = (1, 2), "blink"
    assert panel.shows("¤\xdf\xf7cut off at th", "ge") and panel.cell(0, 0) == STRIPES
    picture = daemon.client().do("snapshot")
    assert picture["cursor"] == dict(row=1, col=2, underline=False, blink=True) and not picture["backlight"]


def test_the_picture_comes_back_to_a_new_daemon_and_follows_its_size(daemon, client, connected):
    connected.write_string("twenty columns wide.")
    expect_lines(client, "twenty columns wide.")
    daemon.stop()
    daemon.state.unlink()
    client = restart(daemon, display={"size": "16x2"})
    expect_lines(client, "twenty columns w")
    assert daemon.reload(display={"size": "20x4"})
    connected.write_string("more")
    expect_lines(client, "twenty columns wide.", "more")


def test_a_16x1_may_be_driven_as_an_8x2(start):
    daemon = start(display={"size": "16x1"})
    with lcdmux.CharLCD(cols=8, rows=2, connect=str(daemon.socket)) as lcd:
        lcd.write_string("left and right")
    assert daemon.client().lines() == ["left and right"]


def test_what_a_script_wrote_stays_until_its_next_run(daemon, client, home):
    script = home / "weather/main.py"
    assert run_script(daemon, script, "lcd.write_string('first run'); 1 / 0").returncode == 1
    assert client.lines()[0] == "first run"
    run_script(daemon, script, "import atexit; atexit.register(CharLCD().write_string, 'last')")
    assert client.lines()[0] == "last"
    run_script(daemon, home / "radio/main.py", "lcd.write_string('radio')")
    assert list(screens(client)) == ["weather.main", "radio.main"]
    run_script(daemon, script, "lcd.write_string('bye'); lcd.close(clear=True)")
    assert client.lines()[0] == "radio" and screens(client)["weather.main"]["priority"] == "background"


def test_a_forked_child_and_a_signal_handler_can_write(daemon, client, home):
    done = run_script(daemon, home / "script.py", """
        import os, signal, sys
        if os.fork():
            os._exit(os.wait()[1])
        signal.signal(signal.SIGALRM, lambda *_: (lcd.clear(), lcd.write_string('stopped'), lcd.close(), sys.exit()))
        signal.setitimer(signal.ITIMER_REAL, 0.02)
        while True:
            lcd.write_string('busy')
        """)
    assert (done.returncode, done.stderr, client.lines()) == (0, "", ["stopped", "", "", ""])
