"""What an LCDproc client may hold, and what becomes of it at a reload."""

import itertools

import pytest

from harness import free_port
from lcdproc import ProcClient, gist, utf8

LONG = "x" * 60_000


@pytest.fixture
def listen():
    return dict(lcdproc=f"127.0.0.1:{free_port()}")


@pytest.fixture
def daemon(start, listen):
    return start(listen=listen)


@pytest.fixture
def connect(daemon, listen):
    return lambda: ProcClient(int(listen["lcdproc"].split(":")[1]))


def fill(proc, *commands):
    """How many rounds of the commands succeed before one is refused."""
    for n in itertools.count():
        if "huh?" in gist(proc.ask(*(command.replace("#", str(n)) for command in commands))):
            return n


def fill_widgets(proc):
    proc.do("screen_add s")
    return fill(proc, "widget_add s # string", f"widget_set s # 1 1 {LONG}")


def test_text_is_charged_at_four_bytes_a_cell_and_once_as_sent(connect, client):
    assert fill_widgets(connect()) == client.do("info")["limits"]["sender_bytes"] // (5 * len(LONG))


def test_what_shrinks_or_goes_makes_room(connect):
    proc = connect()
    count = fill_widgets(proc)
    proc.do(f"widget_set s 0 1 1 {LONG.upper()}", "widget_set s 1 1 1 short", f"widget_set s {count} 1 1 {LONG}")
    assert gist(proc.ask(f"widget_set s 1 1 1 {LONG}")) == ["huh?"]
    proc.do("widget_del s 0", f"widget_set s 1 1 1 {LONG}", "screen_del s")
    assert fill_widgets(proc) == count


def test_a_full_menu_refuses_whole_items_and_can_shrink(connect, client):
    proc = connect()
    proc.do("client_set name c")
    count = fill(proc, f'menu_add_item "" # ring -strings {LONG}')
    assert count == client.do("info")["limits"]["sender_bytes"] // len(LONG)
    assert gist(proc.ask(f'menu_del_item "" {count}', f'menu_set_item "" 0 -text {LONG}')) == ["huh?", "huh?"]
    proc.do(f'menu_set_item "" 0 -strings {LONG[:100]}', f'menu_set_item "" 1 -text {LONG}')


def test_clients_share_the_total_and_give_it_back(connect):
    procs, counts = [], []
    while 0 not in counts:
        procs.append(connect())
        counts.append(fill_widgets(procs[-1]))
    assert sum(counts) * 5 * len(LONG) <= 16 << 20
    procs[0].send("bye")
    procs[0].file.read()
    assert fill_widgets(connect()) == counts[0]


WIDGETS = [
    ("title", "{A title}"), ("string", "30 2 past"), ("string", utf8("1 2 ガギ")), ("num", "12 8"),
    ("frame", "3 3 38 4 30 2 v 0"), ("title -in 4", "Framed"), ("string -in 4", "25 2 edge"),
    ("pbar", utf8("1 4 9 500 パ")), ("scroller", utf8("6 2 9 2 h 0 バビブベボ")),
]
SCREEN = ["screen_add s", *(line for n, (kind, data) in enumerate(WIDGETS)
                            for line in (f"widget_add s {n} {kind}", f"widget_set s {n} {data}"))]
MENU = ["client_set name c", utf8('menu_add_item "" a numeric ガギ -value 7'), 'menu_add_item "" b checkbox',
        "menu_goto b"]


@pytest.mark.parametrize("commands", [SCREEN, MENU], ids=["screen", "menu"])
def test_after_a_reload_all_looks_as_if_just_sent(daemon, listen, connect, client, commands):
    proc = connect()
    proc.do(*commands)
    for display in dict(size="40x4"), dict(size="16x4", rom="a02"), dict(size="16x2"), dict(size="20x4"):
        before = client.lines()
        assert daemon.reload(listen=listen, display=display)
        carried = client.lines()
        proc.send("bye")
        proc.file.read()
        proc = connect()
        proc.do(*commands)
        assert carried == client.lines() != before


def test_a_clients_backlight_reaches_screens_that_are_not_shown(connect, client):
    proc = connect()
    proc.do("screen_add a", "screen_add b")
    assert client.do("snapshot")["backlight"]
    proc.do("backlight off")
    assert not client.do("snapshot")["backlight"]
    proc.do("screen_del a")
    assert not client.do("snapshot")["backlight"]
