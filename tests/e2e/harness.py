"""Runs the real programs of one build, named by $LCDMUX_BUILD, on private sockets."""

import contextlib
import itertools
import json
import os
import re
import signal
import socket
import subprocess
import time
from pathlib import Path

SOURCE = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ.get("LCDMUX_BUILD", SOURCE / "build/release")).resolve()
LCDMUXD = BUILD / "lcdmuxd"
LCDMUX = BUILD / "lcdmux"
PATIENCE = 20  # seconds; only a failing test waits this long
PORTS = itertools.cycle(range(10000 + os.getpid() % 100 * 200, 30000)[:200])


def wait_for(condition, seconds=PATIENCE):
    """The condition's first true result, or its last false one."""
    deadline = time.monotonic() + seconds
    while not (result := condition()) and time.monotonic() < deadline:
        time.sleep(0.005)
    return result


def tables():
    """The daemon's own tables of configuration keys and icons."""
    subprocess.run(["flock", BUILD, "make", "-s", "-C", BUILD, "tests/tables"], check=True)
    return json.loads(subprocess.check_output([BUILD / "tests/tables"]))


def free_port():
    """A loopback port below the ephemeral range, taken in turn from a block of this process's own."""
    for port in itertools.islice(PORTS, 200):
        with contextlib.suppress(OSError), socket.create_server(("127.0.0.1", port)):
            return port
    raise RuntimeError("no free port")


def connect(address):
    """A socket connected to a path or to a (host, port)."""
    if isinstance(address, tuple):
        return socket.create_connection(address, PATIENCE)
    sock = socket.socket(socket.AF_UNIX)
    try:
        sock.connect(str(address))
    except OSError:
        sock.close()
        raise
    sock.settimeout(PATIENCE)
    return sock


def read_to_end(sock):
    """All that comes before the other side hangs up."""
    received = b""
    with contextlib.suppress(ConnectionError):
        while more := sock.recv(1 << 20):
            received += more
    return received


def loopback():
    """A free address, for the configuration and for connect()."""
    port = free_port()
    return f"127.0.0.1:{port}", ("127.0.0.1", port)


def make_certificate(folder, names="DNS:localhost"):
    """The keys of [listen] for a new self-signed certificate."""
    keys = dict(tls_certificate=folder / "cert.pem", tls_key=folder / "key.pem")
    subprocess.run(["openssl", "req", "-x509", "-newkey", "ec", "-pkeyopt", "ec_paramgen_curve:P-256",
                    "-nodes", "-subj", "/CN=board", "-addext", f"subjectAltName={names}",
                    "-out", keys["tls_certificate"], "-keyout", keys["tls_key"]], check=True, capture_output=True)
    return keys


class Connection:
    """A stream of lines, with the events that came while a reply was awaited."""

    def __init__(self, sock):
        self.sock = sock
        self.file = sock.makefile("rb")
        self.events = []

    def close(self):
        self.file.close()
        self.sock.close()

    def read(self):
        line = self.file.readline()
        if not line:
            raise ConnectionError("the server hung up")
        return line

    def event(self):
        return self.events.pop(0) if self.events else self.read()


class Client(Connection):
    """One that speaks the JSON protocol."""

    def read(self):
        return json.loads(super().read())

    def reply(self):
        while "event" in (message := self.read()):
            self.events.append(message)
        return message

    def raw(self, line):
        self.sock.sendall(line + b"\n")
        return self.reply()

    def ask(self, cmd, **members):
        return self.raw(json.dumps({"cmd": cmd, **members}).encode())

    def fault(self, cmd, **members):
        """The code and path of the error that this request gets, or None."""
        error = self.ask(cmd, **members).get("error")
        return error and (error["code"], error["path"])

    def names(self):
        return [screen["name"] for screen in self.do("list")["screens"]]

    def press(self, *keys):
        for key in keys:
            self.do("key", key=key)

    def heard(self):
        """The events so far."""
        self.do("list")
        events, self.events = self.events, []
        return events

    def do(self, cmd, **members):
        reply = self.ask(cmd, **members)
        assert reply["ok"], reply
        return reply

    def lines(self):
        """The rows of the display, without their trailing spaces."""
        return [line.rstrip() for line in self.do("snapshot")["lines"]]


class Daemon:
    """lcdmuxd in the folder `home`. Each keyword is a section of its configuration."""

    def __init__(self, home, args=(), env=None, **sections):
        self.home = Path(home)
        self.socket = self.home / "sock"
        self.state = self.home / "state.json"
        self.config = self.home / "lcdmuxd.conf"
        self.args, self.env = list(args), {**os.environ, **(env or {})}
        self.process, self.clients = None, []
        self.configure(**sections)

    def configure(self, **sections):
        sections["display"] = {"state": self.state, **sections.get("display", {})}
        sections["listen"] = {"unix": self.socket, **sections.get("listen", {})}
        self.config.write_text("".join(
            f"[{name}]\n" + "".join(f"{key} = {value}\n" for key, value in keys.items())
            for name, keys in sections.items()))

    def start(self, **popen):
        with open(self.home / "log", "w") as log:
            self.process = subprocess.Popen([LCDMUXD, "--config", self.config, *self.args], env=self.env,
                                            stdin=subprocess.DEVNULL, stderr=log, **popen)
        wait_for(lambda: self.is_ready() or self.process.poll() is not None)
        assert self.process.poll() is None and self.is_ready(), self.log()
        return self

    def is_ready(self):
        return re.search(r"\bready\n", self.log())

    def stop(self):
        """Ends it as a service manager would. A sanitizer's finding shows in the exit status."""
        process, self.process = self.process, None
        if process:
            process.terminate()
            try:
                assert process.wait(PATIENCE) == 0, self.log()
            finally:
                process.kill()
                while self.clients:
                    self.clients.pop().close()

    def kill(self):
        self.process.kill()
        self.process.wait()
        self.process = None

    def reload(self, **sections):
        """Changes the configuration, and returns whether the daemon took it."""
        before = len(self.log())
        self.configure(**sections)
        self.process.send_signal(signal.SIGHUP)
        return wait_for(lambda: re.search("reloaded|stay in force", self.log()[before:]))[0] == "reloaded"

    def log(self):
        return (self.home / "log").read_text(errors="replace")

    def client(self, address=None):
        self.clients.append(Client(connect(address or self.socket)))
        return self.clients[-1]
