"""Heavy libraries are loaded only when they are needed."""

import os
import re
import subprocess
from pathlib import Path

import pytest

from harness import BUILD, LCDMUX, loopback, make_certificate

SONAMES = dict(re.findall(r'#define SONAME_(\w+) "(.*)"', (BUILD / "config.h").read_text()))
needs_tls = pytest.mark.skipif("SSL" not in SONAMES, reason="built without TLS")


@pytest.fixture
def broken(home):
    """An environment in which each of those libraries is an empty file."""
    for soname in SONAMES.values():
        (home / soname).touch()
    return dict(LD_LIBRARY_PATH=str(home))


def run(env, *words):
    return subprocess.run([LCDMUX, *words], env={**os.environ, **env}, capture_output=True, text=True)


def test_a_plain_board_needs_none_of_them(start, broken, home):
    daemon = start(env=broken, listen=dict(http=loopback()[0]))
    assert run(broken, "--connect", daemon.socket, "show", "Hello").returncode == 0
    assert daemon.client().lines()[0] == "Hello"
    picture = run(broken, "--connect", daemon.socket, "snapshot", "--png", home / "picture")
    assert f"--png needs the library {SONAMES['PNG']}" in picture.stderr and not (home / "picture").exists()


@pytest.mark.once
def test_the_command_starts_with_the_fewest_libraries():
    needed = re.findall(r"NEEDED +(lib\w+)", subprocess.check_output(["objdump", "-p", LCDMUX], text=True))
    assert sorted(needed) == ["libc", "libjansson", "libutf8proc"]


@needs_tls
def test_a_reload_loads_openssl_or_says_that_it_cannot(start, broken, home):
    setting, _ = loopback()
    daemon, listen = start(env=broken), dict(tcp=setting, **make_certificate(home))
    assert not daemon.reload(listen=listen) and f"TLS needs the library {SONAMES['SSL']}" in daemon.log()
    words = "--connect", "tls://" + setting.replace("127.0.0.1", "localhost"), "info"
    for soname in SONAMES.values():
        (home / soname).unlink()
    assert "libssl" not in Path(f"/proc/{daemon.process.pid}/maps").read_text()
    assert daemon.reload(listen=listen) and run(dict(LCDMUX_CA_FILE=listen["tls_certificate"]), *words).returncode == 0
    (home / SONAMES["SSL"]).touch()
    assert "TLS needs the library" in run(broken, *words).stderr
