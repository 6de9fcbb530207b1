"""What a frame costs on the bus, and how soon it is on the glass."""

import random
import statistics
import string
import time

from setting import Ours, Theirs

FRAMES = 24
STORY = "Scrub of pool tank repaired 0 B in 03:12:09 with no errors; 4 disks healthy, 61% full. "


def clock(n):
    minutes, seconds = divmod(17 * 60 + 45 + n, 60)
    return [f"      09:{minutes}:{seconds:02}", "  Monday  4 January", "", "  nas: all is well"]


def dashboard(n):
    figure = random.Random(n).randint
    return [f"cpu {figure(5, 70):2}%  temp {figure(46, 53)}.{figure(0, 9)}",
            f"ram {figure(60, 63)}%  load 1.{figure(10, 99)}",
            f"in {figure(80, 999):3}k   out {figure(10, 99)}k", f"gateway     09:17:{n:02}"]


def rotation(n):
    return (clock(n), dashboard(n), ["wan0", "203.0.113.57", "", ""])[n % 3]


def log(n):
    return [f"{n + row:03} job {'started done'.split()[(n + row) % 2]}" for row in range(4)]


def noise(n):
    rng = random.Random(n)
    return ["".join(rng.choices(string.ascii_letters, k=20)) for _ in range(4)]


# With the targets: the most bus bits against the floor, and how many times sooner than LCDd.
WORKLOADS = {
    "clock": (clock, 1.03, 25),
    "dashboard": (dashboard, 1.03, 10),
    "ticker": (lambda n: [STORY[n:n + 16], ""], 0.20, 25),
    "titled ticker": (lambda n: ["Storage", STORY[n:n + 16]], 0.75, 12),
    "rotation": (rotation, 0.90, 6),
    "two tickers": (lambda n: [STORY[n:n + 16], STORY[n + 40:n + 56]], 1, 1),
    "scrolling log": (log, 1.03, 1),
    "all cells new": (noise, 1.03, 1),
}


def floor_bits(before, after, cols):
    """One I2C message that writes the changed cells, with neither Clear nor a display shift."""
    def in_memory_order(lines):
        return "".join("".join(line.ljust(cols) for line in lines[half::2]).ljust(40) for half in (0, 1))

    jump, port_bytes, last = 6, 0, None  # an address is 4 bytes, and each change of RS 1 more
    for at, (old, new) in enumerate(zip(in_memory_order(before), in_memory_order(after))):
        if old != new:
            port_bytes += 4 + (jump if last is None else min(jump, 4 * (at - last - 1)))
            last = at
    return 11 + 9 * port_bytes


def play(server, pictures):
    """Means for a frame of instructions and bus bits, and the median milliseconds to the glass."""
    panel, delays, rng = server.panel, [], random.Random(1)

    def spent():
        return panel.total("commands") + panel.total("writes"), panel.bench.state.bits

    for n, lines in enumerate(pictures):
        sent = time.monotonic_ns()
        server.show(lines)
        assert panel.shows(*lines), panel.lines()
        time.sleep(rng.uniform(0.06, 0.185))  # the next one comes at any moment of LCDd's tick
        delays.append((panel.module.changed_at - sent) / 1e6)
        if not n:
            before = spent()
    instructions, bits = ((now - then) / FRAMES for now, then in zip(spent(), before))
    return instructions, bits, statistics.median(delays[1:])


def measure(report):
    for name, (picture, most_bits, least_lead) in WORKLOADS.items():
        pictures = [picture(n) for n in range(FRAMES + 1)]
        size, cols = ("20x4", 20) if len(pictures[0]) == 4 else ("16x2", 16)
        floor = statistics.mean(floor_bits(*pair, cols) for pair in zip(pictures, pictures[1:]))
        with Ours(size) as ours:
            instructions, bits, delay = play(ours, pictures)
            assert not ours.panel.faults()
        with Theirs(size) as theirs:
            their_instructions, their_bits, their_delay = play(theirs, pictures)
        report.row(name, bits / floor <= most_bits and their_delay / delay >= least_lead,
                   Instructions=f"{instructions:.1f} ({their_instructions:.1f})",
                   Bus_bits_over_floor=f"{bits / floor:.2f} ({their_bits / floor:.2f})",
                   ms_to_the_glass=f"{delay:.1f} ({their_delay:.0f})", Times_sooner=f"{their_delay / delay:.0f}")


def measure_gpio(report):
    command, data = 53_000, 61_000  # at 190 kHz, the slowest oscillator, which the defaults allow for
    with Ours("20x4", "gpio", (command, data, 2_170_000, 400, 150, 30), module="wh1602b") as ours:
        module, model, paces, delays = ours.panel.module, ours.panel.model, [], []
        for n in range(41):
            lines, commands, writes, module.first_change = noise(n), model.commands, model.writes, 0
            sent = time.monotonic_ns()
            ours.show(lines)
            time.sleep(0.06)
            assert ours.panel.shows(*lines)
            needed = (model.commands - commands) * command + (model.writes - writes) * data
            # The first change shows an instruction or two into the frame; count both.
            paces.append((module.changed_at - module.first_change + command + data) / needed)
            delays.append((module.changed_at + data - sent) / needed)
        assert not ours.panel.faults()
    report.figure("A full frame on gpio, over a slow controller's own time", statistics.median(paces[1:]), "",
                  most=1.15)
    report.figure("The same, counted from the client's request", statistics.median(delays[1:]), "")
