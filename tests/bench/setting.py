"""The two servers behind one interface, and the report."""

import json
import shutil
import tempfile
from pathlib import Path

from harness import Daemon, free_port
from lcdproc import LCDd, ProcClient
from standin import Bench


class Report:
    def __init__(self):
        self.heading, self.missed = None, []

    def row(self, name, met=True, **columns):
        heading = [key.replace("_", " ") for key in columns]
        if heading != self.heading:
            self.heading = heading
            print("\n| | " + " | ".join(heading) + " |\n" + "|---" * (len(heading) + 1) + "|")
        print(f"| {name} | " + " | ".join(columns.values()) + " |" + ("" if met else " MISSED"), flush=True)
        self.missed += [name] * (not met)

    def figure(self, name, ours, unit, theirs=None, least=None, most=None):
        def show(value):
            return "" if value is None else f"{value:,.0f}{unit}" if value >= 100 else f"{value:.3g}{unit}"

        self.row(name, (least is None or ours >= least) and (most is None or ours <= most), lcdmuxd=show(ours),
                 LCDd=show(theirs), target=f"≥ {show(least)}" if least else "" if most is None else f"≤ {show(most)}")


def total(pid, field, files):
    return sum(int(line.split()[1]) for path in Path(f"/proc/{pid}").glob(files)
               for line in path.read_text().splitlines() if line.startswith(field + ":"))


def wake_ups(pid):
    return total(pid, "voluntary_ctxt_switches", "task/*/status")


def processor_ms(pid):
    return sum(int(path.read_text().split()[0]) for path in Path(f"/proc/{pid}").glob("task/*/schedstat")) / 1e6


class Server:
    """A server on a panel of its own: by default a PCF8574 backpack at 100 kHz."""

    def __init__(self, size="20x4", wiring="pcf8574", **panel):
        # On tmpfs, where the state file is by default.
        self.home = Path(tempfile.mkdtemp(prefix="lcdmux-", dir="/dev/shm"))
        self.panel = Bench(self.home).attach(wiring, size, **panel)

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.server.stop()
        shutil.rmtree(self.home)

    def wake_ups(self):
        return wake_ups(self.server.process.pid)

    def private_kib(self):
        return total(self.server.process.pid, "Anonymous", "smaps_rollup")


class Ours(Server):
    def __init__(self, size="20x4", wiring="pcf8574", timing=None, env=None, **display):
        super().__init__(size, wiring, timing=timing)
        self.port = free_port()
        config = self.panel.config(max_fps=None, **display)
        config["env"] = config["env"] | (env or {})
        self.server = Daemon(self.home, listen=dict(lcdproc=f"127.0.0.1:{self.port}"), **config).start()
        self.client = self.server.client()

    def show(self, lines):
        self.client.do("screen", name="bench", lines=lines)


class Theirs(Server):
    def __init__(self, size="20x4"):
        super().__init__(size)
        self.server = LCDd(self.home, self.panel)
        self.port = self.server.port
        self.client, self.shown = ProcClient(self.port), {}
        self.client.do("screen_add s", *(f"widget_add s {row} string" for row in range(self.panel.rows)))

    def show(self, lines):
        self.client.do(*(f'widget_set s {row} 1 {row + 1} "{line}"' for row, line in enumerate(lines)
                         if line != self.shown.get(row)))
        self.shown = dict(enumerate(lines))


def encode(cmd, **members):
    return json.dumps({"cmd": cmd, **members}, separators=(",", ":")).encode() + b"\n"
