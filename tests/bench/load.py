"""How quickly requests are served while the bus is busy."""

import contextlib
import itertools
import socket
import statistics
import subprocess
import threading
import time

from frames import noise
from harness import Connection
from lcdproc import ProcClient
from setting import Ours, Theirs, encode

FILLERS = ["".join(noise(n)) for n in range(7)]


def round_trip(client, lines):
    """The median, in milliseconds."""
    times = []
    for line in lines:
        began = time.perf_counter()
        client.sock.sendall(line)
        client.file.readline()
        times.append(time.perf_counter() - began)
    return statistics.median(times) * 1000


def rate(client, lines, batch=None):
    """Requests a second. LCDd needs them in batches, or loses some."""
    batch = batch or len(lines)
    blocks = [b"".join(lines[at:at + batch]) for at in range(0, len(lines), batch)]
    began = time.perf_counter()
    for block in blocks:
        sender = threading.Thread(target=client.sock.sendall, args=[block])
        sender.start()
        replies = b"".join(client.file.readline() for _ in range(batch))
        assert b"huh" not in replies and b"error" not in replies
        sender.join()
    return len(lines) / (time.perf_counter() - began)


def json_sets(count):
    """Each changes a whole row, so that the bus has work at every frame."""
    return [encode("set", name="s", widgets={str(n % 4): {"text": FILLERS[n % 7][:20]}}) for n in range(count)]


def proc_sets(count):
    return [f"widget_set t {n % 4} 1 {n % 4 + 1} {FILLERS[n % 7][:20]}\n".encode() for n in range(count)]


def json_screen(client):
    client.do("screen", name="s", duration=0,
              widgets=[dict(type="text", id=str(row), row=row, text="") for row in range(4)])


def proc_screen(port):
    client = ProcClient(port)
    client.do("screen_add t", "screen_set t -priority alert", *(f"widget_add t {row} string" for row in range(4)))
    assert client.event() == "listen t"
    return client


def echo_trip(lines):
    near, far = socket.socketpair()
    with subprocess.Popen("cat", stdin=far, stdout=far), contextlib.closing(Connection(near)) as client, far:
        return round_trip(client, lines)


def measure(report):
    with Theirs() as theirs:
        client = proc_screen(theirs.port)
        their_trip, their_rate = round_trip(client, proc_sets(60)), rate(client, proc_sets(2000), 100)
    with Ours() as few, Ours() as many, Ours() as proc:
        for server, screens in (few, 10), (many, 1000):
            json_screen(server.client)
            for n in range(screens - 1):
                server.client.do("screen", name=f"other {n}", ttl=3600, lines=noise(n))
        client, sets, widget_sets = proc_screen(proc.port), json_sets(50_000), proc_sets(50_000)
        # In turns, so that the machine's moods touch all alike.
        runs = [(echo_trip(sets[:1000]), round_trip(few.client, sets[:1000]), round_trip(client, widget_sets[:1000]),
                 rate(few.client, sets), rate(many.client, sets), rate(client, widget_sets)) for _ in range(15)]
    echo, trip, proc_trip, with_few, with_many, proc_rate = map(statistics.median, zip(*runs))
    report.figure("Round trip, JSON", trip, " ms", most=0.2)
    report.figure("Round trip, LCDproc", proc_trip, " ms", their_trip, most=0.2)
    report.figure("For scale: a round trip through `cat`", echo, " ms")
    report.figure("Pipelined `set`s a second", with_few, "", least=100_000)
    report.figure("Pipelined `widget_set`s a second", proc_rate, "", their_rate, least=100_000)
    report.figure("A `set`'s cost with 1,000 screens over that with 10", with_few / with_many, "", most=1.25)


def measure_flood(report):
    """Every request changes every cell, and carries its number in the first and the last cells."""
    with Ours() as ours:
        sent, lags, whole, client = [], [], None, ours.client
        end = time.monotonic() + 5
        for batch in itertools.takewhile(lambda _: time.monotonic() < end, itertools.count()):
            rows = noise(batch % 7)
            rows[0], rows[3] = f"{batch:06}" + rows[0][6:], rows[3][:14] + f"{batch:06}"
            sent.append(time.monotonic())
            client.sock.sendall(encode("screen", name="s", lines=rows) * 20)
            assert all(client.reply()["ok"] for _ in range(20))
            lines = ours.panel.lines()
            if lines[0][:6] == lines[3][14:] and lines[0][:6].isdigit():
                whole = int(lines[0][:6])
            if whole is not None:
                lags.append(time.monotonic() - sent[whole])
    report.figure("Under a flood, the oldest picture on the glass, in frames of 50 ms", max(lags) / 0.05, "", most=2)
