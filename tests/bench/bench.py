"""bench.py [PART...]: measures lcdmuxd beside LCDd on the device stand-in, and prints the tables.

The exit status is 1 if a target is missed.
"""

import resource
import sys

import boards
import charlcd
import commands
import frames
import load
import pixel_oled
import rest
import serial_bytes
import soak
import worst
from setting import Report

PARTS = dict(frames=frames.measure, gpio=frames.measure_gpio, oled=pixel_oled.measure, serial=serial_bytes.measure,
             requests=load.measure, flood=load.measure_flood, rest=rest.measure, memory=rest.measure_memory,
             show=commands.measure_show, pages=commands.measure_pages, charlcd=charlcd.measure, boards=boards.measure,
             soak=soak.measure, worst_time=worst.measure_time, worst_memory=worst.measure_memory)


def main(names):
    if unknown := set(names) - set(PARTS):
        sys.exit(f"no part is called {unknown.pop()}; there are: {' '.join(PARTS)}")
    _, hard = resource.getrlimit(resource.RLIMIT_NOFILE)
    resource.setrlimit(resource.RLIMIT_NOFILE, (min(hard, 4096), hard))
    report = Report()
    for name in names or PARTS:
        PARTS[name](report)
    if report.missed:
        sys.exit("\nMissed: " + "; ".join(report.missed))


if __name__ == "__main__":
    main(sys.argv[1:])
