"""tail, run and monitor: the commands that go on."""

import re
import signal

import pytest

from command_line import expect_lines, has_ended, lcdmux, restart, running, screens
from harness import PATIENCE, wait_for


def test_tail_is_a_small_terminal(daemon, client):
    with running(daemon, "tail") as process:
        process.stdin.write(b"gone\n\x1b[31mone\x1b[m\ttwo\r\n" + b"x" * 21 + b"\nfetching 10%")
        expect_lines(client, "one two", "x" * 20, "x", "fetching 10%")
        process.stdin.write(b"\rdone\n")
        expect_lines(client, "one two", "x" * 20, "x", "done")
        client = restart(daemon, display={"size": "16x2"})
        expect_lines(client, "xxxxx", "done")
        process.terminate()
        assert process.wait(PATIENCE) == 0
    assert wait_for(lambda: not screens(client))


def test_tail_leaves_its_last_lines_for_a_while(daemon, client):
    lcdmux(daemon, "tail", "--ttl", "1m", input="".join(f"{n}\n" for n in range(50000)))
    expect_lines(client, "49996", "49997", "49998", "49999")
    assert wait_for(lambda: len(client.do("list")["screens"]) == 1)
    assert screens(client)["tail"]["ttl"] <= 60


def test_run_refreshes(daemon, client, home):
    (home / "text").write_text("first\n")
    with running(daemon, "run", "--every", "20ms", "cat", "-n", home / "text") as process:
        expect_lines(client, "     1  first")
        (home / "new").write_text("second\n")
        (home / "new").replace(home / "text")
        expect_lines(client, "     1  second")
        process.terminate()
        assert process.wait(PATIENCE) == 0


def test_run_puts_its_screen_back_without_waiting_for_the_next_run(daemon, client):
    with running(daemon, "run", "--every", "1h", "yes again | cat"):
        expect_lines(client, *["again"] * 4)
        expect_lines(restart(daemon), *["again"] * 4)


def test_run_tells_of_a_failure(daemon, client):
    with running(daemon, "run", "--", "sh", "-c", "exit 3"):
        expect_lines(client, "sh", "exit status 3")
    assert "cannot run no-such-program" in lcdmux(daemon, "run", "no-such-program", status=1).stderr


def test_run_takes_its_command_with_it(daemon, home):
    with running(daemon, "run", "sleep 600 & echo $! >&2; wait") as process:
        pid = int(process.stderr.readline())
        process.terminate()
        assert process.wait(PATIENCE) == 0 and wait_for(lambda: has_ended(pid))


def test_monitor_shows_this_machine(daemon, client):
    with running(daemon, "monitor", "--interface", "lo", "--every", "50ms") as process:
        assert wait_for(lambda: {"cpu", "memory", "disk", "network"} <= set(screens(client)))
        process.terminate()
        assert process.wait(PATIENCE) == 0
    assert "no disk reading from /none" in lcdmux(daemon, "monitor", "--disk", "/none", status=1).stderr


def test_monitor_fits_the_display_that_comes_back(daemon, client):
    with running(daemon, "monitor", "--every", "1h", "memory"):
        assert wait_for(lambda: re.fullmatch(r"\S+ of \S+", client.lines()[2]))
        client = restart(daemon, display={"size": "16x2"})
        assert wait_for(lambda: re.fullmatch(r"Memory[ \d]{9}%", client.lines()[0]))


@pytest.mark.parametrize("args", [["tail"], ["run", "date"]])
def test_a_refused_screen_ends_the_command(daemon, args):
    with running(daemon, "--name", "", *args) as process:
        process.stdin.write(b"x\n" if args == ["tail"] else b"")
        assert process.wait(PATIENCE) == 1 and b"a name takes" in process.stderr.read()


def test_a_daemon_that_hangs_holds_up_neither_the_command_nor_its_end(daemon, client):
    with running(daemon, "run", "--timeout", "off", "--every", "50ms", "echo x; echo ran >&2") as process:
        expect_lines(client, "x")
        daemon.process.send_signal(signal.SIGSTOP)
        try:
            assert [process.stderr.readline() for _ in range(10)] == [b"ran\n"] * 10
            process.terminate()
            assert process.wait(PATIENCE) == 0
        finally:
            daemon.process.send_signal(signal.SIGCONT)


def test_monitor_shows_each_disk(daemon, client):
    with running(daemon, "monitor", "--disk", "/", "--disk", "/dev", "--duration", "0", "disk"):
        assert wait_for(lambda: client.names() == ["disk", "disk2"]) and client.lines()[0].startswith("Disk / ")
        client.press("Right")
        assert client.lines()[0].startswith("Disk /dev ")


@pytest.mark.parametrize("every", ["1ms", "1h"])
@pytest.mark.parametrize("args, narrow, wide", [
    (["monitor", "memory"], r"Memory[ \d]{9}%\n.*", r"Memory[ \d]{13}%\n.*\n\S+ of \S+\n.*"),
    (["run", "seq 4"], "1\n2", "1\n2\n3\n4"), (["tail"], "x{16}\nxx", "a\nb\nc\nx{18}"),
])
def test_each_command_fits_itself_to_every_reload(daemon, client, every, args, narrow, wide):
    """At 1ms, requests cross the resizes."""
    with running(daemon, *([] if args == ["tail"] else ["--every", every]), *args) as process:
        process.stdin.write(b"a\nb\nc\n" + b"x" * 18)
        for size, picture in [("20x4", wide), ("16x2", narrow)] * 2:
            assert daemon.reload(display={"size": size})
            assert wait_for(lambda: re.fullmatch(picture, "\n".join(client.lines()))), client.lines()
        process.terminate()
        assert process.wait(PATIENCE) == 0 and process.stderr.read() == b""
