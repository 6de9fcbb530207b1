"""How quickly requests are served while the bus is busy."""

import itertools
import statistics
import threading
import time

from frames import noise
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
    """Requests a second, the median of three runs. LCDd needs them in batches, or loses some."""
    blocks = [b"".join(lines[at:at + (batch or len(lines))]) for at in range(0, len(lines), batch or len(lines))]
    rates = []
    for _ in range(3):
        began = time.perf_counter()
        for block in blocks:
            sender = threading.Thread(target=client.sock.sendall, args=[block])
            sender.start()
            replies = b"".join(client.file.readline() for _ in range(block.count(b"\n")))
            assert b"huh" not in replies and b"error" not in replies
            sender.join()
        rates.append(len(lines) / (time.perf_counter() - began))
    return statistics.median(rates)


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


def measure(report):
    with Theirs() as theirs:
        client = proc_screen(theirs.port)
        their_trip, their_rate = round_trip(client, proc_sets(60)), rate(client, proc_sets(2000), 100)
    with Ours() as ours:
        json_screen(ours.client)
        report.figure("Round trip, JSON", round_trip(ours.client, json_sets(5000)), " ms", most=0.2)
        rates = []
        for screens in 10, 1000:
            for n in range(screens - 1):
                ours.client.do("screen", name=f"other {n}", ttl=3600, lines=noise(n))
            rates.append(rate(ours.client, json_sets(200_000)))
        report.figure("Pipelined `set`s a second", rates[0], "", least=100_000)
        report.figure("Their cost with 1,000 screens over that with 10", rates[0] / rates[1], "", most=1.25)
        client = proc_screen(ours.port)
        report.figure("Round trip, LCDproc", round_trip(client, proc_sets(5000)), " ms", their_trip, most=0.2)
        report.figure("Pipelined `widget_set`s a second", rate(client, proc_sets(200_000)), "", their_rate,
                      least=100_000)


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
