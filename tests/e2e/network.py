"""A network of a test's own, in which it may listen on any address and make interfaces."""

import subprocess
import sys
from pathlib import Path

import pytest

from harness import BUILD, PATIENCE


def ip(command):
    subprocess.run(["/sbin/ip", *command.split()], check=True)


def run_isolated(function, home):
    """Calls a module's function with `home`, in another process that has only loopback."""
    if subprocess.run(["unshare", "-rn", "true"]).returncode:
        pytest.skip("no network namespaces")
    code = f"import network, {function.__module__} as tests; network.ip('link set lo up'); "
    subprocess.run(["env", f"LCDMUX_BUILD={BUILD}", "unshare", "-rn", sys.executable, "-B", "-c",
                    f"{code}tests.{function.__name__}({str(home)!r})"],
                   check=True, cwd=Path(__file__).parent, timeout=5 * PATIENCE)
