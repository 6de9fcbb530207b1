"""What the command costs: one `lcdmux show`, and the shipped pages beside LCDproc's own client."""

import os
import statistics
import subprocess
import time

from harness import LCDMUX, SOURCE
from setting import Ours, Theirs, processor_ms, wake_ups

WATCH = 60  # seconds
ENVIRONMENT = dict(LANG="C.UTF-8")  # a shell has a locale, and loading one takes time


def run_ms(*command):
    began = time.perf_counter()
    _, status = os.waitpid(os.posix_spawn(command[0], command, ENVIRONMENT), 0)
    assert status == 0
    return (time.perf_counter() - began) * 1000


def measure_show(report):
    with Ours() as ours:
        runs = []
        for n in range(300):
            show = run_ms(LCDMUX, "--connect", str(ours.server.socket), "show", "Hello", f"run {n}")
            runs.append((show, run_ms("/bin/true")))
            time.sleep(0.01)
    show, true = map(statistics.median, zip(*runs))
    report.figure("`lcdmux show`, the whole process", show, " ms")
    report.figure("The same, over `/bin/true`", show / true, "", most=2)


def measure_pages(report):
    with Ours(heal=None) as ours, Theirs() as theirs:
        theirs.client.do("screen_del s")
        pages = subprocess.Popen([LCDMUX, "--connect", ours.server.socket, "pages", SOURCE / "conf/pages.conf"])
        # Its screens for the CPU, the memory and the disks.
        lcdproc = subprocess.Popen(f"lcdproc -f -c /dev/null -s 127.0.0.1 -p {theirs.port} C M D".split(),
                                   stderr=subprocess.DEVNULL)
        pairs = [(pages, ours.server.process), (lcdproc, theirs.server.process)]

        def spent():
            return [sum(count(each.pid) for each in pair) for count in (processor_ms, wake_ups) for pair in pairs]

        try:
            time.sleep(3)
            before = spent()
            time.sleep(WATCH)
            our_time, their_time, our_wakes, their_wakes = ((now - then) / WATCH for now, then in zip(spent(), before))
            assert pages.poll() is lcdproc.poll() is None and "CPU" in ours.panel.lines()[2]
        finally:
            for process in pages, lcdproc:
                process.kill()
                process.wait()
    report.figure("A status board, client and server: processor time a second", our_time, " ms", their_time,
                  most=their_time / 10)
    report.figure("Its wake-ups a second", our_wakes, "", their_wakes, most=their_wakes / 10)
