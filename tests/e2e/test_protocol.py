"""The JSON protocol, as a client meets it."""

import json
import socket
import subprocess

import pytest

from harness import connect, free_port, read_to_end, wait_for

BELL = ["..#..", ".###.", ".###.", ".###.", "#####", ".....", "..#..", "....."]
BAR = dict(type="bar", id="b", row=1, value=50)


def widget(**members):
    return dict(widgets=[members])


@pytest.mark.writer
def test_a_screen_is_shown_changed_and_removed(client):
    client.do("screen", name="cpu", lines=["51°C"], widgets=[BAR])
    client.do("sync")
    assert client.lines() == ["51°C", "█" * 10, "", ""]
    client.do("set", name="cpu", widgets={"b": {"value": 25, "row": 2}}, cursor={"row": 1, "col": 2, "blink": True})
    client.do("set", name="cpu", lines=["52°C"], backlight="off")
    lines = [line.ljust(20) for line in ["52°C", "", "█" * 5, ""]]
    assert client.do("snapshot") == dict(
        ok=True, lines=lines, glass=lines, screen="cpu", backlight=False, brightness=0, color="#ffffff",
        cursor=dict(row=1, col=2, underline=True, blink=True))
    client.do("remove", name="cpu")
    assert client.do("snapshot")["screen"] is None
    assert client.fault("remove", name="cpu") == ("not_found", "name")


def test_set_reaches_into_frames_and_keeps_the_rest(client):
    inner = dict(type="frame", id="f", row=1, widgets=[dict(type="text", id="t"), dict(BAR, row=1)])
    client.do("screen", name="s", lines=[[{"glyph": "bell"}]], glyphs={"bell": BELL}, widgets=[inner])
    client.do("set", name="s", widgets={"t": {"text": "b", "align": "right"}})
    client.do("set", name="s", widgets={"f": {"width": 4}, "b": {"value": 100}})
    assert client.lines() == ["?", "   b", "████", ""]
    client.do("set", name="s", widgets={"t": {"align": None}}, glyphs={"more": BELL})
    assert client.lines()[1] == "b"
    assert client.do("snapshot", dots=True)["dots"][0][0] == [4, 14, 14, 14, 31, 0, 4, 0]


@pytest.mark.parametrize("members, code, path", [
    (widget(type="bar", row=9), "bad_value", "widgets[0].row"),
    (widget(type="bar", col=18, width=3), "bad_value", "widgets[0].width"),
    (widget(type="bar", row=1.5), "bad_type", "widgets[0].row"),
    (widget(type="bar", row=2**40), "bad_value", "widgets[0].row"),
    (widget(type="bar", min=5, max=5), "bad_value", "widgets[0].max"),
    (widget(type="bar", value="5"), "bad_type", "widgets[0].value"),
    (widget(type="bar", text="x"), "unknown_member", "widgets[0].text"),
    (widget(type="gauge"), "bad_value", "widgets[0].type"),
    (widget(text="x"), "missing_member", "widgets[0].type"),
    (widget(type="ticker", text="x", speed=0), "bad_value", "widgets[0].speed"),
    (widget(type="big", text="1a"), "bad_value", "widgets[0].text"),
    (widget(type="big", text="1", height=3), "bad_value", "widgets[0].height"),
    (widget(type="spark", values=[1, None]), "bad_type", "widgets[0].values[1]"),
    (widget(type="icon", name="hart"), "bad_value", "widgets[0].name"),
    (widget(type="frame", widgets=[{"type": "text", "text": 5}]), "bad_type", "widgets[0].widgets[0].text"),
    (dict(widgets=[BAR, BAR]), "bad_value", "widgets[1].id"),
    (dict(widgets=[7]), "bad_type", "widgets[0]"),
    (dict(lines="one"), "bad_type", "lines"),
    (dict(lines=["", "", "", "", "five"]), "bad_value", "lines[4]"),
    (dict(lines=[["a", {"glyph": "nope"}]]), "bad_value", "lines[0][1].glyph"),
    (dict(glyphs={"g": BELL[:7]}), "bad_value", "glyphs.g"),
    (dict(glyphs={"g": [32] * 8}), "bad_value", "glyphs.g[0]"),
    (dict(glyphs={"g": {"frames": [BELL, ["#"] * 8]}}), "bad_value", "glyphs.g.frames[1][0]"),
    (dict(glyphs={"g": {"rows": BELL, "fallback": "ab"}}), "bad_value", "glyphs.g.fallback"),
    (dict(priority="urgent"), "bad_value", "priority"),
    (dict(priority="info\0"), "bad_value", "priority"),
    (dict(ttl=-1), "bad_value", "ttl"),
    (dict(duration=1e300), "bad_value", "duration"),
    (dict(keep=1), "bad_type", "keep"),
    (dict(cursor={"col": 20}), "bad_value", "cursor.col"),
    ({"é" * 200: 1}, "unknown_member", "é" * 127 + "?"),
])
def test_a_bad_request_changes_nothing(client, members, code, path):
    client.do("screen", name="s", lines=["before"], widgets=[BAR])
    for cmd in "screen", "set":
        assert client.fault(cmd, **{"name": "s", "priority": "alert", "lines": ["after"], **members}) == (code, path)
    assert client.lines()[:2] == ["before", "█" * 10]
    assert client.do("list")["screens"][0]["priority"] == "info"


def test_a_set_is_applied_whole_or_not_at_all(client):
    client.do("screen", name="s", widgets=[BAR, dict(BAR, id="c", row=2)])
    assert client.fault("set", name="s", widgets={"b": {"value": 0}, "c": {"row": 4}}) == ("bad_value", "widgets.c.row")
    assert client.fault("set", name="s", widgets={"b": {"value": 0}, "d": {}}) == ("not_found", "widgets.d")
    assert client.fault("set", name="s", widgets={"b": {"id": "z"}}) == ("bad_value", "widgets.b.id")
    client.do("set", name="s", lines=["rebuilt"])
    assert client.lines() == ["rebuilt", "█" * 10, "█" * 10, ""]


@pytest.mark.parametrize("line, code, words", [
    (b'{"cmd":', "bad_json", "byte 7"),
    (b'{"cmd":"info"} x', "bad_json", "end of file"),
    (b'{"cmd":"info","cmd":"list"}', "bad_json", "duplicate"),
    (b'{"cmd":"info"}\0', "bad_json", ""),
    (b"[" * 60000, "bad_json", ""),
    (b'{"cmd":"\xe9"}', "bad_utf8", "byte 9, 0xe9"),
    (b'"\\ud800"', "bad_json", "Unicode"),
    (b"[]", "bad_type", "object"),
    (b"{}", "missing_member", "cmd"),
    (b'{"cmd":"sreen"}', "unknown_command", 'did you mean "screen"'),
    (b'{"cmd":"screen","name":"s","prority":1}', "unknown_member", 'did you mean "priority"'),
    (b"x" * 300000, "too_long", "65536"),
], ids=lambda value: value if isinstance(value, str) else "")
def test_a_bad_line_gets_one_error_and_the_connection_lives(client, line, code, words):
    error = client.raw(line)["error"]
    assert error["code"] == code and words in error["message"]
    assert client.do("info", id="next")["id"] == "next"


def test_replies_keep_their_order_and_ids(client):
    requests = [dict(id=n, cmd=["sync", "info", "nonsense"][n % 3]) for n in range(30)]
    client.sock.sendall(b"".join(json.dumps(request).encode() + b"\n" for request in requests))
    assert [(reply["id"], reply["ok"]) for reply in (client.reply() for _ in requests)] == \
        [(n, n % 3 != 2) for n in range(30)]
    assert client.do("info", id=1797733906.123456)["id"] == 1797733906.123456


def test_a_request_may_be_split_at_any_byte(daemon, client):
    request = '\ufeff{"cmd":"screen","name":"s","lines":["zażółć"]}\r\n\n \n'.encode()
    other = daemon.client()
    for at in range(len(request)):
        client.sock.sendall(request[at:at + 1])
        other.do("info")  # so that the daemon has read it
    assert client.reply() == {"ok": True} and client.lines()[0] == "zażółć"


def test_a_client_that_sends_and_goes_is_served(daemon, client):
    lines = [json.dumps(dict(cmd="screen", name="s", keep=True, lines=[str(n)])) for n in range(3000)]
    with connect(daemon.socket) as sock:
        sock.sendall("\n".join(lines).encode())  # without reading, and with no last line end
    assert wait_for(lambda: client.lines()[0] == "2999")
    replies = subprocess.run(["nc", "-NU", daemon.socket], input=b'{"cmd":"sync"}\n{"cmd":"remove","name":"s"}\n',
                             capture_output=True, check=True).stdout
    assert replies == b'{"ok":true}\n' * 2 and not client.names()


def test_requests_that_arrive_together_make_one_frame(client):
    client.do("screen", name="s", lines=["start"])
    client.do("sync")
    before = client.do("stats")
    client.sock.sendall(b"".join(b'{"cmd":"set","name":"s","lines":["%d"]}\n' % n for n in range(20)))
    assert all(client.reply()["ok"] for _ in range(20))
    client.do("sync")
    after = client.do("stats")
    assert (after["frames"] - before["frames"], after["frames_skipped"] - before["frames_skipped"]) == (1, 0)
    client.do("screen", name="s", lines=["19"])
    client.do("sync")
    assert client.do("stats")["writes"] == after["writes"]


def test_a_screen_is_private_and_ends_with_its_connection(daemon, client):
    other = daemon.client()
    client.do("screen", name="s", lines=["mine"])
    assert other.fault("set", name="s") == other.fault("remove", name="s") == ("not_found", "name")
    other.do("screen", name="s", lines=["theirs"])
    assert client.lines()[0] == "mine" and client.names() == ["s", "s"]
    client.close()
    assert wait_for(lambda: other.lines()[0] == "theirs")


def test_events_come_only_when_asked_and_only_about_ones_own(daemon, client):
    deaf = daemon.client()
    deaf.do("screen", name="theirs")
    client.do("subscribe", events=["visible", "hidden", "expired"])
    client.do("screen", name="a", priority="alert", ttl=0.3)
    for kind in "visible", "expired", "hidden":
        assert client.event() == dict(event=kind, screen="a")
    assert not client.heard() and not deaf.heard()


def test_frames_follow_a_subscription(client):
    client.do("screen", name="s", lines=["one"])
    client.do("subscribe", events=["frame"], dots=True)
    assert not client.events and client.event()["lines"][0].strip() == "one"
    client.do("set", name="s", lines=["█"])
    assert client.event()["dots"][0][0] == [31] * 8


def test_a_key_goes_to_its_reserver_then_the_subscriber_then_the_rotation(daemon, client):
    reserver, presser = daemon.client(), daemon.client()
    client.do("screen", name="a", duration=0)
    presser.do("screen", name="b", duration=0)
    client.do("subscribe", events=["key"])
    reserver.do("subscribe", events=[], keys=["Right"])
    assert client.fault("subscribe", events=[], keys=["Right"]) == ("forbidden", "keys[0]")
    presser.press("Right", "F1")
    assert reserver.heard() == [dict(event="key", key="Right", screen="a")]
    assert client.heard() == [dict(event="key", key="F1", screen="a")]
    client.do("subscribe", events=[])
    presser.press("Left")
    assert client.do("snapshot")["screen"] == "b"


def test_the_backlight_request_overrides_the_screen(client):
    client.do("screen", name="s", backlight=False)
    seen = [client.do("backlight", state=state) and client.do("snapshot")["backlight"] for state in ("on", "auto")]
    assert seen == [True, False]


def test_a_menu_is_drawn_and_reports_what_is_chosen(client):
    items = [dict(id="vol", type="slider", text="Volume", value=5, max=10),
             dict(id="more", items=[dict(id="mode", type="ring", choices=["a", "b"]),
                                    dict(id="loop", type="checkbox"), dict(id="stop", then="close")])]
    client.do("menu", title="Player", items=items)
    client.press("Escape", "Enter")
    assert client.lines() == ["██ Player " + "█" * 10, ">Volume            5", " more              >", ""]
    client.press("Enter", "Up", "Enter", "Down", "Enter", "Enter", "Down", "Enter", "Down", "Enter")
    chosen = [event for event in client.heard() if event["action"] in ("update", "select")]
    assert [(event["item"], event.get("value")) for event in chosen] == \
        [("vol", 6), ("mode", 1), ("loop", True), ("stop", None)]
    assert client.do("snapshot")["screen"] is None
    assert client.fault("menu", items=[dict(id="a"), dict(id="a")]) == ("bad_value", "items[1].id")
    client.do("menu", items=items, open="loop")
    assert client.lines()[2].startswith(">loop")
    client.do("menu", items=[])
    assert client.do("snapshot")["screen"] is None


def test_tcp_on_both_families(start):
    try:
        socket.create_server(("::1", 0), family=socket.AF_INET6).close()
    except OSError:
        pytest.skip("this machine has no IPv6 loopback")
    port = free_port()
    daemon = start(listen=dict(tcp=f"127.0.0.1:{port}, [::1]:{port}"))
    with connect(("::1", port)) as sock:
        sock.sendall(b'{"cmd":"screen","name":"six","keep":true}')
        sock.shutdown(socket.SHUT_WR)
        assert read_to_end(sock) == b'{"ok":true}\n'
    assert daemon.client(("127.0.0.1", port)).names() == ["six"]


def test_a_press_is_announced_unless_a_client_or_the_menu_took_it(daemon, client):
    listener, player = daemon.client(), daemon.client()
    listener.do("subscribe", events=["press"])
    player.do("subscribe", events=[], keys=["Play"])
    player.do("menu", items=[{"id": "stop"}])
    for name in "one", "two":
        client.do("screen", name=name, lines=[name], duration="1h")
    client.press("Right", "Play", "F1")
    assert client.lines()[0] == "two"
    client.press("Escape", "Down", "Escape")  # opens the menu, which takes the other two
    client.do("subscribe", events=["key"])
    client.press("Left")
    assert listener.heard() == [{"event": "press", "key": key} for key in ("Right", "F1", "Escape")]
