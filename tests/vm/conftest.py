import json
import select
import shlex
import subprocess
import time
from pathlib import Path

import pytest

WORK = Path(__file__).resolve().parents[2] / "build/vm"
TIMEOUT = 300  # seconds; the guest's processor is emulated


class Guest:
    """The virtual machine, by way of `agent`."""

    def __init__(self, qemu):
        self.qemu = qemu
        self.listen()

    def listen(self):
        heard = b""
        while b"\0" not in heard or not heard.endswith(b"\n"):
            ready = select.select([self.qemu.stdout], [], [], TIMEOUT)[0]
            if not ready or not (more := self.qemu.stdout.read(65536)):
                pytest.exit(f"the guest does not answer; see {WORK}/console.log\n{heard.decode()}", 1)
            heard += more
        output, _, status = heard.decode().rpartition("\0")
        return int(status), output.strip()

    def attempt(self, script):
        """The exit status and the output of a bash script, run as root."""
        self.qemu.stdin.write(script.encode() + b"\0")
        return self.listen()

    def run(self, script):
        status, output = self.attempt(script)
        assert status == 0, f"{script}\n{output}\n{self.attempt('journalctl -n 20')[1]}"
        return output

    def wait(self, script):
        """Repeats a script until it succeeds."""
        deadline = time.monotonic() + TIMEOUT / 3
        while self.attempt(script)[0] and time.monotonic() < deadline:
            time.sleep(0.2)
        return self.run(script)

    def write(self, path, text):
        self.run(f"mkdir -p {Path(path).parent}; printf %s {shlex.quote(text)} >{path}")

    def configure(self, name="lcdmuxd", **sections):
        self.write(f"/etc/lcdmux/{name}.conf", "".join(
            f"[{section}]\n" + "".join(f"{key} = {value}\n" for key, value in keys.items())
            for section, keys in sections.items()))

    def start(self, **sections):
        self.configure(**sections)
        self.run("systemctl start lcdmuxd")

    def show(self, *lines, socket="/run/lcdmux/lcdmux.sock", **members):
        """Sends a kept screen, and waits until it is on the glass."""
        requests = [dict(cmd="screen", name="test", keep=True, lines=lines, **members), dict(cmd="sync")]
        self.run(f"lcdmux --timeout 60 --connect {socket} send <<<{shlex.quote(json.dumps(requests))}")

    def first_row(self):
        return self.run("lcdmux --timeout 60 snapshot | cat").split("\n")[0].rstrip()

    def unit(self, name, unit="lcdmuxd"):
        return self.run(f"systemctl show --value -p {name} {unit}")

    def switch(self, parameter, on):
        """Sets a parameter of buses.c."""
        self.run(f"echo {on:d} >/sys/module/buses/parameters/{parameter}")

    def trace(self):
        """Events, each a list of words, with GPIO lines numbered from the start of their chip."""
        assert "overrun: 0" in self.run("cat /sys/kernel/tracing/per_cpu/cpu0/stats").split("\n")
        base = int(self.run("cat /sys/class/gpio/gpiochip*/base"))
        events = [line.split()[1:] for line in self.run("grep -v -e ^# -e get /sys/kernel/tracing/trace")
                  .split("\n")]
        return [("gpio", int(event[0]) - base, int(event[2])) if event[1] == "set"
                else (event[0], *map(int, event[1:])) for event in events]


@pytest.fixture(scope="session")
def machine():
    command = ["qemu-system-x86_64", "-accel", "tcg", "-m", "1024", "-nodefaults", "-nic", "none",
               "-display", "none", "-no-reboot", "-serial", f"file:{WORK}/console.log", "-serial", "stdio",
               "-kernel", WORK / "kernel/vmlinuz", "-initrd", WORK / "initramfs", "-append",
               "console=ttyS0 panic=-1 rdinit=/lib/systemd/systemd systemd.unit=agent.service"]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, bufsize=0) as qemu:
        try:
            yield Guest(qemu)
        finally:
            qemu.kill()


@pytest.fixture
def guest(machine):
    """The machine with the package installed, its services stopped and the trace empty."""
    machine.run("""
        for parameter in /sys/module/buses/parameters/*; do echo 0 >$parameter; done
        [[ -x /usr/bin/lcdmuxd ]] || dpkg -i /root/lcdmux.deb
        systemctl stop lcdmux-pages 'lcdmuxd*'
        systemctl reset-failed  # or a fast guest meets the limit of five starts in 10 s
        if compgen -G '/etc/systemd/system/lcdmuxd*.d'; then
            rm -r /etc/systemd/system/lcdmuxd*.d
            systemctl daemon-reload
        fi
        rm -f /run/lcdmux/state.json
        : >/sys/kernel/tracing/trace""")
    return machine
