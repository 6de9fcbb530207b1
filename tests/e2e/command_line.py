"""Runs the lcdmux command as a user would, against a test's own daemon."""

import os
import subprocess
import threading
from contextlib import contextmanager
from pathlib import Path

from harness import LCDMUX, PATIENCE, wait_for


def environment(daemon=None, **variables):
    """This process's, with none of the user's own settings for lcdmux."""
    clean = {name: value for name, value in os.environ.items()
             if not name.startswith("LCDMUX_") and name != "NO_COLOR"}
    address = {"LCDMUX_ADDRESS": daemon.socket if daemon else "/nonexistent/sock"}
    return {name: str(value) for name, value in {**clean, **address, **variables}.items()}


def lcdmux(daemon, *args, input=b"", status=0, **variables):
    """Runs it to the end and checks its exit status."""
    done = subprocess.run([LCDMUX, *args], input=input.encode() if isinstance(input, str) else input,
                          env=environment(daemon, **variables), capture_output=True, timeout=PATIENCE)
    done.stdout, done.stderr = done.stdout.decode(), done.stderr.decode()
    assert done.returncode == status, done.stderr
    return done


@contextmanager
def running(daemon, *args, program=LCDMUX, **variables):
    """A process with unbuffered pipes, which does not outlive the block."""
    pipe = subprocess.PIPE
    with subprocess.Popen([program, *args], env=environment(daemon, **variables), bufsize=0,
                          stdin=pipe, stdout=pipe, stderr=pipe) as process:
        watchdog = threading.Timer(5 * PATIENCE, process.kill)  # so that no read waits for ever
        watchdog.start()
        try:
            yield process
        finally:
            watchdog.cancel()
            process.kill()


def expect_lines(client, *lines):
    """Waits until the display starts with these rows."""
    wait_for(lambda: client.lines()[:len(lines)] == list(lines))
    assert client.lines()[:len(lines)] == list(lines)


def screens(client):
    return {screen["name"]: screen for screen in client.do("list")["screens"]}


def restart(daemon, **sections):
    """Returns a client of the new daemon."""
    daemon.stop()
    if sections:
        daemon.configure(**sections)
    return daemon.start().client()


def has_ended(pid):
    try:
        return Path(f"/proc/{pid}/stat").read_text().split()[2] == "Z"
    except OSError:
        return True
