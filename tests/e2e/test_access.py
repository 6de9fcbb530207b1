"""Who may connect, and who may change what."""

import contextlib
import grp
import os
import socket
import ssl

import pytest

from harness import Client, connect, loopback, make_certificate, read_to_end, wait_for
from lcdproc import ProcClient

as_root = pytest.mark.skipif(os.geteuid() != 0, reason="only root can be other users")
TOKENS = {"ci": "first-secret", "ci.priority": "info", "boss": "second-secret", "boss.admin": "yes"}
IP_MINTTL = 21


def client_of(daemon, uid):
    for folder in daemon.home, daemon.home.parent:
        folder.chmod(0o755)
    os.seteuid(uid)
    try:
        return daemon.client()
    finally:
        os.seteuid(0)


@pytest.fixture
def remote(start):
    """A daemon with tokens, and a way to connect with one."""
    setting, address = loopback()
    daemon = start(listen=dict(tcp=setting), tokens=TOKENS)

    def sign_in(name=None):
        client = daemon.client(address)
        if name:
            client.do("auth", token=TOKENS[name])
        return client

    sign_in.setting = setting
    return daemon, sign_in


@as_root
def test_the_socket_is_for_its_group(start):
    group = grp.getgrnam("daemon")
    status = start(listen=dict(group=group.gr_name)).socket.stat()
    assert (status.st_gid, status.st_mode & 0o777) == (group.gr_gid, 0o660)


@as_root
def test_only_its_sender_and_root_change_a_kept_screen(start):
    daemon = start(listen=dict(mode="0666"))
    ann, again, bob, root = (client_of(daemon, uid) for uid in (1001, 1001, 1002, 0))
    ann.do("screen", name="s", keep=True, lines=["ann"])
    again.do("set", name="s", lines=["ann 2"])
    assert bob.fault("set", name="s", lines=["bob"]) == ("forbidden", "name")
    assert bob.fault("remove", name="s", owner="uid:1001") == ("forbidden", "name")
    bob.do("screen", name="s", keep=True, lines=["bob"])
    assert root.lines()[0] == "ann 2"
    root.do("set", name="s", owner="uid:1001", lines=["by root"])
    assert [screen["owner"] for screen in root.do("list")["screens"]] == ["uid:1001", "uid:1002"]
    root.do("remove", name="s")
    assert root.lines()[0] == "bob"


def test_before_auth_a_peer_gets_nothing(remote):
    _, sign_in = remote
    stranger = sign_in()
    for cmd in "info", "snapshot", "screen", "nonsense":
        assert stranger.fault(cmd) == ("unauthorized", "")
    assert [stranger.fault("auth", token=token)[0] for token in ("first", "first-secret ", "")] == ["unauthorized"] * 3
    assert read_to_end(stranger.sock) == b""


@pytest.mark.once
def test_a_peer_has_only_seconds_to_authenticate(remote):
    _, sign_in = remote
    member, stranger = sign_in("ci"), sign_in()
    assert read_to_end(stranger.sock) == b""
    member.do("info")


def test_strangers_cannot_fill_the_house(start):
    setting, address = loopback()
    daemon = start(listen=dict(tcp=setting, connections=2), tokens=TOKENS)
    for _ in range(2):
        assert daemon.client(address).fault("info")
    daemon.client().do("info")


def test_a_token_has_a_ceiling_and_its_own_screens(remote):
    daemon, sign_in = remote
    ci, boss = sign_in("ci"), sign_in("boss")
    ci.do("screen", name="build", keep=True)
    boss.do("screen", name="news", keep=True, priority="alert")
    assert ci.fault("screen", name="x", priority="foreground") == ("forbidden", "priority")
    assert ci.fault("set", name="build", priority="alert") == ("forbidden", "priority")
    assert ci.fault("remove", name="news")[0] == ci.fault("key", key="Escape")[0] == "forbidden"
    boss.do("remove", name="build")
    assert "secret" not in daemon.log() + daemon.state.read_text()


def test_a_reload_turns_out_those_whose_token_has_gone(remote):
    daemon, sign_in = remote
    ci, boss = sign_in("ci"), sign_in("boss")
    assert daemon.reload(listen=dict(tcp=sign_in.setting), tokens={"boss": TOKENS["boss"], "boss.priority": "info"})
    assert read_to_end(ci.sock) == b""
    assert boss.fault("screen", name="x", priority="alert")[0] == "forbidden"


def test_a_secret_can_come_from_a_file_or_a_credential(start, home):
    (home / "a").write_bytes("from-file\r\n".encode("utf-16"))
    (home / "b").write_text("from-systemd\n")
    setting, address = loopback()
    daemon = start(listen=dict(tcp=setting), tokens={"a.file": home / "a", "b.credential": "b"},
                   env=dict(CREDENTIALS_DIRECTORY=str(home)))
    for secret in "from-file", "from-systemd":
        daemon.client(address).do("auth", token=secret)


def test_tls(start, home):
    certificate = make_certificate(home)
    setting, address = loopback()
    daemon = start(listen=dict(tcp=setting, **certificate), tokens=TOKENS)
    context = ssl.create_default_context(cafile=certificate["tls_certificate"])
    client = Client(context.wrap_socket(connect(address), server_hostname="localhost"))
    client.do("auth", token=TOKENS["ci"])
    client.sock.sendall(b'{"cmd":"screen","name":"s","lines":["%s"]}\n' % (b"x" * 40000) * 5)
    assert all(client.reply()["ok"] for _ in range(5))
    client.sock.setsockopt(socket.IPPROTO_TCP, socket.TCP_CORK, 1)  # so that the goodbye comes with the request
    client.sock.sendall(b'{"cmd":"info"}\n{"cmd":"sync"}\n')
    with contextlib.suppress(OSError):
        client.sock.unwrap()
    client.close()
    local = daemon.client()
    assert wait_for(lambda: not local.names() and local.do("stats")["clients"] == 1, 5)
    with connect(address) as plain:
        plain.sendall(b'{"cmd":"info"}\n')
        assert b"ok" not in read_to_end(plain)


@pytest.mark.parametrize("service", ["tcp", "lcdproc"])
@pytest.mark.parametrize("path", [b"/", b"/" + b"x" * 100_000], ids=["short", "overlong"])
def test_a_web_page_cannot_post_to_the_other_ports(start, service, path):
    setting, address = loopback()
    client = start(listen={service: setting}).client()
    with connect(address) as sock:
        sock.sendall(b'POST %s HTTP/1.1\r\nHost: x\r\n\r\nhello\n{"cmd":"screen","name":"s","keep":true}\n' % path)
        assert read_to_end(sock) == b""
    assert not client.names()


@pytest.mark.once
@pytest.mark.parametrize("spoken_to", [False, True])
def test_the_screens_of_a_vanished_peer_go(start, spoken_to):
    setting, address = loopback()
    client = start(listen=dict(lcdproc=setting, keepalive="1s")).client()
    peer = ProcClient(address[1])
    peer.do("screen_add s", "client_add_key F1")
    peer.sock.setsockopt(socket.IPPROTO_IP, IP_MINTTL, 255)  # no packet reaches it any more
    if spoken_to:
        client.press("F1")
    assert client.names() == ["s"] and wait_for(lambda: not client.names())
