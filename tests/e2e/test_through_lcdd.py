"""bus = lcdd, with Debian's LCDd driving a simulated module. Each test starts its own, on its own port."""

import contextlib
import signal
import socket
import subprocess
import threading

import pytest

from harness import LCDMUXD, Daemon, free_port, wait_for
from lcdproc import LCDd, convert, lcdd_conf_for, sections
from modules import MatrixOrbital
from newcomer import Newcomer
from standin import Bench, show
from test_serial import keys_of, next_key, online


@pytest.fixture
def module(home):
    with MatrixOrbital(home, "16x2") as made:
        yield made


@pytest.fixture
def lcdd(home, module):
    with LCDd(home, module, lcdd_conf_for(module, server="")) as made:
        yield made


def through(port, **display):
    return dict(display=dict(bus="lcdd", device=f"127.0.0.1:{port}", heal="off") | display)


def test_text_light_and_keys_pass_through(module, lcdd, start):
    daemon = start(**through(lcdd.port))
    client = daemon.client()
    assert (client.do("info")["cols"], client.do("info")["rows"]) == (16, 2)
    show(client, '"{a}" \\n é ł→', [{"glyph": "own"}, "█!"], glyphs=dict(own=[1] * 8), brightness=0)
    glass = client.do("snapshot")["glass"]
    assert glass[0].startswith('"{a}" \\n é l') and module.shows(*glass), module.lines()
    assert wait_for(lambda: not module.lit or module.settings["brightness"] == (0,))

    holder = keys_of(daemon, *module.KEYS)
    assert module.shows("keys")
    for key in module.KEYS:
        module.press(key)
        assert next_key(holder) == key


@pytest.mark.writer
def test_lcdd_may_come_late_and_go_and_hang(module, lcdd, start):
    lcdd.stop()
    client = start(**through(lcdd.port, heal="100ms")).client()
    assert "is LCDd running?" in client.do("info")["reason"]
    client.do("screen", name="test", widgets=[dict(type="text", row=0, align="right", text="end")])
    lcdd.start()
    assert module.shows("end".rjust(16)) and client.do("info")["cols"] == 16

    lcdd.process.send_signal(signal.SIGSTOP)
    assert wait_for(lambda: not online(client))
    client.do("screen", name="test", lines=["meanwhile"])
    lcdd.process.send_signal(signal.SIGCONT)
    assert module.shows("meanwhile")


def test_it_has_one_owner_through_reloads(module, lcdd, start, home):
    daemon = start(**through(lcdd.port))
    for heal in "5s", "6s":
        assert daemon.reload(**through(lcdd.port, heal=heal))
    second = Daemon(home, **through(lcdd.port))
    done = subprocess.run([LCDMUXD, "-c", second.config], capture_output=True, text=True, timeout=20)
    assert done.returncode == 1 and "another lcdmuxd owns it" in done.stderr


@pytest.mark.parametrize("size, shape", [("wid 200 hgt 50", (40, 8)), ("wid 4 hgt 3", (8, 3))])
def test_a_size_beyond_ours_is_brought_within_them(start, size, shape):
    with socket.create_server(("127.0.0.1", 0)) as server:
        def serve():
            with server.accept()[0] as peer, contextlib.suppress(OSError):
                peer.sendall(b"x" * 5000 + f"\nconnect LCDproc 0.5dev protocol 0.4 lcd {size}\n".encode())
                for line in peer.makefile("rb"):
                    peer.sendall(b"noop complete\n" if line == b"noop\n" else b"success\n")

        threading.Thread(target=serve, daemon=True).start()
        client = start(**through(server.getsockname()[1])).client()
        show(client, *['"' * 40] * shape[1])
        assert (client.do("info")["cols"], client.do("info")["rows"]) == shape and online(client)


@pytest.mark.parametrize("device, listener, words", [
    ("/dev/ttyS0", "off", "HOST:PORT"), ("localhost:{}", "127.0.0.1:{}", "own port"),
    ("127.0.0.1:{}", "0.0.0.0:{}", "own port"),
])
def test_what_cannot_be_an_lcdd_is_refused(home, device, listener, words):
    port = free_port()
    daemon = Daemon(home, display=dict(bus="lcdd", device=device.format(port)),
                    listen=dict(lcdproc=listener.format(port), lcdproc_allow="127.0.0.0/8"))
    done = subprocess.run([LCDMUXD, "--check", "-c", daemon.config], capture_output=True, text=True)
    assert done.returncode == 1 and words in done.stderr


def test_the_import_of_any_other_driver_works_with_lcdd_as_it_is(start, home):
    """LCDd's rawserial sends each picture as plain text, which a Matrix Orbital prints as it comes."""
    with MatrixOrbital(home) as module:
        module.settings |= dict(wrap=True, scroll=False)
        with LCDd(home, module, lcdd_conf_for(module).replace("MtxOrb", "rawserial") + "UpdateRate=8\n") as lcdd:
            result = convert(home, lcdd.config.read_text())
            settings = sections(result)
            assert settings["display"]["device"] == f"127.0.0.1:{lcdd.port}" and "keep LCDd running" in result.stderr
            show(start(**settings).client(), "", "through")
            assert wait_for(lambda: "through" in "".join(module.lines())), module.lines()


def test_the_test_pattern_and_the_setup_take_lcdds_size(module, lcdd, home):
    with Newcomer(home, Bench(home).env) as user:
        user.choose("LCDd")
        user.answer("listen?", f"127.0.0.1:{lcdd.port}")
        assert module.shows("+1..5...10...15+", "+2..5...10...15+")
        user.answer("Does it?", "y")
        assert user.finish()["display"] == dict(bus="lcdd", device=f"127.0.0.1:{lcdd.port}")
    assert wait_for(lambda: "+" not in module.lines()[0])
    with subprocess.Popen([LCDMUXD, "-c", user.config, "--test-pattern"], stdin=subprocess.DEVNULL,
                          stdout=subprocess.PIPE, text=True) as pattern:
        assert module.shows("+1..5...10...15+", "+2..5...10...15+") and "16x2" in pattern.stdout.read()
