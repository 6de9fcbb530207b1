"""What a frame costs on an SSD1306's I2C bus, beside a perfect diff and luma.oled."""

import statistics
import tempfile
import types

import luma.oled.device
from PIL import Image

from frames import FRAMES, WORKLOADS
from harness import Daemon
from oleds import PixelOled

MOST_OVER_FLOOR = 1.05
MESSAGE = 2  # an address and a control byte
RUN = 2 * MESSAGE + 3  # a message with the position, and one with the pixels


def floor_bytes(before, after):
    """The changed columns of each page, in runs that are joined where that costs no more."""
    total = 0
    for top in range(0, len(before), 8):
        pairs = zip(zip(*before[top:top + 8]), zip(*after[top:top + 8]))
        changed = [x for x, (old, new) in enumerate(pairs) if old != new]
        if changed:
            total += RUN + len(changed) + sum(min(RUN, b - a - 1) for a, b in zip(changed, changed[1:]))
    return total


def play_ours(frames):
    """The pictures that came out, and the mean bytes for each after the first."""
    with tempfile.TemporaryDirectory(prefix="lcdmux-") as home:
        oled = PixelOled(home)
        daemon = Daemon(home, **oled.config()).start()
        client, state, pictures, totals = daemon.client(), oled.bench.state, [], []
        for lines in frames:
            client.do("screen", name="bench", lines=lines)
            assert oled.shows(client) and not oled.faults()
            pictures.append(oled.chip.pixels())
            totals.append((state.bits - 2 * state.messages) / 9)  # less each start and stop
        daemon.stop()
        oled.close()
    return pictures, (totals[-1] - totals[0]) / FRAMES


def play_luma(pictures):
    """The same pictures, with each of luma.oled's calls to its port taken as one message."""
    sizes = []
    device = luma.oled.device.ssd1306(types.SimpleNamespace(
        command=lambda *values: sizes.append(MESSAGE + len(values)),
        data=lambda values: sizes.append(MESSAGE + len(values)), cleanup=lambda: None))
    for n, picture in enumerate(pictures):
        image = Image.new("1", device.size)
        image.putdata([255 * (dot == "#") for row in picture for dot in row])
        device.display(image)
        if not n:
            sizes.clear()
    return sum(sizes) / FRAMES


def measure(report):
    for name, (picture, *_) in WORKLOADS.items():
        pictures, ours = play_ours([picture(n) for n in range(FRAMES + 1)])
        floor = statistics.mean(floor_bytes(*pair) for pair in zip(pictures, pictures[1:]))
        report.row(name, ours / floor <= MOST_OVER_FLOOR, SSD1306_bytes=f"{ours:.1f}", Over_floor=f"{ours / floor:.2f}",
                   **{"luma.oled": f"{play_luma(pictures):.0f}"})
