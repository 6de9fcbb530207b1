"""liblcdmux as it is installed, and the examples."""

import os
import re
import subprocess
import sys

import pytest

from command_line import environment, expect_lines, running
from harness import BUILD, PATIENCE, SOURCE, wait_for

EXAMPLES = SOURCE / "client/examples"
pytestmark = pytest.mark.once


def output(*command, **options):
    return subprocess.check_output(command, text=True, timeout=10 * PATIENCE, **options)


@pytest.fixture(scope="module")
def library(tmp_path_factory):
    """The shared library's path in a staging folder, and a function that compiles against it."""
    stage = tmp_path_factory.mktemp("stage")
    output("make", "-s", "-C", BUILD, f"DESTDIR={stage}",
           "install-libLTLIBRARIES", "install-includeHEADERS", "install-pkgconfigDATA")
    shared, = stage.rglob("liblcdmux.so.0")
    flags = output("pkg-config", "--cflags", "--libs", "lcdmux", env={
        **os.environ, "PKG_CONFIG_PATH": str(shared.parent / "pkgconfig"), "PKG_CONFIG_SYSROOT_DIR": stage})

    def compile(source):
        output("cc", "-std=c99", "-Wall", "-Wextra", "-pedantic", "-Werror", "-o", stage / source.stem,
               source, *flags.split(), f"-Wl,-rpath,{shared.parent}")
        return stage / source.stem

    return shared, compile


def test_it_exports_the_header_and_nothing_else(library, home):
    def symbols(kind):
        return set(re.findall(r"^\S* +\w (\w+)", output("nm", "-D", kind, library[0]), re.M))

    output("gcc", "-fsyntax-only", "-aux-info", home / "prototypes", "-x", "c", SOURCE / "client/lcdmux.h")
    declared = set(re.findall(r"extern [^(]*\b(\w+) \(", (home / "prototypes").read_text()))
    manual = (SOURCE / "man/liblcdmux.3").read_text()
    assert symbols("--defined-only") == declared
    assert all(name in manual for name in declared)
    assert not symbols("--undefined-only") & {"exit", "_exit", "_Exit", "abort", "stdout", "stderr", "write"}


def test_the_c_example(library, daemon, client):
    output(library[1](EXAMPLES / "hello.c"), env=environment(daemon))
    assert client.lines()[:2] == ["Hello", "from C"]


def test_the_example_in_the_manual(library, daemon, client, home):
    source = re.search(r"\.EX\n(.*)\.EE", (SOURCE / "man/liblcdmux.3").read_text(), re.S)[1]
    (home / "manual.c").write_text(source.replace("\\e", "\\"))
    output(library[1](home / "manual.c"), env=environment(daemon))
    assert client.lines()[:2] == ["Hello", "world"]


def test_notify_from_c(library, daemon, client, home):
    (home / "notify.c").write_text("""#include <lcdmux.h>
        int main(void) {
            struct lcdmux *lcd = lcdmux_new();
            return lcdmux_connect(lcd, NULL) || lcdmux_notify(lcd, NULL, "later", LCDMUX_INFO) ||
                   lcdmux_notify(lcd, "NAS", "\\"Disk\\" 2", LCDMUX_CRITICAL) ||
                   lcdmux_notify(lcd, "\\xff", "x", LCDMUX_INFO) != LCDMUX_INVALID ||
                   lcdmux_notify(lcd, NULL, "x", (enum lcdmux_level)3) != LCDMUX_INVALID;
        }\n""")
    output(library[1](home / "notify.c"), env=environment(daemon))
    assert [row.split()[-1] for row in client.lines()[:2]] == ["NAS", "2"]
    assert [each["notification"]["level"] for each in client.do("list")["screens"]] == ["critical", "info"]


def test_the_c_example_with_a_loop(library, daemon, client):
    with running(daemon, program=library[1](EXAMPLES / "buttons.c")) as process:
        expect_lines(client, "Presses: 0")
        for key in "Up", "Down", "F1":
            client.do("key", key=key)
        expect_lines(client, "Presses: 3")
        daemon.stop()
        assert process.wait(PATIENCE) == 1 and b"closed the connection" in process.stderr.read()


def test_the_shell_example(daemon, client):
    assert output(EXAMPLES / "hello.sh", env=environment(daemon)) == '{"ok":true}\n'
    assert client.lines()[:2] == ["Hello", "from the shell"]


def test_the_python_example(daemon, client):
    output(sys.executable, "-I", EXAMPLES / "progress.py", "0", env=environment(daemon))
    assert wait_for(lambda: client.lines()[0].startswith("Copied "))
    assert client.do("snapshot", dots=True)["dots"][0][7] == [4, 14, 14, 14, 31, 0, 4, 0]
