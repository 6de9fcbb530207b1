"""A thousand clients come and go, round after round, while the bus misbehaves."""

import os
import random

from frames import STORY, dashboard
from harness import Client, connect, wait_for
from lcdproc import ProcClient
from setting import Ours

ROUNDS, WARM_UP, CLIENTS = 30, 5, 1000


def upset(panel, rng):
    fault = rng.randrange(5)
    if fault == 0:
        panel.model.half = not panel.model.half
    elif fault == 1:
        panel.model.ddram[rng.randrange(20)] = panel.model.cgram[rng.randrange(64)] = 0x55
    elif fault == 2:
        panel.module.break_after = rng.randint(1, 50)
    elif fault == 3:
        panel.unplug()
    else:
        panel.plug_in()


def visit(ours, rng, n):
    if n % 4 == 0:
        client = ProcClient(ours.port)
        client.do("client_set name c", 'menu_add_item "" a action', "screen_add s", "widget_add s w hbar")
        return client
    client = Client(connect(ours.server.socket))
    client.do("subscribe", events=rng.sample(["visible", "frame", "panel", "key"], 2))
    client.do("screen", name=f"s{n % 50}", keep=n % 20 == 1, ttl=0.5, priority=rng.choice(["info", "alert"]),
              lines=[STORY, f"żółć {n}"], widgets=[dict(type="bar", row=2, value=n % 100)])
    return client


def measure(report):
    rng, readings = random.Random(1), []
    with Ours(heal="200ms") as ours:
        for _ in range(ROUNDS):
            clients = []
            for n in range(CLIENTS):
                clients.append(visit(ours, rng, n))
                if n % 100 == 0:
                    upset(ours.panel, rng)
            rng.shuffle(clients)
            for client in clients:
                client.close()
            assert wait_for(lambda: not ours.client.names() and ours.client.do("stats")["clients"] == 1)
            if ours.panel.module.unplugged:
                ours.panel.plug_in()
            ours.panel.module.break_after = 0
            ours.show(dashboard(0))
            assert ours.panel.shows(*dashboard(0)), ours.panel.lines()
            ours.client.do("remove", name="bench")
            readings.append((ours.private_kib(), len(os.listdir(f"/proc/{ours.server.process.pid}/fd"))))
        assert ours.client.do("stats")["bus_errors"] > 0
    memory, descriptors = zip(*readings)
    report.figure(f"Soak of {ROUNDS * CLIENTS:,} clients: growth of peak memory after the first {WARM_UP} rounds",
                  max(memory) - max(memory[:WARM_UP]), " KiB", most=512)
    report.figure("Growth in descriptors", descriptors[-1] - descriptors[0], "", most=0)
