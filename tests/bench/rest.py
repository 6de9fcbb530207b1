"""What the daemon costs while nothing happens."""

import contextlib
import time

from frames import STORY, dashboard
from setting import Ours, Theirs

WATCH = 30  # seconds: three heals


def measure(report):
    with contextlib.ExitStack() as stack:
        servers = [stack.enter_context(server) for server in (Ours(), Ours(heal=None), Ours("16x2"), Theirs())]
        still, usual, ticker, theirs = servers
        for server in still, usual, theirs:
            server.show(dashboard(0))
        still.client.do("screen", name="not shown", priority="background", lines=[STORY])
        ticker.show([STORY])
        time.sleep(2)
        before, bits = [server.wake_ups() for server in servers], still.panel.bench.state.bits
        steps = ticker.panel.total("shifts")
        time.sleep(WATCH)
        wakes = [server.wake_ups() - then for server, then in zip(servers, before)]
        report.figure("Wake-ups a second: a still screen over a ticker, `heal = off`",
                      wakes[0] / WATCH, "", wakes[3] / WATCH, most=0)
        report.figure("Bus bits meanwhile", still.panel.bench.state.bits - bits, "", most=0)
        report.figure("Wake-ups a second: a still screen, with the defaults", wakes[1] / WATCH, "", most=1)
        steps = ticker.panel.total("shifts") - steps
        report.figure("Wake-ups for a ticker's step: loop, writer and bus", wakes[2] / steps, "", most=3.5)


def measure_memory(report):
    # Nothing listens at that address, but it makes the daemon load libsystemd.
    with Ours(heal=None) as ours, Ours(heal=None, env=dict(NOTIFY_SOCKET="@lcdmux-bench")) as managed, \
            Theirs() as theirs:
        for server in ours, managed, theirs:
            server.show(dashboard(0))
            assert server.panel.shows(*dashboard(0))
        report.figure("Private memory with one screen", ours.private_kib(), " KiB", theirs.private_kib(),
                      most=2 * theirs.private_kib())
        for server in ours, managed:
            server.client.do("screen", name="bench", lines=dashboard(0), keep=True)
        report.figure("The same, once the screen is kept", ours.private_kib(), " KiB", most=2 * theirs.private_kib())
        report.figure("The same under systemd, with its library loaded", managed.private_kib(), " KiB")
        for n in range(1000):
            ours.server.client().do("screen", name="s", lines=dashboard(n))
        report.figure("Private memory with 1,000 clients of a screen each", ours.private_kib(), " KiB", most=16384)
