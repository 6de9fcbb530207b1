"""The daemon's side of systemd's interfaces, with the test as the manager. tests/vm has the real one."""

import fcntl
import json
import os
import signal
import socket
import subprocess
import time
from http.client import HTTPConnection

import pytest

from harness import LCDMUXD, PATIENCE, Daemon, connect, free_port, wait_for
from standin import Bench

FED = {"WATCHDOG": "1"}
STUCK = "the writer is stuck"


class Manager:
    """The far end of $NOTIFY_SOCKET."""

    def __init__(self, sock):
        self.sock = sock
        self.env = {"NOTIFY_SOCKET": sock.getsockname()}
        self.watching = self.env | {"WATCHDOG_USEC": "300000"}

    def hear(self):
        self.sock.settimeout(PATIENCE)
        return dict(line.split("=", 1) for line in self.sock.recv(4096).decode().split("\n"))

    def hear_of(self, key):
        """The next message that has the key."""
        assert (message := wait_for(lambda: key in (heard := self.hear()) and heard))
        return message

    def drain(self):
        """How many messages were waiting."""
        self.sock.setblocking(False)
        try:
            self.sock.recv(4096)
        except BlockingIOError:
            return 0
        return 1 + self.drain()


@pytest.fixture
def manager(home):
    with socket.socket(socket.AF_UNIX, socket.SOCK_DGRAM) as sock:
        sock.bind(str(home / "notify"))
        yield Manager(sock)


@pytest.fixture
def unstarted(home):
    daemon = Daemon(home)
    yield daemon
    daemon.stop()


@pytest.fixture
def listen():
    """Makes listening sockets, numbered well above where the daemon will find them."""
    sockets = []

    def listen_on(address):
        family = socket.AF_INET if isinstance(address, tuple) else socket.AF_UNIX
        with socket.create_server(address, family=family) as sock:
            sockets.append(socket.socket(fileno=fcntl.fcntl(sock, fcntl.F_DUPFD, 100)))
        return sockets[-1]

    yield listen_on
    for sock in sockets:
        sock.close()


def activate(daemon, sockets):
    """Starts the daemon with these sockets, a dict by name."""
    numbers = [sock.fileno() for sock in sockets.values()]
    moves = " ".join(f"{3 + i}<&{number}-" for i, number in enumerate(numbers))
    with open(daemon.home / "log", "w") as log:
        daemon.process = subprocess.Popen(
            ["bash", "-c", f'LISTEN_PID=$$ exec "$@" {moves}', "-", LCDMUXD, "--config", daemon.config],
            env=daemon.env | {"LISTEN_FDS": str(len(numbers)), "LISTEN_FDNAMES": ":".join(sockets)},
            pass_fds=numbers, stderr=log)


def test_it_announces_readiness_a_reload_and_its_end(start, manager):
    daemon = start(env=manager.env)
    assert manager.hear() == {"READY": "1", "STATUS": "20x4 panel online"}

    daemon.configure(display={"size": "16x2"})
    before = time.monotonic_ns() // 1000
    daemon.process.send_signal(signal.SIGHUP)
    reloading = manager.hear()
    assert reloading["RELOADING"] == "1"
    assert before <= int(reloading["MONOTONIC_USEC"]) <= time.monotonic_ns() // 1000
    assert manager.hear() == {"READY": "1", "STATUS": "16x2 panel online"}

    daemon.stop()
    assert manager.hear() == {"STOPPING": "1"}


def test_the_status_tells_of_a_failed_reload_until_one_succeeds(start, manager):
    daemon = start(env=manager.env)
    manager.hear()

    def reload(size):
        daemon.configure(display={"size": size})
        daemon.process.send_signal(signal.SIGHUP)
        return manager.hear_of("READY")["STATUS"]

    assert reload("huge").startswith(f"20x4 panel online; reload failed: {daemon.config}:3: size")
    assert reload("20x2") == "20x2 panel online"


def test_it_is_ready_without_its_panel_and_the_status_follows(start, home, manager):
    panel = Bench(home).attach()
    panel.unplug()
    start(**panel.config() | {"env": panel.bench.env | manager.env})
    assert wait_for(lambda: "panel offline: no answer at address 0x27" in manager.hear_of("READY")["STATUS"])
    panel.plug_in()
    assert manager.hear()["STATUS"] == "20x4 panel online"


def test_the_watchdog_is_not_fed_while_the_loop_hangs(start, manager):
    daemon = start(env=manager.watching)
    assert manager.hear_of("WATCHDOG") == FED

    settings = daemon.config.read_text()
    daemon.config.unlink()
    os.mkfifo(daemon.config)  # on which a reload waits
    daemon.process.send_signal(signal.SIGHUP)
    manager.hear_of("RELOADING")
    time.sleep(0.4)
    daemon.config.write_text(settings)
    assert "READY" in manager.hear()
    assert manager.hear_of("WATCHDOG") == FED


@pytest.mark.writer
def test_the_watchdog_is_not_fed_while_the_writer_hangs(start, home, manager):
    panel = Bench(home).attach()
    daemon = start(**panel.config() | {"env": panel.bench.env | manager.watching})
    client = daemon.client()
    client.do("sync")
    panel.bench.state.khz = 1  # so that a screenful takes seconds

    def starves():
        client.do("screen", name="noise", lines=[os.urandom(10).hex() for _ in range(4)])
        manager.drain()
        complaints = daemon.log().count(STUCK)
        wait_for(lambda: daemon.log().count(STUCK) >= complaints + 3, seconds=2)
        return daemon.log().count(STUCK) >= complaints + 3 and not manager.drain()

    assert wait_for(starves)
    panel.bench.state.khz = 100
    assert manager.hear() == FED


@pytest.mark.parametrize("named", [True, False])
def test_every_listener_can_be_activated(unstarted, home, listen, named):
    addresses = {kind: ("127.0.0.1", free_port()) for kind in ("http", "lcdproc", "tcp")}
    if not named:
        unstarted.configure(listen={kind: "%s:%d" % address for kind, address in addresses.items()})
    addresses["unix"] = str(home / "activated")
    activate(unstarted, {kind if named else f"unit{i}.socket": listen(address)
                         for i, (kind, address) in enumerate(addresses.items())})

    unstarted.client(addresses["unix"]).do("screen", name="test", lines=["Activated"])
    assert unstarted.client(addresses["tcp"]).lines()[0] == "Activated"
    web = HTTPConnection(*addresses["http"], timeout=PATIENCE)
    web.request("GET", "/v1/snapshot")
    assert json.load(web.getresponse())["lines"][0].rstrip() == "Activated"
    web.close()
    with connect(addresses["lcdproc"]) as lcdproc:
        lcdproc.sendall(b"hello\n")
        assert lcdproc.recv(100).startswith(b"connect ")
    assert not unstarted.socket.exists()


def test_an_activated_socket_outlasts_a_reload_and_the_daemon(unstarted, listen, manager):
    sockets = {"unix": listen(str(unstarted.socket))}
    unstarted.env |= manager.env
    activate(unstarted, sockets)
    unstarted.client().do("screen", name="kept", lines=["Still here"], keep=True)
    unstarted.configure(listen={"unix": "off"})
    unstarted.process.send_signal(signal.SIGHUP)
    manager.hear_of("RELOADING")
    assert unstarted.client().lines()[0] == "Still here"

    unstarted.stop()
    waiting = unstarted.client()
    activate(unstarted, sockets)
    assert waiting.lines()[0] == "Still here"


def test_the_runtime_directory_holds_the_socket_and_the_state(unstarted, home):
    unstarted.config.write_text("")
    unstarted.env["RUNTIME_DIRECTORY"] = str(home / "run")
    unstarted.start().client(home / "run/lcdmux.sock").do("screen", name="kept", lines=["x"], keep=True)
    assert json.loads((home / "run/state.json").read_text())["screens"][0]["name"] == "kept"


@pytest.mark.parametrize("is_journal, marks", [
    (True, ["<6>ready", "<4>", "<3>"]),
    (False, ["lcdmuxd: ready", "lcdmuxd: warning: ", "lcdmuxd: error: "])])
def test_priorities_are_for_the_journal_alone(unstarted, home, is_journal, marks):
    (home / "log").touch()
    stream = (home / "log" if is_journal else unstarted.config).stat()
    unstarted.env["JOURNAL_STREAM"] = f"{stream.st_dev}:{stream.st_ino}"
    unstarted.start()
    unstarted.config.write_text("[display]\nsize = 8x1\nsize = huge\n")
    unstarted.process.send_signal(signal.SIGHUP)
    assert wait_for(lambda: "old settings" in unstarted.log())
    lines = unstarted.log().splitlines()[-3:]
    assert [line[:len(mark)] for line, mark in zip(lines, marks)] == marks
