"""lcdmux watch, on a pseudo-terminal and without one."""

import fcntl
import json
import os
import re
import select
import signal
import struct
import subprocess
import termios

import pytest

from command_line import environment, lcdmux, restart, running
from harness import LCDMUX, PATIENCE, wait_for

ENTER, LEAVE = "\x1b[?1049h", "\x1b[?1049l"


class Terminal:
    def __init__(self):
        self.master, self.slave = os.openpty()
        self.modes = termios.tcgetattr(self.slave)
        self.process, self.unread = None, b""

    def start(self, command, daemon, size=(40, 10), **variables):
        self.resize(*size)
        self.process = subprocess.Popen(
            command, stdin=self.slave, stdout=self.slave, stderr=self.slave, start_new_session=True,
            env=environment(daemon, TERM="xterm", **variables), preexec_fn=self.take_control)

    @staticmethod
    def take_control():
        fcntl.ioctl(0, termios.TIOCSCTTY)
        for number in signal.SIGINT, signal.SIGHUP, signal.SIGTSTP:
            signal.signal(number, signal.SIG_DFL)

    def resize(self, width, height):
        fcntl.ioctl(self.master, termios.TIOCSWINSZ, struct.pack("4H", height, width, 0, 0))

    def type(self, keys):
        os.write(self.master, keys.encode())

    def until(self, text):
        """What is printed up to `text`."""
        while text.encode() not in self.unread:
            assert select.select([self.master], [], [], PATIENCE)[0], self.unread
            self.unread += os.read(self.master, 65536)
        before, _, self.unread = self.unread.partition(text.encode())
        return before.decode()

    def restored(self):
        return termios.tcgetattr(self.slave) == self.modes


@pytest.fixture
def terminal():
    each = Terminal()
    yield each
    each.process.kill()
    each.process.wait()
    os.close(each.master)
    os.close(each.slave)


def test_without_a_terminal_frames_are_plain(daemon, client):
    client.do("screen", name="a", lines=["Hello"])
    assert lcdmux(daemon, "watch", "--frames", "1").stdout.splitlines() == [
        "╭" + "─" * 20 + "╮", "│" + "Hello".ljust(20) + "│", *["│" + " " * 20 + "│"] * 3,
        "╰" + "─" * 20 + "╯", " a"]


def test_it_follows_frames_across_a_restart(daemon, client):
    client.do("screen", name="a", lines=["one"])
    with running(daemon, "watch", "--json") as process:
        frames = (json.loads(line)["lines"][0].rstrip() for line in process.stdout)
        assert next(frames) == "one"
        restart(daemon).do("screen", name="a", lines=["two"])
        assert "two" in frames


def test_the_picture_is_as_fine_as_the_terminal_allows(daemon, client, terminal):
    client.do("screen", name="a", glyphs={"g": [16, 8, 4, 2, 1, 0, 31, 31]},
              widgets=[{"type": "icon", "name": "g"}, {"type": "text", "row": 1, "text": "Hello"}])
    terminal.start([LCDMUX, "watch"], daemon, size=(125, 24), NO_COLOR="1")
    picture = terminal.until("q: quit")
    assert re.findall("│  (.{5})", picture)[1:5] == ["▀▄   ", "  ▀▄ ", "    ▀", "█████"]
    assert not re.search(r"\x1b\[[\d;]*m", picture)
    terminal.resize(64, 16)
    assert re.findall("│ (.{3})", terminal.until("q: quit"))[1:3] == ["⠑⢄ ", "⣤⣤⡅"]
    terminal.resize(63, 16)
    assert "│Hello " in terminal.until("q: quit")


def test_keys_become_buttons(daemon, client, terminal):
    client.do("screen", name="a", lines=["x"])
    client.do("subscribe", events=["key"])
    terminal.start([LCDMUX, "watch"], daemon)
    assert "\x1b[48;5;" in terminal.until("q: quit")
    terminal.type("\x1b[A\x1bOB\x1b[15~x\x1b[1;5C\x1b[D\r\x1b")
    assert [client.event()["key"] for _ in range(6)] == ["Up", "Down", "Right", "Left", "Enter", "Escape"]


@pytest.mark.parametrize("ending", ["q", "\x03", "\x1c", signal.SIGTERM, signal.SIGHUP])
def test_every_way_out_restores_the_terminal(daemon, terminal, ending):
    terminal.start([LCDMUX, "watch"], daemon)
    terminal.until("q: quit")
    assert not terminal.restored()
    (terminal.type if isinstance(ending, str) else terminal.process.send_signal)(ending)
    terminal.until(LEAVE)
    assert terminal.process.wait(PATIENCE) == 0 and terminal.restored()


def test_ctrl_z_hands_the_terminal_back_until_fg(daemon, terminal):
    terminal.start(["sh", "-mc", '"$0" watch; echo stopped; read -r _; fg', LCDMUX], daemon)
    terminal.until("q: quit")
    terminal.type("\x1a")
    assert LEAVE in terminal.until("stopped") and terminal.restored()
    terminal.type("\n")
    terminal.until(ENTER)
    daemon.stop()
    terminal.until("waiting for the daemon")
    terminal.type("q")
    assert terminal.process.wait(PATIENCE) == 0 and wait_for(terminal.restored)


def test_in_the_background_it_leaves_the_keyboard_alone(daemon, terminal):
    terminal.start(["sh", "-mc", '"$0" watch --frames 1 & wait $!; echo "status $?"', LCDMUX], daemon)
    assert "(idle)" in terminal.until("status 0") and terminal.restored()
