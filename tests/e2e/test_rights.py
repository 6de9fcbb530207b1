"""Taking a right away takes effect, whatever its holder has set up."""

import pytest

from command_line import restart, screens
from harness import loopback, read_to_end


@pytest.fixture
def board(start):
    """A daemon, a client with the token `nas`, and the settings for other tokens."""
    setting, address = loopback()

    def settings(**tokens):
        return dict(listen=dict(tcp=setting), tokens={"other": "x", **tokens})

    daemon = start(**settings(nas="secret", weak="feeble", **{"weak.priority": "background"}))
    nas = daemon.client(address)
    nas.do("auth", token="secret")
    return daemon, nas, settings


def shown_beside(client, priority):
    client.do("screen", name="mine", priority=priority)
    return client.do("snapshot")["screen"]


def take_everything(nas):
    nas.do("screen", name="private", priority="input")
    nas.do("screen", name="kept", priority="input", keep=True)
    nas.do("notify", name="note", text="mine", duration=600)
    nas.do("subscribe", events=[], keys=["F1"])
    nas.do("menu", items=[dict(id="item")], open=True)
    nas.do("backlight", state="off")


def test_a_lower_ceiling_lowers_all_that_the_token_holds(board):
    daemon, nas, settings = board
    take_everything(nas)
    lower = settings(nas="secret", **{"nas.priority": "info"})
    assert daemon.reload(**lower)
    client = daemon.client()
    assert shown_beside(client, "foreground") == "mine" and client.do("snapshot")["backlight"]
    assert {name: each["priority"] for name, each in screens(client).items()} == dict(
        mine="foreground", private="info", kept="info", note="info")
    client.do("subscribe", events=[], keys=["F1"])
    nas.do("set", name="kept", lines=["still mine to change"])
    assert screens(client)["kept"]["priority"] == "info" and nas.fault("notify", text="x")[0] == "forbidden"
    assert shown_beside(restart(daemon), "foreground") == "mine"
    assert daemon.reload(**settings(nas="secret")) and screens(daemon.client())["kept"]["priority"] == "input"


def test_showing_a_weaker_token_gives_up_what_the_stronger_allowed(board):
    daemon, nas, _ = board
    nas.do("screen", name="private", priority="input")
    nas.do("menu", items=[dict(id="item")], open=True)
    nas.do("auth", token="feeble")
    assert shown_beside(daemon.client(), "info") == "mine"


def test_a_revoked_token_loses_everything(board):
    daemon, nas, settings = board
    take_everything(nas)
    assert daemon.reload(**settings())
    read_to_end(nas.sock)
    client = daemon.client()
    assert client.names() == [] and client.do("snapshot")["backlight"] and "token:nas is revoked" in daemon.log()
    assert restart(daemon).names() == []


def test_a_token_that_went_while_the_daemon_was_down_keeps_its_screens_in_the_background(board):
    daemon, nas, settings = board
    nas.do("screen", name="kept", priority="input", keep=True, duration=0)
    client = restart(daemon, **settings())
    assert shown_beside(client, "info") == "mine" and screens(client)["kept"]["revoked"]
    assert shown_beside(restart(daemon, **settings(nas="new secret")), "alert") == "kept"


def test_a_new_secret_ends_the_connection_and_keeps_the_screens(board):
    daemon, nas, settings = board
    nas.do("screen", name="kept", priority="input", keep=True)
    assert daemon.reload(**settings(nas="new secret"))
    assert read_to_end(nas.sock) == b"" and shown_beside(daemon.client(), "alert") == "kept"


def test_the_first_token_ends_the_hold_of_those_who_needed_none(start):
    setting, address = loopback()
    daemon = start(listen=dict(tcp=setting))
    anyone = daemon.client(address)
    anyone.do("screen", name="kept", priority="input", keep=True)
    assert daemon.reload(listen=dict(tcp=setting), tokens=dict(nas="secret"))
    assert read_to_end(anyone.sock) == b"" and shown_beside(daemon.client(), "info") == "mine"
