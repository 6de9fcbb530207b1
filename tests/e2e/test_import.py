"""lcdmuxd --import-lcdd."""

import gzip
from pathlib import Path

import pytest

from harness import free_port, wait_for
from lcdproc import LCDd, ProcClient, convert, sections
from standin import Bench, draws

HEAD = "[server]\nDriver=hd44780\n[hd44780]\n"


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
        display=dict(bus="pcf8574", device="/dev/i2c-3", address="0x20", size="20x4", rom="0b", saver="off",
                     backlight_mode="on"),
        pins=dict(rs="4", rw="5", e="6", d4="0", d5="1", d6="2", d7="3", backlight="7", backlight_active="high"),
        keys=dict(menu="auto", menu_enter="auto", menu_up="auto", menu_down="auto"),
        lcdproc=dict(encoding="lcdd", heartbeat="opt-out"),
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


@pytest.mark.parametrize("lines, wanted", [
    ("gpiod\ngpiochip=gpiochip1\npin_RS=3\npin_RW=4", dict(chip="/dev/gpiochip1", rs="3", rw="4")),
    ("gpiod\ngpiochip=/dev/gpiochip2\nBacklight=yes", dict(chip="/dev/gpiochip2", backlight=None)),
    ("ugpio\npin_RS=519\nBacklight=external\npin_BL=4", dict(rs="7", backlight="4")),
    ("raspberrypi\npin_BL=4\nBacklight=none", dict(backlight=None, e2=None)),
    ("raspberrypi\nSize=27x4\nvspan=2,2\npin_EN2=0x5 #hex", dict(e2="5")),
    ("i2c\nBacklight=external", dict(backlight_active="low")),
    ("i2c\nBacklight=external\nBacklightInvert=yes", dict(backlight_active="high")),
])
def test_wirings_that_need_no_warning(home, lines, wanted):
    result = convert(home, f"{HEAD}ConnectionType={lines}\n")
    assert {key: sections(result)["pins"].get(key) for key in wanted} == wanted and not result.stderr


def test_vspan_gives_a_small_panel_two_controllers(start, home):
    panel = Bench(home).attach("gpio", "20x4", dict(rs=7, e=8, e2=22, d4=25, d5=24, d6=23, d7=18))
    panel.place = lambda row, col: (row // 2, row % 2, col)
    text = f"[server]\nPort={free_port()}\n{HEAD}ConnectionType=raspberrypi\nvspan=2,2\n"
    assert draws(start(env=panel.bench.env, **sections(convert(home, text))), panel) and not panel.faults()


@pytest.mark.parametrize("text, size, rom", [
    ("Driver=MtxOrb\n[MtxOrb]\nSize=16x2\n[hd44780]\nSize=40x2\nCharMap=hd44780_euro", "16x2", "a00"),
    ("Driver=lirc\nDriver=imon\n[lirc]\nSize=8x1", "16x2", "latin1"),
    ("Driver=t6963\n[t6963]\nSize=128x64", "20x4", "latin1"),
    ("Driver=front\n[front]\nFile=hd44780.so\nConnectionType=i2c\nSize=8x2\nCharMap=hd44780_cp1251", "8x2", "a02"),
    ("[hd44780]\nSize=40x2", "20x4", "a00"),
])
def test_size_and_rom_come_from_the_driver_in_use(home, text, size, rom):
    display = sections(convert(home, f"[server]\nUser=nobody\n{text}\n"))["display"]
    assert (display["size"], display["rom"]) == (size, rom)


@pytest.mark.parametrize("section, line, warns", [
    ("hd44780", "Model=pt6314_vfd", True), ("hd44780", "Model=winstar_oled", False),
    ("hd44780", "Model=default", False),
    ("hd44780", "ExtendedMode=yes", True), ("hd44780", "ExtendedMode=no", False),
    ("hd44780", "vspan=1,1,1,1", True), ("hd44780", "vspan=4", False),
    ("hd44780", "Backlight=internal", True), ("hd44780", "CharMap=upd16314", True), ("hd44780", "Port=0xa0", True),
    ("hd44780", "Size=16x2#why", True), ("hd44780", "Contrast=0", False), ("hd44780", "Keypad=yes", False),
    ("server", "Hello=Hi", True), ("server", "Driver=lirc", True), ("server", "Bind=0.0.0.0", True),
    ("server", "ServerScreen=yes", True), ("server", "ServerScreen=no", False),
    ("server", "TitleSpeed=3", True), ("server", "TitleSpeed=10", False), ("server", "User=nobody", False),
])
def test_a_warning_comes_just_where_something_will_look_different(home, section, line, warns):
    result = convert(home, f"{HEAD}ConnectionType=i2c\n[{section}]\n{line}\n")
    assert result.returncode == 0 and result.stderr.count("warning") == warns


def test_the_plates_buttons_keep_their_names(start, home):
    panel, port = Bench(home).attach("mcp23017", "16x2"), free_port()
    start(env=panel.bench.env, **sections(convert(
        home, f"[server]\nPort={port}\n{HEAD}ConnectionType=piplate\nSize=16x2\nKeypad=yes\n"
        "KeyDirect_1=Enter\nKeyDirect_2=Up\nKeyDirect_4=Menu\n")))
    proc = ProcClient(port)
    proc.do("client_add_key -exclusively Enter Up C Menu E")
    for bit, name in (0, "Enter"), (3, "Up"), (2, "C"), (4, "Menu"), (1, "E"):
        panel.module.keys = 1 << bit
        assert proc.event() == f"key {name}"


@pytest.fixture
def imported(start, home):
    """Starts a virtual panel from these lines of [server] and [menu], and connects both kinds of client."""
    def start_one(server="", menu=""):
        port = free_port()
        text = f"[server]\nPort={port}\nHeartbeat=off\n{server}\n[menu]\n{menu}\n"
        daemon = start(**sections(convert(home, text)))
        return ProcClient(port), daemon.client()

    return start_one


@pytest.mark.parametrize("line, seconds", [("WaitTime=10", 10), ("WaitTime=0.5", 2), ("WaitTime=0", 4), ("", 4)])
def test_wait_time_is_the_turn_of_a_screen_without_a_duration(imported, line, seconds):
    proc, client = imported(line)
    proc.do("screen_add a", "screen_add b", "screen_set b -duration 8")
    assert [each["duration"] for each in client.do("list")["screens"]] == [seconds, 1]


def test_a_pad_with_other_keys_steers_the_menu_and_the_screens(imported):
    proc, client = imported("NextScreenKey=Down\nAutoRotate=no", "MenuKey=Left\nEnterKey=B\nDownKey=Down")
    proc.do("client_set name c", 'menu_add_item "" it slider -value 0', "screen_add a", "screen_add b")
    client.press("Escape", "Right")
    assert client.do("snapshot")["screen"] == "a"
    client.press("Down")
    assert client.do("snapshot")["screen"] == "b"
    client.press("Left", "B", "B", "Down", "Down")
    assert proc.heard("menuevent")[-2:] == ["minus it 100", "minus it 99"]
    client.press("Left", "Left", "Left")
    assert client.do("snapshot")["screen"] == "b"


@pytest.mark.parametrize("name, code_page", [("koi8_r", "koi8-r"), ("cp1251", "cp1251"), ("8859_5", "iso-8859-5")])
def test_a_cyrillic_map_names_the_code_page_of_clients_and_of_the_file(start, home, name, code_page):
    port = free_port()
    text = f"[server]\nPort={port}\nHeartbeat=off\nGoodBye=Пока\n{HEAD}ConnectionType=i2c\nCharMap=hd44780_{name}\n"
    settings = sections(convert(home, text, code_page))
    assert (settings["display"]["rom"], settings["display"]["farewell"]) == ("a02", "Пока")
    settings["display"]["bus"] = "virtual"
    client, word = start(**settings).client(), "Ёж и ТВ".encode(code_page).decode("latin-1")
    proc = ProcClient(port)
    proc.do("screen_add s", "widget_add s w string", f'widget_set s w 1 1 "{word}"')
    assert client.lines()[0] == "Ёж и ТВ"


@pytest.mark.parametrize("text, wanted", [
    ("MtxOrb\n[MtxOrb]\nDevice=/dev/cuaU0\nKeyMap_A=Left\nKeyMap_Y=F1\nBrightness=500",
     dict(controller="matrix-orbital", device="/dev/ttyUSB0", baud="19200", contrast="122", key_names="Left:A,F1:Y",
          brightness="50")),
    ("MtxOrb\n[MtxOrb]\nType=vkd", dict(device="/dev/lcd", contrast=None, key_names=None)),
    ("MtxOrb\n[MtxOrb]\nDevice=/dev/ttyACM0\nSize=16x2\nSpeed=9600", dict(controller="adafruit-serial", baud="9600")),
    ("CFontzPacket\n[CFontzPacket]\nModel=635",
     dict(controller="crystalfontz", size="20x4", baud=None, contrast="142")),
    ("CFontz633\n[CFontz633]\nSpeed=115200", dict(size="16x2", rom="a00", baud="115200", contrast="28")),
    ("hd44780\n[hd44780]\nConnectionType=ezio\nDevice=/dev/cuau1\nSpeed=0\nKeypad=yes\nKeyMatrix_4_2=Left",
     dict(controller="ezio", device="/dev/ttyS1", size="16x2", baud=None, key_names="Left:B")),
    ("hd44780\n[hd44780]\nConnectionType=lcd2usb\nSize=40x4\nvspan=2,2",
     dict(bus="lcd2usb", size="40x4", contrast="204", brightness="80", key_names="none")),
    ("hd44780\n[hd44780]\nConnectionType=lcd2usb\nKeypad=yes\nKeyDirect_2=Up", dict(key_names="A:A,Up:B,C:C")),
    ("imon\nDriver=hd44780\n[hd44780]\nConnectionType=lcdserializer", dict(controller="lcdserializer")),
    ("hd44780\n[hd44780]\nConnectionType=gpiod\nModel=WEH00xxyyA\nFontBank=2\nCharMap=hd44780_euro",
     dict(bus="gpio", controller="ws0010", rom="cyrillic")),
    ("hd44780\n[hd44780]\nConnectionType=lcd2usb\nModel=winstar_oled", dict(bus="lcd2usb", controller=None)),
    ("CFontz\nBind=0.0.0.0\nPort=1234", dict(bus="lcdd", device="127.0.0.1:1234", lcdproc=None)),
    ("curses\nDriver=hd44780\n[hd44780]\nConnectionType=winamp", dict(bus="lcdd", device="127.0.0.1:13666")),
])
def test_serial_and_usb_displays_and_those_that_stay_with_lcdd(home, text, wanted):
    found = sections(convert(home, f"[server]\nDriver={text}\n"))
    keys = found["display"] | found.get("light", {}) | found["listen"]
    assert {key: keys.get(key) for key in wanted} == wanted


@pytest.mark.parametrize("lines, device, warnings", [
    ("", "/dev/input/event0", 0), ("Device=/dev/input/event3\nkey=2,F1", "/dev/input/event3", 1),
    ("Device=Pad", None, 1),
])
def test_an_input_device(home, lines, device, warnings):
    result = convert(home, f"[server]\nDriver=linux_input\n{HEAD}ConnectionType=i2c\n[linux_input]\n{lines}\n")
    assert sections(result).get("buttons", {}).get("device") == device and result.stderr.count("warning") == warnings
