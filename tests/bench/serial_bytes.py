"""What a frame costs on a serial line, beside a perfect diff and LCDd."""

import statistics
import tempfile
import time
from pathlib import Path

from frames import FRAMES, WORKLOADS
from harness import Daemon
from lcdproc import LCDd, ProcClient, lcdd_conf_for
from modules import Crystalfontz, MatrixOrbital

# With the bytes that a run of text costs besides its characters. Replies are not counted.
MODULES = {"Matrix Orbital": (MatrixOrbital, 4), "Crystalfontz 635": (Crystalfontz, 6)}
MOST = 1.05
PERIOD = 0.25  # LCDd sends something eight times a second, so its figure depends on this


def floor_bytes(before, after, overhead):
    """Each row's changed cells as runs, joined where that costs no more."""
    total = 0
    for old, new in zip(before, after):
        changed = [col for col in range(20) if old.ljust(20)[col] != new.ljust(20)[col]]
        gaps = [right - left - 1 for left, right in zip(changed, changed[1:])]
        total += len(changed) + overhead * bool(changed) + sum(min(gap, overhead) for gap in gaps)
    return total


def play(module, show, pictures, period):
    """The mean bytes of a frame."""
    for n, lines in enumerate(pictures):
        due = time.monotonic() + period
        show(lines)
        assert module.shows(*lines), module.lines()
        time.sleep(max(0, due - time.monotonic()))
        if not n:
            before = module.received
    return (module.received - before) / FRAMES


def ours(home, module, pictures):
    daemon = Daemon(home, **module.config()).start()
    try:
        client = daemon.client()
        return play(module, lambda lines: client.do("screen", name="bench", lines=lines), pictures, 0.02)
    finally:
        daemon.stop()


def theirs(home, module, pictures):
    def show(lines):
        client.do(*(f'widget_set s {row} 1 {row + 1} "{line}"' for row, line in enumerate(lines)))

    with LCDd(home, module, lcdd_conf_for(module)) as lcdd:
        client = ProcClient(lcdd.port)
        client.do("screen_add s", *(f"widget_add s {row} string" for row in range(module.rows)))
        return play(module, show, pictures, PERIOD)


def measure(report):
    for display, (kind, overhead) in MODULES.items():
        for name, (picture, *_) in WORKLOADS.items():
            pictures, spent = [picture(n) for n in range(FRAMES + 1)], []
            floor = statistics.mean(floor_bytes(*pair, overhead) for pair in zip(pictures, pictures[1:]))
            for server in ours, theirs:
                with tempfile.TemporaryDirectory() as home, kind(Path(home)) as module:
                    spent.append(server(Path(home), module, pictures))
            report.row(f"{display}: {name}", spent[0] / floor <= MOST, Bytes=f"{spent[0]:.1f} ({spent[1]:.1f})",
                       Over_a_perfect_diff=f"{spent[0] / floor:.2f} ({spent[1] / floor:.2f})")
