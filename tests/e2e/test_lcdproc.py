"""What a comparison with LCDd cannot show: events, keys, menus, and where lcdmux does better."""

import socket

import pytest

from harness import loopback, read_to_end, wait_for
from lcdproc import ProcClient, gist


@pytest.fixture
def port():
    return loopback()[1][1]


@pytest.fixture
def daemon(start, port):
    return start(listen=dict(lcdproc=f"127.0.0.1:{port}"))


@pytest.fixture
def proc(daemon, port):
    return ProcClient(port)


def screen(name, *options):
    return [f"screen_add {name}", f"widget_add {name} w string", f"widget_set {name} w 1 1 {name}",
            *(f"screen_set {name} {option}" for option in options)]


def test_the_greeting_is_exact(proc):
    assert proc.greeting == "connect LCDproc 0.5.9 protocol 0.3 lcd wid 20 hgt 4 cellwid 5 cellhgt 8"


def test_listen_and_ignore_surround_the_replies(proc):
    proc.send("screen_add a", "screen_set a -duration 1", "screen_add b", "screen_set b -duration 9999")
    assert [proc.read() for _ in range(7)] == ["success"] * 4 + ["listen a", "ignore a", "listen b"]
    proc.send("screen_del b")
    assert [proc.read() for _ in range(3)] == ["ignore b", "success", "listen a"]
    proc.send("screen_set a -timeout 1")
    assert [proc.read() for _ in range(2)] == ["success", "ignore a"]
    assert gist(proc.ask("screen_del a")) == ["huh?"]


def test_both_kinds_of_client_share_one_rotation(proc, client):
    client.do("screen", name="json", duration=0.05)
    proc.do(*screen("proc", "-duration 1"))
    assert [proc.event() for _ in range(3)] == ["listen proc", "ignore proc", "listen proc"]
    proc.do("screen_set proc -priority 64")
    assert client.do("snapshot")["screen"] == "proc"


@pytest.mark.parametrize("priority", ["background", "alert", "input"])
def test_some_classes_hold_the_display(proc, client, priority):
    proc.do(*screen("a", f"-priority {priority} -duration 1"), *screen("b", f"-priority {priority}"))
    assert [(each["name"], each["visible"], each["duration"]) for each in client.do("list")["screens"]] == \
        [("a", True, 0), ("b", False, 0)]


def test_text_is_utf8_where_it_can_be_and_else_latin1(proc, client):
    proc.do(*screen("s"))
    for encoding in "utf-8", "latin-1":
        proc.do('widget_set s w 1 1 "%s\\n\x07."' % f"é°{encoding}".encode(encoding).decode("latin-1"))
        assert client.lines()[0] == f"é°{encoding}  ."


def test_bars_digits_and_icons_mix(proc, client):
    kinds = dict(num="1 7", hbar="5 1 12", vbar="5 4 11", icon="7 3 ARROW_UP", pbar="9 2 12 500 a b")
    proc.do("screen_add s", *(line for kind, data in kinds.items()
                              for line in (f"widget_add s {kind} {kind}", f"widget_set s {kind} {data}")))
    assert client.lines() == ["▀▀█ ██▍", "  █     a█████     b", "  █ ▃ ↑", "  █ █"]


def test_the_heartbeat_shows_only_when_asked_for(proc, client):
    proc.do(*screen("s"))
    assert client.lines()[0] == "s"
    proc.do("screen_set s -heartbeat on")
    assert wait_for(lambda: client.lines()[0][-1] == "♡") and wait_for(lambda: client.lines()[0][-1] == "♥")


@pytest.mark.parametrize("commands, first, pictures", [
    (["widget_add s x scroller", "widget_set s x 1 2 3 2 h 1 abcde"], 1, {"abc", "bcd", "cde"}),
    (["widget_add s x scroller", "widget_set s x 1 2 2 2 m 1 abc"], 1, {" a", "ab", "bc", "c"}),
    (["widget_add s x scroller", "widget_set s x 1 2 2 2 v 1 abcde"], 1, {"ab", "cd", "e"}),
    (["widget_add s x scroller", "widget_set s x 1 2 3 2 h -9 abcde"], 1, {"abc", "cde"}),
    (["widget_add s f frame", "widget_set s f 1 2 9 2 9 2 v 1", "widget_add s x string -in f",
      "widget_set s x 1 2 in"], 1, {"", "in"}),
    (["screen_set s -hgt 5 -duration 1"], 0, {"s", ""}),
])
def test_things_that_move(proc, client, commands, first, pictures):
    proc.do(*screen("s"), *commands)
    seen = set()
    assert wait_for(lambda: seen.add(client.lines()[first]) or seen >= pictures) and seen == pictures


@pytest.mark.parametrize("change, keeps", [
    ("/ Now playing: a long song", True), ("| Now playing (paused): a long song", True),
    ("Something else entirely", False),
])
def test_a_scroller_keeps_its_place_when_few_cells_change(proc, client, change, keeps):
    scroller = "widget_set s w 1 1 3 1 h {} {{{}}}".format
    proc.do("screen_add s", "widget_add s w scroller", scroller(2, "| Now playing: a long song"))
    assert wait_for(lambda: client.lines()[0] in "laying: a long")
    proc.do(scroller(2, change))
    assert (change.index(client.lines()[0]) > 4) == keeps


@pytest.mark.parametrize("rule, hearts", [
    ("opt-in", ["on"]), ("opt-out", ["on", "open"]), ("always", ["on", "off", "open"]), ("never", []),
])
def test_the_heartbeat_setting(daemon, port, proc, client, rule, hearts):
    def beats(request):
        proc.do(f"screen_set s -heartbeat {request}")
        return client.lines()[0][-1] in "♡♥"

    proc.do(*screen("s"))
    assert daemon.reload(listen=dict(lcdproc=f"127.0.0.1:{port}"), lcdproc=dict(heartbeat=rule))
    assert list(filter(beats, ["on", "off", "open"])) == hearts


def test_a_code_page_serves_screens_and_menus_both_ways(daemon, port, proc, client):
    word = "Мир".encode("koi8-r").decode("latin-1")
    proc.do(*screen("s"), f"widget_set s w 1 1 {word}")
    assert client.lines()[0] == word
    assert daemon.reload(listen=dict(lcdproc=f"127.0.0.1:{port}"), lcdproc=dict(encoding="koi8-r"))
    assert client.lines()[0] == "Мир"
    proc.do("client_set name c", f'menu_add_item "" it alpha -value {word}', "menu_goto it")
    assert client.lines()[1] == "Мир"
    client.press(*["Enter"] * 4)
    assert f"update it {word}" in proc.heard("menuevent")


def test_cursor_and_backlight(proc, client):
    proc.do(*screen("s", "-cursor under -cursor_x 3 -cursor_y 2 -backlight off"))
    snapshot = client.do("snapshot")
    assert snapshot["cursor"] == dict(row=1, col=2, underline=True, blink=False) and not snapshot["backlight"]
    proc.do("backlight on")
    assert client.do("snapshot")["backlight"]
    proc.do("backlight flash")
    assert wait_for(lambda: not client.do("snapshot")["backlight"])


def test_lcdds_faults_are_not_copied(proc, client):
    proc.do(*screen("s"), "widget_add s f frame", "widget_set s f 1 2 9 2 9 1 v 0", "widget_add s c string -in f",
            "widget_set s c 1 1 child", "widget_del s c", "widget_set s w 1 1 " + "x" * 20000)
    assert gist(proc.ask("widget_add s bad string -in w", "x" * 70000)) == ["huh?", "huh?"]
    assert client.lines()[:2] == ["x" * 20, ""]
    proc.sock.sendall(b"widget_set s w 1 1 sp")
    client.do("info")
    proc.do("lit")
    assert client.lines()[0] == "split"
    proc.sock.sendall(b"noop\0noop\rnoop")
    proc.sock.shutdown(socket.SHUT_WR)
    assert proc.file.read().count(b"noop complete\n") == 3


def test_a_client_that_spins_is_still_answered_and_can_leave(proc, client):
    proc.do(*screen("s"))
    for _ in range(120):
        proc.send("widget_set s w 1 1 s")
        assert proc.reply() == "success"
    proc.do("widget_set s w 1 1 new")
    assert client.lines()[0] == "new"
    for _ in range(120):
        proc.send("noop")
        assert proc.reply() == "noop complete"
    proc.close()
    assert wait_for(lambda: not client.names())


def test_bye_drops_what_follows(proc):
    proc.send("noop", "bye", "noop")
    assert read_to_end(proc.sock) == b"noop complete\n"


def test_an_id_cannot_forge_a_line(proc):
    proc.do(r"screen_add a\nsuccess")
    assert proc.event() == "listen a success"


def test_shared_keys_come_only_while_shown_and_exclusive_ones_always(proc, client, port):
    other = ProcClient(port)
    proc.do(*screen("a"), "client_add_key Left F1")
    other.do(*screen("b"), "client_add_key -shared F1", "client_add_key -exclusively F2")
    assert gist(proc.ask("client_add_key F2")) == ["huh?", "success"]
    client.press("F1", "F2", "Left", "Right", "F1")
    assert (proc.heard("key"), other.heard("key")) == (["F1", "Left"], ["F2", "F1"])


def test_escape_hides_an_alert_without_deleting_it(proc, client):
    proc.do(*screen("s", "-priority alert"))
    client.press("Escape")
    assert client.do("snapshot")["screen"] is None
    proc.do("screen_set s -priority alert")
    assert client.lines()[0] == "s"


@pytest.mark.parametrize("item, keys, events", [
    ("action", "Enter", ["select it"]),
    ("action -menu_result quit", "Enter", ["select it", "leave _client_menu_"]),
    ("checkbox -value on -allow_gray true", "Enter Enter", ["update it gray", "update it off"]),
    (r"ring -value 1 -strings a\tb", "Enter", ["update it 0"]),
    ("menu", "Enter Escape", []),
    ("slider -stepsize 5", "Enter Up Down Enter", ["plus it 30", "minus it 25"]),
    ("numeric -value 3", "Enter Up Enter", ["update it 4"]),
    ("alpha -value \xe9A", "Enter Enter Up Enter Enter", ["update it \xe9B"]),
    ("ip -value 192.0.2.1", "Enter" + " Enter" * 11 + " Up Enter", ["update it 192.0.2.2"]),
])
def test_each_type_of_menu_item(proc, client, item, keys, events):
    proc.do("client_set -name Demo", f'menu_add_item "" it {item}')
    client.press("Escape")
    assert client.lines()[1].startswith(">Demo")
    client.press("Enter", *keys.split())
    if item.split()[0] not in ("action", "checkbox", "ring"):
        events = ["leave _client_menu_", "enter it", *events, "leave it", "enter _client_menu_"]
    assert proc.heard("menuevent") == ["enter _client_menu_", *events]


def test_a_client_steers_the_menu(proc, client):
    proc.do("client_set -name Demo", 'menu_add_item "" sub menu "Café"', "menu_add_item sub go action")
    proc.send("menu_goto sub")
    assert [proc.read(), proc.read()] == ["menuevent enter sub", "success"]
    assert client.lines()[0].startswith("██ Café █")
    proc.do("menu_set_main sub", 'menu_set_item "" go -text Run')
    assert client.lines()[1] == ">Run"
    client.press("Escape")
    assert client.do("snapshot")["screen"] is None
    client.press("Escape")
    assert client.lines()[1] == ">Run"
    proc.close()
    assert wait_for(lambda: client.do("snapshot")["screen"] is None)
