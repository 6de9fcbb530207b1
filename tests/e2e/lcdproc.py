"""A client of LCDproc's protocol, and Debian's LCDd on the device stand-in."""

import configparser
import os
import signal
import subprocess
import time
from pathlib import Path

from harness import LCDMUXD, Connection, connect, free_port, wait_for
from standin import Panel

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


def driver_folder():
    return next(Path("/usr/lib").glob("*/lcdproc/hd44780.so")).parent


def lcdd_conf(panel, server="ServerScreen=off\nHeartbeat=off", driver="Backlight=yes\nBacklightInvert=yes",
              menu="MenuKey=Escape\nEnterKey=Enter\nUpKey=Up\nDownKey=Down"):
    """An LCDd.conf for a panel on a backpack, with these lines in its sections."""
    drivers = driver_folder()
    names = dict(e="EN", backlight="BL")
    return (f"[server]\nDriverPath={drivers}/\nDriver=hd44780\nUser=root\nReportLevel=1\n{server}\n[menu]\n{menu}\n"
            f"[hd44780]\nConnectionType=i2c\nDevice=/dev/i2c-1\nPort={hex(panel.module.address)}\n"
            f"Size={panel.size}\nDelayBus=no\n{driver}\n"
            + "".join(f"i2c_line_{names.get(pin, pin.upper())}={1 << bit}\n" for pin, bit in panel.pins.items()))


def lcdd_conf_for(module, server="ServerScreen=off\nHeartbeat=off"):
    """An LCDd.conf for one of modules.py's."""
    return f"[server]\nDriverPath={driver_folder()}/\nUser=root\nReportLevel=1\n{server}\nDriver={module.lcdd_driver()}"


def convert(home, text, encoding="utf-8"):
    """Runs the import on an LCDd.conf."""
    (home / "LCDd.conf").write_bytes(text.encode(encoding))
    return subprocess.run([LCDMUXD, "--import-lcdd", home / "LCDd.conf"], capture_output=True, text=True)


def sections(result):
    """What an import printed, as Daemon's keywords."""
    assert result.returncode == 0, result.stderr
    parser = configparser.ConfigParser(interpolation=None)
    parser.read_string(result.stdout)
    return {name: dict(parser[name]) for name in parser.sections()}


class LCDd:
    """By default with its hd44780 driver, and at its most frugal."""

    def __init__(self, home, panel, text=None):
        self.port = free_port()
        self.config = Path(home) / f"LCDd-{self.port}.conf"
        self.config.write_text(f"[server]\nBind=127.0.0.1\nPort={self.port}\n" + (text or lcdd_conf(panel)), "latin-1")
        self.env = dict(os.environ)
        if isinstance(panel, Panel):
            self.env |= panel.bench.env
            wait_for(lambda: time.monotonic_ns() > panel.model.busy_until)  # LCDd does not wait for power-on
        self.start()

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.stop()

    def start(self):
        self.process = subprocess.Popen(["/usr/sbin/LCDd", "-f", "-c", self.config], env=self.env,
                                        stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
        assert wait_for(self.listens)

    def listens(self):
        try:
            connect(("127.0.0.1", self.port)).close()
        except OSError:
            return False
        return True

    def say_goodbye(self, panel):
        """LCDd draws its farewell in the signal's handler, which garbles a frame that is under way."""
        def pause_between_frames():
            bits = panel.bench.state.bits
            self.process.send_signal(signal.SIGCONT)
            time.sleep(0.05)
            self.process.send_signal(signal.SIGSTOP)
            os.waitpid(self.process.pid, os.WUNTRACED)
            return bits == panel.bench.state.bits and not panel.model.half

        assert wait_for(pause_between_frames)
        self.process.terminate()
        self.process.send_signal(signal.SIGCONT)

    def stop(self):
        self.process.kill()
        self.process.wait()
