"""A hundred boards behind one broker, each a daemon with a virtual panel and its own lcdmux-mqtt."""

import contextlib
import statistics
import tempfile
import time
from pathlib import Path

from harness import Daemon, wait_for
from mqtt import Board, Broker

BOARDS = 100
ROUNDS = 20


def seconds_until_all_show(watchers, text, began):
    for watcher in watchers:
        while not watcher.event()["lines"][0].startswith(text):
            pass
    return time.monotonic() - began


def private_kib(process):
    lines = Path(f"/proc/{process.pid}/smaps_rollup").read_text().splitlines()
    return next(int(line.split()[1]) for line in lines if line.startswith("Anonymous:"))


def measure(report):
    with contextlib.ExitStack() as stack:
        home = stack.enter_context(tempfile.TemporaryDirectory(prefix="lcdmux-", dir="/dev/shm"))
        broker, boards, watchers = Broker(home).start(), [], []
        stack.callback(broker.stop)
        broker.publish("all/screens/news", "start", retain=True)
        for n in range(BOARDS):
            daemon = Daemon(tempfile.mkdtemp(dir=home)).start()
            stack.callback(daemon.stop)
            boards.append(Board(daemon, "--broker", f"127.0.0.1:{broker.port}", "--board", f"board{n}"))
            stack.callback(boards[-1].stop)
            watchers.append(daemon.client())
            watchers[-1].do("subscribe", events=["frame"])
        seconds_until_all_show(watchers, "start", 0)

        def broadcast(text):
            began = time.monotonic()
            broker.publish("all/screens/news", text, retain=True)
            return seconds_until_all_show(watchers, text, began)

        delays = []
        for n in range(ROUNDS):
            time.sleep(0.2)
            delays.append(broadcast(f"round {n}."))
        report.figure(f"MQTT: one screen to the last of {BOARDS} boards", 1000 * statistics.median(delays), " ms",
                      most=250)

        broker.stop()
        time.sleep(5)
        broker.start()
        report.figure("The same, from the return of a broker that was away for 5 s", broadcast("back"), " s", most=5)

        broker.publish("all/notify", '{"text":"once","hold":true}')
        seconds_until_all_show(watchers, "once", 0)
        counts = [sum(screen.get("notification", {}).get("count", 0) for screen in watcher.do("list")["screens"])
                  for watcher in watchers]
        report.figure("Boards that did not get a notification exactly once", BOARDS - counts.count(1), "", most=0)
        assert wait_for(lambda: list(broker.retained("lcdmux/+/status").values()) == ["online"] * BOARDS)
        report.figure("Private memory of `lcdmux-mqtt`", statistics.median(private_kib(b.process) for b in boards),
                      " KiB")
