"""Each limit, at it and one past it; and clients that misbehave."""

import contextlib
import json
import os
import resource

import pytest

from harness import connect, loopback, read_to_end, wait_for
from lcdproc import ProcClient, gist

ROWS = [1] * 8


def nested(depth, wrap):
    return [wrap(depth, nested(depth - 1, wrap))] if depth else []


SIZED = dict(
    widgets=lambda n: dict(cmd="screen", name="s", widgets=[{"type": "bar"}] * n),
    glyphs=lambda n: dict(cmd="screen", name="s", glyphs={f"g{i}": ROWS for i in range(n)}),
    glyph_frames=lambda n: dict(cmd="screen", name="s", glyphs={"g": {"frames": [ROWS] * n}}),
    nesting=lambda n: dict(cmd="screen", name="s", widgets=nested(n, lambda _, kids: dict(type="frame", widgets=kids))),
    name=lambda n: dict(cmd="screen", name="n" * n),
    keys=lambda n: dict(cmd="subscribe", events=[], keys=[f"k{i}" for i in range(n)]),
    menu_items=lambda n: dict(cmd="menu", items=[{"id": str(i)} for i in range(n)]),
)


@pytest.fixture
def limits(client):
    return client.do("info")["limits"]


def stuff(sock, line):
    """Sends a line again and again until the daemon takes no more, and returns how often."""
    sock.settimeout(1)
    sent, block = 0, line * 100
    with contextlib.suppress(TimeoutError):
        while sent < 100_000_000:
            sent += sock.send(block[sent % len(block):])
    return sent // len(line)


@pytest.mark.parametrize("name", SIZED)
def test_a_size(client, limits, name):
    client.do(**SIZED[name](limits[name]))
    assert client.fault(**SIZED[name](limits[name] + 1))[0] == "limit"


def test_menu_nesting(client, limits):
    def menu(depth):
        return dict(cmd="menu", items=nested(depth, lambda n, inner: dict(id=str(n), items=inner)))

    client.do(**menu(limits["nesting"]))
    assert client.fault(**menu(limits["nesting"] + 1))[0] == "limit"


@pytest.mark.parametrize("end", [b"", b"\r"])
def test_line_length(client, limits, end):
    assert client.raw(b'{"cmd":"sync"}'.ljust(limits["line"]) + end)["ok"]
    assert client.raw(b'{"cmd":"sync"}'.ljust(limits["line"] + 1) + end)["error"]["code"] == "too_long"
    client.do("info")


@pytest.mark.parametrize("keep", [False, True])
def test_screens_of_a_sender(client, limits, keep):
    client.sock.sendall(b"".join(json.dumps(dict(cmd="screen", name=str(n), keep=keep)).encode() + b"\n"
                                 for n in range(limits["screens"])))
    assert all(client.reply()["ok"] for _ in range(limits["screens"]))
    assert client.fault("screen", name="more", keep=keep) == ("limit", "name")
    client.do("screen", name="7", keep=keep)
    client.do("remove", name="8")
    client.do("screen", name="more", keep=keep)


def fill(client, size):
    """Sends screens that count as `size` bytes in all, and returns the last one's members."""
    bare, piece = 512 + 3 * 32 + len("lines"), 32768
    for at in range(0, size, piece):
        members = dict(name=str(at), lines=["x" * (piece - bare)])
        client.do("screen", **members)
    return members


def test_bytes_of_a_sender_and_of_all(daemon, limits):
    for _ in range(limits["total_bytes"] // limits["sender_bytes"]):
        client = daemon.client()
        last = fill(client, limits["sender_bytes"])
        assert client.fault("screen", name=last["name"], lines=[last["lines"][0] + "x"])[0] == "limit"
    newcomer = daemon.client()
    assert newcomer.fault("screen", name="small")[0] == "limit"
    client.do("remove", name="0")
    newcomer.do("screen", name="small")


def test_connections(start):
    soft, hard = resource.getrlimit(resource.RLIMIT_NOFILE)
    resource.setrlimit(resource.RLIMIT_NOFILE, (max(soft, min(hard, 2048)), hard))
    daemon = start()
    clients = [daemon.client() for _ in range(1024)]
    assert clients[-1].do("stats")["clients"] == clients[0].do("info")["limits"]["connections"]
    assert json.loads(read_to_end(connect(daemon.socket)))["error"]["code"] == "limit"
    clients[5].close()
    assert wait_for(lambda: clients[0].do("stats")["clients"] == 1023)
    daemon.client().do("info")


@pytest.mark.once
def test_running_out_of_descriptors_rests_the_listener(daemon, client):
    used = len(os.listdir(f"/proc/{daemon.process.pid}/fd"))
    client.do("info")
    resource.prlimit(daemon.process.pid, resource.RLIMIT_NOFILE, (used + 3, used + 3))
    crowd = [daemon.client() for _ in range(10)]
    assert wait_for(lambda: "cannot accept" in daemon.log())

    def state():
        return open(f"/proc/{daemon.process.pid}/stat").read().split()[2]

    assert wait_for(lambda: state() == "S"), "it spins"
    client.do("info")
    for each in crowd[:-1]:
        each.close()
    crowd[-1].do("info")
    assert daemon.log().count("cannot accept") == 1


def test_a_client_that_never_reads_is_made_to_wait_and_loses_nothing(daemon, client, limits):
    size = len(json.dumps(client.do("info"), separators=(",", ":"))) + 1
    glutton, before = daemon.client(), client.do("stats")["requests"]
    sent = stuff(glutton.sock, b'{"cmd":"info"}\n')
    assert wait_for(lambda: (client.do("stats")["requests"] - before) * size >= limits["output"])
    assert (client.do("stats")["requests"] - before) * size < limits["output"] + 500_000 < sent * size
    glutton.sock.settimeout(20)
    assert all(glutton.file.readline().startswith(b'{"ok":true') for _ in range(sent))


@pytest.mark.once
def test_many_who_never_read_share_one_allowance(daemon, client, limits):
    size = len(json.dumps(client.do("snapshot", dots=True), separators=(",", ":"))) + 1
    before, gluttons = client.do("stats")["requests"], [daemon.client() for _ in range(8)]
    for glutton in gluttons:
        glutton.sock.sendall(b'{"cmd":"snapshot","dots":true}\n' * 3000)
    counts = []
    while len(counts) < 9 or counts[-9] != counts[-1]:  # until only these very requests are served
        counts.append(client.do("stats")["requests"] - len(counts))
    assert limits["total_output"] <= (counts[-1] - before) * size < limits["total_output"] + 8 * 500_000


@pytest.mark.once
def test_a_subscriber_that_never_reads_its_events_is_dropped(daemon, client):
    glutton = daemon.client()
    glutton.do("screen", name="s" * 128)
    glutton.do("subscribe", events=["key"])
    while client.names():
        client.sock.sendall(b'{"cmd":"key","key":"%s"}\n' % (b"k" * 128) * 1000)
        assert all(client.reply()["ok"] for _ in range(1000))
        assert client.do("stats")["requests"] < 30000


def test_a_slow_frame_subscriber_skips_to_the_newest(start):
    daemon = start(display=dict(max_fps=1000))
    client, slow, quick = daemon.client(), daemon.client(), daemon.client()
    client.do("screen", name="s")
    for viewer in slow, quick:
        viewer.do("subscribe", events=["frame"], dots=True)
    for n in range(500):
        client.do("set", name="s", lines=[str(n)])
        while quick.event()["lines"][0].strip() != str(n):
            pass
    seen = 1
    while slow.event()["lines"][0].strip() != "499":
        seen += 1
    assert seen < 250


def test_an_endless_line_and_a_trickle_delay_nobody(daemon, client):
    endless, trickle = daemon.client(), daemon.client()
    trickle.sock.sendall(b'{"cmd":')
    for _ in range(20):
        endless.sock.sendall(b"x" * 500_000)
        client.do("info")
    assert endless.reply()["error"]["code"] == "too_long"
    assert endless.raw(b'\n{"cmd":"info"}')["ok"] and trickle.raw(b'"info"}')["ok"]


@pytest.fixture
def proc(start):
    setting, address = loopback()
    daemon = start(listen=dict(lcdproc=setting))
    return daemon.client(), ProcClient(address[1])


def test_an_lcdproc_client_that_never_reads_is_still_served(proc):
    client, glutton = proc
    glutton.do("screen_add s", "widget_add s w string")
    # Its 17 MB of replies are more than the kernel and the daemon hold.
    glutton.send(*["hello"] * 250_000, "widget_set s w 1 1 served")
    assert wait_for(lambda: client.lines()[0] == "served")


@pytest.mark.parametrize("name, prelude, command", [
    ("screens", [], "screen_add {n}"),
    ("widgets", ["screen_add s"], "widget_add s {n} string"),
    ("nesting", ["screen_add s", "widget_add s -1 frame"], "widget_add s {n} frame -in {before}"),
    ("menu_items", ["client_set name c"], 'menu_add_item "" {n} action'),
    ("keys", [], "client_add_key {n}"),
])
def test_lcdproc_clients_have_the_same_limits(proc, name, prelude, command):
    client, other = proc
    most = client.do("info")["limits"][name] - (name == "nesting")
    other.do(*prelude, *(command.format(n=n, before=n - 1) for n in range(most)))
    assert gist(other.ask(command.format(n=most, before=most - 1)))[0] == "huh?"


def test_a_small_memory_setting_lowers_the_totals(start):
    client = start(listen=dict(memory="25 MiB")).client()
    limits = client.do("info")["limits"]
    assert (limits["total_bytes"], limits["total_output"], limits["output"]) == (4 << 20, 4 << 20, 1 << 20)


def test_packed_screens_come_back_as_they_were(start):
    client = start(listen=dict(memory="16M")).client()
    for n in range(300):
        client.do("screen", name=str(n), keep=n % 2 == 0, priority="hidden", glyphs={"g": [n % 32] * 8}, widgets=[
            dict(type="text", id="t", text=[f'"{n}\\\0é', {"glyph": "g"}]), dict(type="bar", row=1, value=0.1)])
    for n in 0, 1, 150:
        client.do("set", name=str(n), priority="info", widgets={"t": {"col": 1}})
        assert client.lines()[0].startswith(f' "{n}\\ é')
        client.do("remove", name=str(n))


def test_set_cannot_grow_a_screen_without_end(client):
    client.do("screen", name="s", widgets=[dict(type="text", id=str(n)) for n in range(3)])
    faults = [client.fault("set", name="s", widgets={str(n): dict(text="x" * 60000)}) for n in range(3)]
    assert faults == [None, None, ("limit", "")]


def test_escapes_are_charged_so_that_the_state_file_stays_in_proportion(daemon, client, limits):
    count = 0
    while not client.fault("screen", name=str(count), keep=True, lines=["\1" * 10000]):
        count += 1
    assert count and daemon.state.stat().st_size <= limits["sender_bytes"]


@pytest.mark.parametrize("service, opening", [("tcp", b'{"cmd":"' + b"x" * 60000),
                                              ("http", b"GET / HTTP/1.1\r\n" + b"a:\r\n" * 7000)], ids=["tcp", "http"])
def test_those_who_tie_up_memory_are_dropped_and_nobody_else(start, service, opening):
    setting, address = loopback()
    daemon = start(listen={service: setting, "memory": "16M"})
    client, slow = daemon.client(), daemon.client()
    slow.sock.sendall(b'{"cmd":')
    crowd = [connect(address) for _ in range(100)]
    for sock in crowd:
        with contextlib.suppress(ConnectionError):
            sock.sendall(opening)
    assert wait_for(lambda: client.do("stats")["clients"] < 60) and slow.raw(b'"info"}')["ok"]
    assert daemon.log().count("dropping those that hold the most") == 1


def test_a_list_for_which_there_is_no_room_gets_limit(start):
    daemon = start(listen=dict(memory="16M"))
    client = daemon.client()
    for n in range(1000):
        client.do("screen", name=f'{n:0100}"é', priority="hidden")
    readers = [daemon.client() for _ in range(20)]
    for reader in readers:
        reader.sock.sendall(b'{"cmd":"list"}\n' * 3)
    assert wait_for(lambda: client.fault("list") == ("limit", ""))
    for reader in readers:
        reader.close()
    assert wait_for(lambda: not client.fault("list")) and client.names()[7] == f'{7:0100}"é'


def test_a_crowd_of_screens_that_expire_together_all_go(client):
    client.do("subscribe", events=["expired"])
    client.sock.sendall(b"".join(b'{"cmd":"screen","name":"%d","ttl":0.2}\n' % n for n in range(1000)))
    assert all(client.reply()["ok"] for _ in range(1000))
    assert len({client.event()["screen"] for _ in range(1000)}) == 1000 and not client.names()


def test_a_number_past_64_bits_is_a_number(client):
    client.do("screen", name="s", widgets=[dict(type="bar", value=2**63, max=2**64)])
    assert client.lines()[0] == "█" * 10 and client.raw(b'{"cmd":"sync","id":1e999}')["error"]["code"] == "bad_value"
