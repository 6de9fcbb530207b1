"""The Python module: finding the daemon, requests and events, and installing it."""

import os
import shutil
import signal
import subprocess
import sys

import pytest

from command_line import environment, expect_lines, running, screens
from harness import BUILD, PATIENCE, SOURCE, loopback, make_certificate, wait_for
from recipes import examples

MODULE = SOURCE / "client/python"
sys.path.insert(0, str(MODULE))
import lcdmux  # noqa: E402

pytestmark = pytest.mark.once

TOKEN = "a-token-for-these-tests"


@pytest.fixture(autouse=True)
def no_settings(monkeypatch):
    monkeypatch.setenv("LCDMUX_ADDRESS", "/nonexistent/sock")
    for name in "LCDMUX_TOKEN", "LCDMUX_CA_FILE":
        monkeypatch.delenv(name, raising=False)


def test_show_is_kept_and_takes_text_as_the_command_does(daemon, client, monkeypatch):
    monkeypatch.setenv("LCDMUX_ADDRESS", str(daemon.socket))
    with pytest.warns(UserWarning, match="the last 1 of 5 lines"):
        lcdmux.show("a", "", *"bcde")
    assert client.lines() == list("abcd")
    lcdmux.show("21°C\r\n" + os.fsdecode(b"caf\xe9"), "", 42, ttl="1h")
    assert client.lines() == ["21°C", "caf?", "", "42"]
    assert [(name, screen["keep"]) for name, screen in screens(client).items()] == [("show", True)]
    name = lcdmux.notify("Door open", level="warning")
    assert screens(client)[name]["notification"]["level"] == "warning"


def test_a_refusal_names_its_place_and_spares_the_connection(daemon, client):
    with lcdmux.Display(daemon.socket) as display:
        with pytest.raises(lcdmux.Refused, match=r"^widgets\[0\].row: row 9") as refusal:
            display.request("screen", name="x", widgets=[{"type": "bar", "row": 9}])
        assert refusal.value.code == "bad_value"
        display.show("private")
        assert client.lines()[0] == "private"
    assert wait_for(lambda: not screens(client))


def test_events_that_come_before_a_reply_are_not_lost(daemon, client):
    with lcdmux.Display(daemon.socket) as display:
        display.subscribe(keys=["F1", "F2"])
        client.press("F1")
        display.request("info")
        client.press("F2")
        assert [event["key"] for event in display.events(0)] == ["F1", "F2"]
        daemon.stop()
        with pytest.raises(lcdmux.Disconnected, match="closed"):
            next(display.events())


def test_a_late_reply_is_not_taken_for_the_next(daemon):
    with lcdmux.Display(daemon.socket, timeout=0.05) as display:
        daemon.process.send_signal(signal.SIGSTOP)
        try:
            with pytest.raises(lcdmux.Disconnected, match="did not answer"):
                display.request("stats")
        finally:
            daemon.process.send_signal(signal.SIGCONT)
        display.timeout = PATIENCE
        assert display.request("info")["cols"] == 20


def test_the_users_own_socket_is_found(start, home, monkeypatch):
    (home / "lcdmux").mkdir()
    start(listen={"unix": home / "lcdmux/lcdmux.sock"}, display={"size": "8x2"})
    monkeypatch.setenv("LCDMUX_ADDRESS", "")
    monkeypatch.setenv("XDG_RUNTIME_DIR", str(home))
    with lcdmux.Display() as display:
        assert display.request("info")["cols"] == 8


@pytest.mark.parametrize("address", ["hall", "hall:0", "hall:99999", "::1:13667", "http://hall:80", "tls://hall"])
def test_a_bad_address_is_named(address):
    with pytest.raises(lcdmux.Error, match=f'bad address "{address}"'):
        lcdmux.Display(address)


def test_a_missing_daemon_is_a_connection_error():
    with pytest.raises(ConnectionError, match="/nonexistent/sock .*Start lcdmuxd"):
        lcdmux.show("x")


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le"])
def test_a_token_file_may_be_saved_any_way(start, home, encoding):
    address, _ = loopback()
    start(listen={"tcp": address}, tokens={"hall": TOKEN})
    (home / "token").write_text(f"\r\n{TOKEN} \r\n", encoding=encoding)
    with lcdmux.Display(address, token_file=home / "token") as display:
        assert display.request("list")["ok"]


@pytest.mark.skipif("#define HAVE_TLS" not in (BUILD / "config.h").read_text(), reason="built without TLS")
def test_tls_and_the_token_come_from_the_environment(start, home, monkeypatch):
    address, _ = loopback()
    daemon = start(listen={"tcp": address, **make_certificate(home, "IP:127.0.0.1")}, tokens={"hall": TOKEN})
    monkeypatch.setenv("LCDMUX_ADDRESS", f"tls://{address}")
    monkeypatch.setenv("LCDMUX_TOKEN", TOKEN)
    with pytest.raises(lcdmux.Disconnected, match="not trusted"):
        lcdmux.show("x")
    monkeypatch.setenv("LCDMUX_CA_FILE", str(home / "cert.pem"))
    lcdmux.show("secure")
    assert daemon.client().lines()[0] == "secure"
    with pytest.raises(lcdmux.Refused, match="token"):
        lcdmux.Display(token="not-the-right-one")
    with pytest.raises(lcdmux.Disconnected, match="mismatch"):
        lcdmux.Display(f"tls://{address}".replace("127.0.0.1", "localhost"))
    with pytest.raises(lcdmux.Error, match="none.pem: No such file"):
        lcdmux.Display(ca_file=home / "none.pem")


def test_the_recipes(daemon, client):
    messages, buttons, rplcd = examples("Python")
    env = environment(daemon, PYTHONPATH=MODULE)
    subprocess.run([sys.executable, "-Bc", messages], env=env, check=True)
    assert client.lines()[0] == "Door open" and "show" in screens(client)
    client.do("clear")
    with running(daemon, "-Bc", buttons, program=sys.executable, PYTHONPATH=MODULE):
        expect_lines(client, "Press a button")
        client.press("Up")
        expect_lines(client, "You pressed Up")
    subprocess.run([sys.executable, "-Bc", rplcd], env=env, check=True)
    expect_lines(client, "Hello", "world")


def test_pip_installs_it_from_the_checkout(daemon, client, home):
    shutil.copytree(MODULE, home / "checkout/client/python")
    shutil.copy(SOURCE / "pyproject.toml", home / "checkout")
    subprocess.run([sys.executable, "-m", "pip", "install", "--quiet", "--no-index", "--no-build-isolation",
                    "--no-compile", "--no-cache-dir", "--target", home / "site", home / "checkout"], check=True)
    subprocess.run([sys.executable, "-c", "import lcdmux; lcdmux.show('pip')"], cwd=home, check=True,
                   env=environment(daemon, PYTHONPATH=home / "site"))
    assert client.lines()[0] == "pip"
    assert (home / "site/lcdmux/py.typed").exists()
    assert (home / f"site/lcdmux-{client.do('info')['version']}.dist-info").exists()
