"""lcdmuxd --import-lcdd."""

import configparser
import gzip
import subprocess
from pathlib import Path

import pytest

from harness import LCDMUXD, wait_for
from lcdproc import LCDd, ProcClient
from standin import Bench

HEAD = "[server]\nDriver=hd44780\n[hd44780]\n"


def convert(home, text, encoding="utf-8"):
    (home / "LCDd.conf").write_bytes(text.encode(encoding))
    return subprocess.run([LCDMUXD, "--import-lcdd", home / "LCDd.conf"], capture_output=True, text=True)


def sections(result):
    assert result.returncode == 0, result.stderr
    parser = configparser.ConfigParser()
    parser.read_string(result.stdout)
    return {name: dict(parser[name]) for name in parser.sections()}


@pytest.mark.once
def test_the_result_drives_the_panel_that_lcdd_drove(start, home):
    panel = Bench(home).attach("pcf8574", "16x2", address=0x3F)
    lcdd = LCDd(home, panel)
    lit = wait_for(lambda: panel.level("backlight"))
    lcdd.stop()
    start(env=panel.bench.env, **sections(convert(home, lcdd.config.read_text())))
    client = ProcClient(lcdd.port)
    client.do("screen_add s", "widget_add s w string", "widget_set s w 1 2 moved")
    assert panel.shows("", "moved") and lit and panel.level("backlight")


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
def test_lcdds_defaults_for_i2c(home, encoding):
    result = convert(home, HEAD + 'connectiontype="i2c"\r\nDevice=/dev/i2c-3\r\nPort=0x20 # jumpers\r\n'
                     "CharMap=sed1278f_0b\r\nKeypad=yes\r\nDevice=/dev/ignored\r\n"
                     "[server]\r\nBind=0.0.0.0\r\nPort=1234\r\n", encoding)
    assert sections(result) == dict(
        display=dict(bus="pcf8574", device="/dev/i2c-3", address="0x20", size="20x4", rom="0b"),
        pins=dict(rs="4", rw="5", e="6", d4="0", d5="1", d6="2", d7="3", backlight="7", backlight_active="low"),
        listen=dict(lcdproc="0.0.0.0:1234", lcdproc_allow="127.0.0.0/8"))
    assert result.stdout.endswith(
        "# Not carried over:\n#   line 8: [hd44780] Keypad=yes\n#   line 9: [hd44780] Device=/dev/ignored\n")


def test_gpio(home):
    found = sections(convert(home, HEAD + "ConnectionType=raspberrypi\nSize=40x4\npin_RS=5\nBacklight=yes\n"))
    assert found["display"]["bus"] == "gpio" and found["pins"] == dict(
        chip="/dev/gpiochip0", rs="5", e="8", e2="22", d4="25", d5="24", d6="23", d7="18", backlight="17")


@pytest.mark.parametrize("text, words", [
    ("[display]\nsize = 16x2\n", "is this an LCDd.conf?"),
    (HEAD + "ConnectionType=i2c\nSize=20x3\n", "1, 2 or 4 rows"),
])
def test_what_cannot_work_is_an_error(home, text, words):
    result = convert(home, text)
    assert result.returncode == 1 and words in result.stderr


def test_a_file_without_a_driver_as_debian_generates_it(home):
    result = convert(home, "[server]\nReportToSyslog = yes\nToggleRotateKey = Enter\n[menu]\nMenuKey = Escape\n")
    assert sections(result)["display"]["bus"] == "virtual" and "this panel is virtual" in result.stderr


def test_the_file_that_debian_ships(home):
    shipped = Path("/usr/share/doc/lcdproc/LCDd.conf.gz")
    if not shipped.exists():
        pytest.skip("this system leaves out packages' documentation")
    result = convert(home, gzip.decompress(shipped.read_bytes()).decode())
    assert sections(result)["display"]["bus"] == "virtual"
    assert sections(result)["listen"]["lcdproc"] == "127.0.0.1:13666"
    assert all(setting in result.stdout for setting in ("Driver=curses", "WaitTime=5", "ConnectionType=4bit"))
