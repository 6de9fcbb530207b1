"""Each kind of setting, changed under each kind of client and stored screen."""

import http.client
import json
import socket
import ssl

import pytest

from command_line import restart
from harness import Client, Daemon, connect, loopback, make_certificate, read_to_end, wait_for
from lcdproc import ProcClient, utf8
from network import ip, run_isolated

ROWS = ["ガ one", "two", "three", "four"]
BEFORE = dict(display=dict(size="20x4", rom="a00"), tokens=dict(nas="secret"))
CHANGES = {
    "nothing": {},
    "smaller": dict(display=dict(size="8x1")),
    "larger": dict(display=dict(size="40x4")),
    "rom": dict(display=dict(rom="a02")),
    "pace": dict(display=dict(max_fps=5, heal="off")),
    "scene": dict(display=dict(saver="1h", backlight_timeout="1h", alert_blink="off")),
    "state": dict(display=dict(state="off")),
    "socket": dict(listen=dict(mode="0600")),
    "limits": dict(listen=dict(connections=20, memory="16M", keepalive="5s")),
    "ports": dict(listen=dict(tcp="off", http="off", lcdproc="off")),
    "tokens": dict(tokens=dict(other="more", **{"nas.admin": "yes"})),
}


def merged(*layers):
    return {name: {key: value for layer in layers for key, value in layer.get(name, {}).items()}
            for name in ("display", "listen", "tokens")}


def fitted(info):
    """ROWS, as this display should show them."""
    first = "カ゛ one" if info["rom"] == "a00" else ROWS[0]
    return [first, *ROWS[1:]][:info["rows"]]


class Crowd:
    """A client of each kind, each with a screen that is hidden until it is called up."""

    def __init__(self, start):
        ports = {kind: loopback() for kind in ("tcp", "http", "lcdproc")}
        self.settings = merged(BEFORE, dict(listen={kind: setting for kind, (setting, _) in ports.items()}))
        self.daemon = start(**merged(self.settings))
        self.daemon.client().do("screen", name="restored", keep=True, priority="hidden", lines=ROWS)
        self.local, self.remote = restart(self.daemon), self.daemon.client(ports["tcp"][1])
        self.remote.do("auth", token="secret")
        self.local.do("subscribe", events=["panel"], keys=["F1"])
        self.local.do("screen", name="private", priority="hidden", cursor=dict(row=3, col=19), widgets=[
            dict(type="text", id=str(row), row=row, width=20, text=text) for row, text in enumerate(ROWS)])
        self.remote.do("screen", name="kept", keep=True, priority="hidden", lines=ROWS)
        self.remote.do("menu", items=[dict(id="item")])
        self.web, self.stream = (http.client.HTTPConnection(*ports["http"][1], timeout=20) for _ in range(2))
        self.ask_web("PUT", dict(priority="hidden", lines=ROWS))
        self.stream.request("GET", "/v1/events", headers=dict(Authorization="Bearer secret"))
        self.frames = (json.loads(line[6:]) for line in self.stream.getresponse() if line.startswith(b"data: "))
        self.old = ProcClient(ports["lcdproc"][1][1])
        self.old.do("screen_add s", "screen_set s -priority hidden", *(
            command for row, text in enumerate(ROWS)
            for command in (f"widget_add s {row} string", f'widget_set s {row} 1 {row + 1} "{utf8(text)}"')))

    def ask_web(self, method, members):
        self.web.request(method, "/v1/screens/web", json.dumps(members), dict(Authorization="Bearer secret"))
        assert json.load(self.web.getresponse()) == {"ok": True}

    def check(self):
        info = self.daemon.client().do("info")
        for set_priority in (
                lambda priority: self.local.do("set", name="restored", priority=priority),
                lambda priority: self.local.do("set", name="private", priority=priority, widgets={"3": {"col": 0}}),
                lambda priority: self.remote.do("set", name="kept", priority=priority),
                lambda priority: self.remote.do("screen", name="anew", priority=priority, lines=ROWS),
                lambda priority: self.ask_web("PATCH", dict(priority=priority)),
                lambda priority: self.old.do(f"screen_set s -priority {priority}")):
            set_priority("info")
            assert self.local.lines() == fitted(info)
            set_priority("hidden")
        self.local.press("F1", "Escape", "Enter", "Enter")
        assert any(event.get("action") == "select" for event in self.remote.heard())
        self.local.press("Escape", "Escape")
        self.local.do("notify", text="Read me", duration=600)
        frame = next(frame for frame in self.frames if frame["lines"][0].startswith("Read me"))
        assert (len(frame["lines"][0]), len(frame["lines"])) == (info["cols"], info["rows"])
        self.local.do("sync")
        return info


@pytest.mark.parametrize("change", CHANGES)
def test_everything_carries_on(start, change):
    crowd = Crowd(start)
    before = crowd.local.do("stats")
    assert crowd.daemon.reload(**merged(crowd.settings, CHANGES[change]))
    info, events, after = crowd.check(), crowd.local.heard(), crowd.local.do("stats")
    assert [name for name in before if after[name] < before[name]] == []
    assert [event["key"] for event in events if event["event"] == "key"] == ["F1"]
    assert [(event["cols"], event["rows"]) for event in events if event["event"] == "panel"] == (
        [(info["cols"], info["rows"])] if change in ("smaller", "larger", "rom") else [])


@pytest.mark.parametrize("fault", ["key", "port", "certificate"])
def test_a_reload_that_fails_changes_nothing(start, home, fault):
    crowd = Crowd(start)
    (fresh, fresh_address), (busy, busy_address) = loopback(), loopback()
    faults = dict(key=dict(display=dict(sise=1)), port=dict(listen=dict(http=busy)),
                  certificate=dict(listen=dict(tls_certificate=home / "missing")))
    others = dict(display=dict(size="16x2"), listen=dict(tcp=fresh, mode="0600", memory="16M"), tokens=dict(nas="new"))
    info = crowd.daemon.client().do("info")
    with socket.create_server(busy_address):
        assert not crowd.daemon.reload(**merged(crowd.settings, others, faults[fault]))
    assert crowd.check() == info and crowd.daemon.socket.stat().st_mode & 0o777 == 0o660
    for setting in crowd.settings["listen"].values():
        connect(("127.0.0.1", int(setting.split(":")[1]))).close()
    with pytest.raises(ConnectionRefusedError):
        connect(fresh_address)


def test_a_failed_reload_keeps_a_certificate_whose_file_has_gone(start, home):
    (tcp, address), (busy, busy_address) = loopback(), loopback()
    certificate = make_certificate(home)
    context = ssl.create_default_context(cafile=certificate["tls_certificate"])
    daemon = start(listen=dict(tcp=tcp, **certificate))
    with socket.create_server(busy_address):
        assert not daemon.reload(listen=dict(tcp=busy, **make_certificate(home)))
    Client(context.wrap_socket(connect(address), server_hostname="localhost")).do("info")


def test_two_listeners_can_swap_their_ports(start):
    (first, first_address), (second, second_address) = loopback(), loopback()
    daemon = start(listen=dict(tcp=first, lcdproc=second))
    assert daemon.reload(listen=dict(tcp=second, lcdproc=first))
    daemon.client(second_address).do("info")
    ProcClient(first_address[1]).do("screen_add s")


def test_a_client_that_has_asked_for_the_new_size_is_held_to_it(daemon, client):
    assert daemon.reload(display=dict(size="16x2"))
    client.do("screen", name="s", lines=ROWS)
    client.do("info")
    assert client.fault("screen", name="s", lines=ROWS) == ("bad_value", "lines[2]")


def test_a_notification_goes_on_from_its_place_on_a_smaller_display(daemon, client):
    client.do("notify", text=" ".join(f"word{n:02}" for n in range(40)), duration=0.05, ttl=600)
    assert wait_for(lambda: not client.lines()[0].startswith("word00"))
    client.do("screen", name="cover", priority="input")
    client.lines()
    assert daemon.reload(display=dict(size="8x2"))
    client.do("subscribe", events=["frame", "expired"])
    client.do("remove", name="cover")
    words = set()
    while (event := client.event())["event"] == "frame":
        words.update(" ".join(event["lines"]).split() if event["screen"] == "notification-1" else [])
    assert "word00" not in words and "word39" in words


def become_public_and_lose_the_last_token(home):
    address, public, guard = ("127.0.0.1", 13667), dict(tcp="0.0.0.0:13667"), dict(nas="secret")
    daemon = Daemon(home, listen=dict(tcp="127.0.0.1:13667")).start()
    try:
        assert not daemon.reload(listen=public) and "needs a token" in daemon.log()
        assert daemon.reload(listen=public, tokens=guard)
        member = daemon.client(address)
        member.do("auth", token="secret")
        for _ in range(2):
            assert daemon.reload(listen=public)
            assert socket.socket().connect_ex(address) and "closed tcp = 0.0.0.0:13667" in daemon.log()
        assert read_to_end(member.sock) == b""
        assert daemon.reload(listen=public, tokens=guard)
        daemon.client(address).do("auth", token="secret")
    finally:
        daemon.stop()


def test_a_port_can_become_public_and_closes_with_its_last_token(home):
    run_isolated(become_public_and_lose_the_last_token, home)


def gain_and_lose_an_address(home):
    daemon = Daemon(home).start()
    try:
        client = daemon.client()
        assert client.lines()[3] == ""
        ip("link add lan0 up type veth peer name lan1")
        ip("link set lan1 up")
        ip("addr add 192.0.2.7/24 dev lan0")
        assert wait_for(lambda: client.lines()[3].strip() == "192.0.2.7")
        ip("addr flush dev lan0")
        assert wait_for(lambda: client.lines()[3] == "")
    finally:
        daemon.stop()


def test_the_idle_screen_follows_the_machines_address(home):
    run_isolated(gain_and_lose_an_address, home)
