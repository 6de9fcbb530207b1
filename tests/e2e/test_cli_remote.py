"""The client's side of tokens and TLS."""

import json

import pytest

from command_line import expect_lines, lcdmux, running
from harness import BUILD, PATIENCE, free_port, make_certificate

TOKEN = "a-token-for-these-tests"
needs_tls = pytest.mark.skipif("#define HAVE_TLS" not in (BUILD / "config.h").read_text(),
                               reason="built without TLS")


@pytest.fixture
def board(start, home):
    """Starts a daemon on TCP; with `names`, under a certificate for them."""
    def start_board(names=None):
        listen = {"tcp": f"127.0.0.1:{free_port()}"}
        if names:
            listen.update(make_certificate(home, names))
        daemon = start(listen=listen, tokens={"hall": TOKEN})
        daemon.tcp = listen["tcp"]
        return daemon

    return start_board


def test_a_token_comes_from_the_environment_or_a_file(board, home):
    daemon = board()
    assert "LCDMUX_TOKEN" in lcdmux(None, "--connect", daemon.tcp, "show", "x", status=1).stderr
    wrong = lcdmux(None, "--connect", daemon.tcp, "info", status=1, LCDMUX_TOKEN="not-the-right-one")
    assert "token" in wrong.stderr and "not-the-right-one" not in wrong.stderr
    lcdmux(None, "show", "one", LCDMUX_ADDRESS=daemon.tcp, LCDMUX_TOKEN=TOKEN)
    (home / "token").write_text(f"{TOKEN} \r\n", encoding="utf-16")
    lcdmux(None, "--connect", daemon.tcp, "--token-file", home / "token", "show", "two")
    assert daemon.client().lines()[0] == "two"


@needs_tls
@pytest.mark.parametrize("names, host, complaint", [
    ("IP:127.0.0.1", "127.0.0.1", None), ("DNS:localhost", "localhost", None),
    ("DNS:localhost", "127.0.0.1", "not for 127.0.0.1"), ("DNS:other", "localhost", "not for localhost"),
])
def test_tls_checks_the_name(board, home, names, host, complaint):
    daemon = board(names)
    done = lcdmux(None, "--connect", "tls://" + daemon.tcp.replace("127.0.0.1", host), "show", "secure",
                  status=int(bool(complaint)), LCDMUX_TOKEN=TOKEN, LCDMUX_CA_FILE=home / "cert.pem")
    assert complaint in done.stderr if complaint else daemon.client().lines()[0] == "secure"


@needs_tls
def test_tls_mistakes_are_named(board, home):
    def complaint(address, *args):
        return lcdmux(None, "--connect", address, *args, "info", status=1, LCDMUX_TOKEN=TOKEN).stderr

    address = board("IP:127.0.0.1").tcp
    assert "not trusted" in complaint("tls://" + address)
    assert "none.pem: No such file" in complaint("tls://" + address, "--ca-file", home / "none.pem")
    assert "tls://" in complaint(address)
    assert "no TLS handshake" in complaint("tls://" + board().tcp, "--timeout", "1s")


@needs_tls
def test_tls_carries_long_requests_and_outlasts_a_crash(board, home):
    daemon = board("IP:127.0.0.1")
    with running(None, "send", "--ca-file", home / "cert.pem",
                 LCDMUX_ADDRESS="tls://" + daemon.tcp, LCDMUX_TOKEN=TOKEN) as process:
        process.stdin.write(json.dumps({"cmd": "screen", "name": "a", "lines": ["x" * 60000]}).encode())
        assert json.loads(process.stdout.readline())["ok"]
        daemon.kill()
        expect_lines(daemon.start().client(), "x" * 20)
        process.stdin.close()
        assert process.wait(PATIENCE) == 0
