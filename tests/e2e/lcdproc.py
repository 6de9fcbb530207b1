"""A client of LCDproc's protocol, and Debian's LCDd on the device stand-in."""

import os
import subprocess
import time
from pathlib import Path

from harness import Connection, connect, free_port, wait_for

UNASKED = ("listen ", "ignore ", "key ", "menuevent ")


class ProcClient(Connection):
    def __init__(self, port, hello=True):
        super().__init__(connect(("127.0.0.1", port)))
        self.greeting = self.ask("hello")[0] if hello else None

    def read(self):
        return super().read().decode("latin-1").removesuffix("\n")

    def reply(self):
        while (line := self.read()).startswith(UNASKED):
            self.events.append(line)
        return line

    def send(self, *commands):
        self.sock.sendall("".join(command + "\n" for command in commands).encode("latin-1"))

    def ask(self, *commands):
        """Every reply to these commands, however many each gets."""
        self.send(*commands, "test_func")
        return list(iter(self.reply, "test_func_func:  0 -> test_func"))

    def do(self, *commands):
        replies = self.ask(*commands)
        assert set(replies) == {"success"}, replies

    def heard(self, kind):
        """The events of one kind so far, without that word. All others are dropped."""
        self.ask()
        events, self.events = self.events, []
        return [event.removeprefix(kind + " ") for event in events if event.startswith(kind + " ")]


def utf8(text):
    """For a command that is to carry this text as UTF-8."""
    return text.encode().decode("latin-1")


def gist(replies):
    """No client reads the words after "huh?"."""
    return ["huh?" if reply.startswith("huh?") else reply for reply in replies]


class LCDd:
    """With its hd44780 driver on a common backpack, at its most frugal."""

    def __init__(self, home, panel):
        self.port = free_port()
        drivers = next(Path("/usr/lib").glob("*/lcdproc/hd44780.so")).parent
        names = dict(e="EN", backlight="BL")
        self.config = Path(home) / f"LCDd-{self.port}.conf"
        self.config.write_text(
            f"[server]\nDriverPath={drivers}/\nDriver=hd44780\nBind=127.0.0.1\nPort={self.port}\nUser=root\n"
            "ServerScreen=off\nHeartbeat=off\nReportLevel=1\n"
            "[menu]\nMenuKey=Escape\nEnterKey=Enter\nUpKey=Up\nDownKey=Down\n"
            f"[hd44780]\nConnectionType=i2c\nDevice=/dev/i2c-1\nPort={hex(panel.module.address)}\n"
            f"Size={panel.size}\nBacklight=yes\nBacklightInvert=yes\nDelayBus=no\n"
            + "".join(f"i2c_line_{names.get(pin, pin.upper())}={1 << bit}\n" for pin, bit in panel.pins.items()))
        wait_for(lambda: time.monotonic_ns() > panel.model.busy_until)  # LCDd does not wait for power-on
        self.process = subprocess.Popen(["/usr/sbin/LCDd", "-f", "-c", self.config], env=os.environ | panel.bench.env,
                                        stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
        assert wait_for(self.listens)

    def listens(self):
        try:
            connect(("127.0.0.1", self.port)).close()
        except OSError:
            return False
        return True

    def stop(self):
        self.process.kill()
        self.process.wait()
