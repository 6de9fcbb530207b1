"""How long senders can hold the loop, and how much memory they can make the daemon take."""

import contextlib
import json
import multiprocessing
import socket
import ssl
import tempfile
import time
from pathlib import Path

import worst_input
from harness import Client, Daemon, connect, free_port, make_certificate
from lcdproc import ProcClient
from worst_input import request

LONGEST_HOLD, MOST_MEMORY = 25, 64  # ms and MiB
SENDERS = 34  # whose 1,024 empty screens each use up the total


class Target:
    """A 40x4 with every listener. Each token is a sender."""

    def __init__(self, home, tls=False):
        self.ports = {kind: ("127.0.0.1", free_port()) for kind in ("tcp", "http", "lcdproc")}
        listen = {kind: "%s:%d" % address for kind, address in self.ports.items()}
        self.sections = dict(display=dict(size="40x4"), tokens={f"t{n}": f"secret{n}" for n in range(SENDERS)},
                             listen={**listen, **(make_certificate(home) if tls else {})})
        self.daemon = Daemon(home, **self.sections).start()
        self.tls = ssl.create_default_context(cafile=self.sections["listen"]["tls_certificate"]) if tls else None

    def sender(self, n):
        sock = connect(self.ports["tcp"])
        client = Client(self.tls.wrap_socket(sock, server_hostname="localhost") if self.tls else sock)
        self.daemon.clients.append(client)
        client.do("auth", token=f"secret{n}")
        return client

    def fill(self, **members):
        """Keeps screens like this one, up to the limits. Returns the last sender."""
        for n in range(SENDERS):
            client = self.sender(n)
            for first in range(0, 1024, 16):
                client.sock.sendall(b"".join(request("screen", name=str(name), keep=True, **members)
                                             for name in range(first, first + 16)))
                if not all([client.reply()["ok"] for _ in range(16)]):
                    break
        return client

    def peak_mib(self):
        status = Path(f"/proc/{self.daemon.process.pid}/status").read_text()
        return int(status.split("VmHWM:")[1].split()[0]) / 1024


@contextlib.contextmanager
def target(**options):
    with tempfile.TemporaryDirectory(prefix="lcdmux-", dir="/dev/shm") as home:
        made = Target(Path(home), **options)
        try:
            yield made
        finally:
            made.daemon.stop()


def probe(daemon, longest, done):
    """A request's wait and the loop's processor time meanwhile are each a bound. Load swells only one at a time."""
    def busy():
        return int(Path(f"/proc/{daemon.process.pid}/schedstat").read_text().split()[0])

    client = Client(connect(daemon.socket))
    while not done.wait(0.001):
        before, began = busy(), time.monotonic_ns()
        client.do("info")
        longest.value = max(longest.value, min(time.monotonic_ns() - began, busy() - before) / 1e6)


def longest_hold(daemon, act, seconds=0.3):
    """In milliseconds, from when `act` begins until `seconds` after it."""
    longest, done = multiprocessing.Value("d"), multiprocessing.Event()
    process = multiprocessing.Process(target=probe, args=(daemon, longest, done))
    process.start()
    time.sleep(0.1)
    act()
    time.sleep(seconds)
    done.set()
    process.join()
    assert process.exitcode == 0
    return longest.value


def send_json(client, lines):
    for line in lines:
        reply = client.raw(line.rstrip())
        assert reply["ok"] or b"[[]," in line, reply
        time.sleep(0.05)


def hold_of_json(lines):
    with target() as it:
        return longest_hold(it.daemon, lambda: send_json(it.daemon.client(), lines))


def hold_of_lcdproc(lines):
    """Some of the lines are past the limits, on purpose."""
    with target() as it, contextlib.closing(ProcClient(it.ports["lcdproc"][1])) as client:
        return longest_hold(it.daemon, lambda: [client.ask(line) for line in lines])


def holds_of_many_screens():
    with target() as it:
        client = it.fill(priority="background")
        yield "listing 32,000 screens", longest_hold(it.daemon, lambda: client.do("list"))
        yield "saving them", longest_hold(it.daemon, lambda: client.ask("screen", name="0", keep=True), 1)
        yield "a reload among them", longest_hold(it.daemon, lambda: it.daemon.reload(**it.sections))
        yield "clearing 1,024", longest_hold(it.daemon, lambda: it.sender(0).do("clear"))
    with target() as it:
        it.fill(ttl=12)
        yield "32,000 expiring", longest_hold(it.daemon, lambda: None, 12)


def hold_of_alerts():
    body = json.dumps(dict(alerts=[dict(status="firing", labels=dict(alertname="Down", instance=f"host{n}"),
                                        generatorURL="x" * 380) for n in range(1500)])).encode()
    head = b"POST /v1/notify HTTP/1.0\r\nAuthorization: Bearer secret0\r\nContent-Length: %d\r\n\r\n" % len(body)
    with target() as it, connect(it.ports["http"]) as sock:
        hold = longest_hold(it.daemon, lambda: sock.sendall(head + body))
        assert b" 200 " in sock.recv(100)
    return hold


def measure_time(report):
    holds = [(name, hold_of_json(lines)) for name, lines in worst_input.JSON.items()]
    holds += [(f"LCDproc: {name}", hold_of_lcdproc(lines)) for name, lines in worst_input.LCDPROC.items()]
    for name, hold in [*holds, ("1,500 alerts in one webhook", hold_of_alerts()), *holds_of_many_screens()]:
        report.figure(f"The loop held by {name}", hold, " ms", most=LONGEST_HOLD)


def pester(stack, address, count, data):
    """Peers that send `data`, read nothing and stay. The daemon may hang up on any of them."""
    for _ in range(count):
        with contextlib.suppress(OSError):
            sock = stack.enter_context(connect(address))
            sock.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, 4096)
            sock.settimeout(0.05)
            sock.sendall(data)


def client_hello():
    incoming, outgoing = ssl.MemoryBIO(), ssl.MemoryBIO()
    with contextlib.suppress(ssl.SSLWantReadError):
        ssl.create_default_context().wrap_bio(incoming, outgoing, server_hostname="localhost").do_handshake()
    return outgoing.read()


def peak_under_siege(members, tls):
    """With the screens full, all kinds of unfinished requests and unread replies at once. Then a restart."""
    with target(tls=tls) as it, contextlib.ExitStack() as stack:
        it.fill(**members)
        local = it.daemon.socket
        pester(stack, local, 40, request("list") * 100)
        pester(stack, local, 100, request("snapshot", dots=True) * 1500)
        pester(stack, local, 200, b" " * 65_000)
        if tls:
            pester(stack, it.ports["tcp"], 600, client_hello())
        else:
            pester(stack, it.ports["http"], 400, b"GET / HTTP/1.1\r\n" + b"a:\n" * 5000)
            pester(stack, it.ports["http"], 50,
                   b"POST /v1/notify HTTP/1.1\r\nContent-Length: 780000\r\n\r\n" + b" " * 770_000)
        time.sleep(1)
        peak = it.peak_mib()
        it.daemon.stop()
        size = it.daemon.state.stat().st_size / 2**20
        it.daemon.start()
        return max(peak, it.peak_mib()), size


def measure_memory(report):
    fillings = {
        "empty screens": ({}, False),
        "empty screens, under TLS": ({}, True),
        "long texts": (dict(lines=["x" * 60_000]), False),
        "small widgets": (dict(widgets=[dict(type="bar")] * 512), False),
        "escapes": (dict(lines=["\x01" * 10_000]), False),
    }
    for name, (members, tls) in fillings.items():
        peak, size = peak_under_siege(members, tls)
        report.figure(f"Peak memory, full of {name}, with the worst peers", peak, " MiB", most=MOST_MEMORY)
        report.figure("Its state file", size, " MiB", most=17)
