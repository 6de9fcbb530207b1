"""Someone at a terminal who runs lcdmuxd --setup, on a machine with a stand-in for systemctl."""

import configparser
import contextlib
import os
import re
import select
import subprocess

from harness import LCDMUXD, PATIENCE, wait_for

SYSTEMCTL = """#!/bin/sh
if [ "$1" = show ]; then
    echo "ExecStart={{ path=lcdmuxd ; argv[]=lcdmuxd --config {reads} ; ignore_errors=no }}"
else
    echo "$*" >> {log}
    exit {status}
fi
"""


class Newcomer:
    """`service` is the exit status of systemctl's verbs, or None if no service reads the file."""

    def __init__(self, home, env, service=0, name="lcdmuxd.conf"):
        self.config, self.log = home / name, home / "systemctl.log"
        self.transcript, self.heard, self.questions = "", 0, 0
        (home / "systemctl").write_text(SYSTEMCTL.format(
            reads="/elsewhere" if service is None else self.config, log=self.log, status=service))
        (home / "systemctl").chmod(0o755)
        self.keyboard, terminal = os.openpty()
        self.process = subprocess.Popen([LCDMUXD, "--setup", "--config", self.config], stdin=terminal,
                                        stdout=terminal, stderr=terminal,
                                        env=os.environ | env | dict(PATH=str(home)))
        os.close(terminal)

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.process.kill()
        self.process.wait()
        os.close(self.keyboard)

    def listen(self):
        """What has been printed since the last answer."""
        with contextlib.suppress(OSError):
            while select.select([self.keyboard], [], [], 0)[0]:
                self.transcript += os.read(self.keyboard, 1 << 16).decode(errors="replace").replace("\r", "")
        return self.transcript[self.heard:]

    def is_asked(self, words):
        assert wait_for(lambda: words in self.listen()), self.transcript

    def answer(self, words, text):
        self.is_asked(words)
        self.heard, self.questions = len(self.transcript), self.questions + 1
        os.write(self.keyboard, f"{text}\n".encode())

    def choose(self, words):
        """Takes the line of the menu that has these words."""
        self.is_asked("Which is your display?")
        self.answer("Which is your display?", re.search(rf"(\d+)  .*{words}", self.listen())[1])

    def finish(self, status=0):
        """The saved sections."""
        assert wait_for(lambda: self.listen() is None or self.process.poll() is not None), self.transcript
        self.listen()
        assert self.process.wait(PATIENCE) == status, self.transcript
        saved = configparser.ConfigParser()
        saved.read(self.config)
        return {name: dict(saved[name]) for name in saved.sections()}
