"""Each limit, at it and one past it; and clients that misbehave."""

import contextlib
import json
import os
import resource
import socket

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
    glutton.sock.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, 4096)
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
