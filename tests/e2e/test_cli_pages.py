"""lcdmux pages."""

import json
import os
import re
import socket
import subprocess
import time
from contextlib import contextmanager

import pytest

from command_line import expect_lines, has_ended, lcdmux, restart, running, screens
from harness import PATIENCE, SOURCE, loopback, wait_for
from test_cli_send import broker  # noqa: F401 (a fixture)


@pytest.fixture
def conf(home):
    (home / "etc").mkdir()
    return home / "etc/pages.conf"


@contextmanager
def pages(daemon, conf, text, **variables):
    """Runs it on this text, and checks that it ends cleanly. Then `log` holds what it printed."""
    conf.write_text(text)
    with running(daemon, "pages", conf, **variables) as process:
        yield process
        process.terminate()
        process.log = process.communicate(timeout=PATIENCE)[1].decode()
        assert process.returncode == 0, process.log


def once(daemon, conf, text, **variables):
    conf.write_text(text)
    return [line.rstrip() for line in lcdmux(daemon, "pages", "--once", conf, **variables).stdout.splitlines()]


def save(path, text):
    """As an editor does that writes a new file and renames it."""
    path.with_suffix(".new").write_text(text)
    path.with_suffix(".new").replace(path)


def runs(path):
    return len(path.read_text().splitlines()) if path.exists() else 0


ROWS = """[value v]\ncommand = echo 50.04\n[page p]
row1 = a{>}{v:6.1}\nrow2 = {icon heart}{bar v}{{x}}\nrow3 = {>}mid{>}\nrow4 = é{>}{disk /none}
"""
ROWS_DRAWN = ["a               50.0", "♥████████        {x}", "        mid", "é                 --"]


def test_the_display_and_once_lay_rows_out_alike(daemon, client, conf):
    assert once(daemon, conf, ROWS) == once(None, conf, ROWS) == ["p", *ROWS_DRAWN]
    with pages(daemon, conf, ROWS) as process:
        expect_lines(client, *ROWS_DRAWN)
    assert process.log == "lcdmux: value disk: no reading from /none\n"


@pytest.mark.parametrize("encoding, line_end", [("utf-8-sig", "\r\n"), ("utf-16", "\r\n"), ("cp1252", "\r")])
def test_the_file_reads_the_same_however_it_was_saved(conf, encoding, line_end):
    text = ROWS.replace("row", " ROW").replace("[value v", "[ Value V").replace("{icon heart", "{ICON Heart")
    conf.write_bytes(text.replace("\n", " " + line_end * 2).encode(encoding))
    assert lcdmux(None, "pages", "--once", conf).stdout.splitlines()[1:3] == ROWS_DRAWN[:2]


def test_built_in_values(conf):
    rows = once(None, conf, "[page p]\n" + "".join(f"row{n} = {{{value}}}\n" for n, value in enumerate(
        ["hostname", "ip lo", "time %Y", "cpu", "load", "uptime", "rx lo", "disk_free /", "wifi none"], 1)))
    assert rows[1:4] == [socket.gethostname().split(".")[0], "127.0.0.1", time.strftime("%Y")]
    assert re.fullmatch(r"\d+ \d+\.\d\d (\d+[dh] )?\d+[hm] [\d.]+[BKMG] [\d.]+[BKMGTP] --", " ".join(rows[4:]))


def test_check_names_the_line_and_runs_nothing(conf, home):
    conf.write_text(f"[value v]\ncommand = touch {home}/ran\n[page p]\nwhen = v\nrow1 = {{v}}\n")
    assert lcdmux(None, "pages", "--check", conf).stderr == "" and not (home / "ran").exists()
    conf.write_text("[page p]\n\nrow1 = {cpus}\n")
    assert f"{conf}:3: row1: " in lcdmux(None, "pages", "--check", conf, status=1).stderr
    assert "No such file" in lcdmux(None, "pages", home / "none", status=1).stderr


@pytest.mark.parametrize("size, turns", [("20x4", ["system"]), ("16x2", ["system", "system/2"])])
def test_the_installed_page_fits(start, conf, size, turns):
    daemon = start(display={"size": size})
    text = (SOURCE / "conf/pages.conf").read_text()
    with pages(daemon, conf, text):
        client = daemon.client()
        assert wait_for(lambda: client.names() == turns) and screens(client)["system"]["priority"] == "background"
    widest = dict(hostname="raspberrypi", temperature="48", ip="192.168.178.100", cpu="100", memory="99", disk="99")
    text = text.replace("disk /", "disk") + "".join(f"[value {n}]\ncommand = echo {v}\n" for n, v in widest.items())
    assert max(map(len, once(daemon, conf, text))) == int(size[:2])
    assert "full" in once(daemon, conf, re.sub(r"^#(?=\S)", "", text, flags=re.M))


def test_saving_updates_the_display_and_a_bad_save_does_not(daemon, client, conf, home):
    value = f"[value v]\ncommand = echo x >>{home}/runs; echo 7\nevery = 1h\n"
    with pages(daemon, conf, value + "[page a]\nrow1 = one {v}\n[page b]\nrow1 = b") as process:
        expect_lines(client, "one 7")
        conf.write_text(value + "[page a]\nrow1 = two {v}\n")
        expect_lines(client, "two 7")
        save(conf, value + "[page a]\nrow1 = {three\n")
        assert any(b"pages.conf:5: row1: " in line for line in process.stderr)
        conf.unlink()
        assert b"No such file" in process.stderr.readline() and client.lines()[0] == "two 7"
        (home / "target").write_text(value + "[page first]\nrow1 = four {v}\n[page a]\nrow1 = a")
        conf.symlink_to(home / "target")
        assert wait_for(lambda: client.names() == ["first", "a"])
        save(home / "target", value + "[page z]\nrow1 = five {v}\n")
        expect_lines(client, "five 7")
    assert runs(home / "runs") == 1


def test_it_waits_for_the_daemon_and_outlives_restarts_and_resizes(daemon, conf):
    daemon.stop()
    with pages(daemon, conf, "[page p]\nduration = 0\nrow1 = a{>}b\nrow2 = 2\nrow3 = c{>}d\n") as process:
        assert b"waiting for the daemon" in process.stderr.readline()
        client = daemon.start().client()
        expect_lines(client, "a" + "b".rjust(19), "2", "c" + "d".rjust(19))
        assert daemon.reload(display={"size": "16x2"})
        expect_lines(client, "a" + "b".rjust(15), "2")
        assert wait_for(lambda: client.names() == ["p", "p/2"])
        client.press("Right")
        expect_lines(client, "c" + "d".rjust(15), "")
        client = restart(daemon, display={"size": "40x4"})
        expect_lines(client, "a" + "b".rjust(39))
        assert client.names() == ["p"]


@pytest.mark.parametrize("command, cause", [
    ("trap '' TERM; sleep 600 & echo $! >>PIDS; wait", "timed out after 2s"),
    ("sleep 600 & echo $! >>PIDS; echo 5; echo one >&2; echo no $$ route >&2; exit 7", r"exit status 7: no \d+ route"),
    ("sleep 600 & echo $! >>PIDS; yes", "stopped after more than 1 MiB of output|timed out after 2s"),
    ("echo $$ >>PIDS; yes >&2", "timed out after 2s"),
])
def test_a_bad_command_spoils_only_its_own_value(daemon, client, conf, home, command, cause):
    pids = home / "pids"
    with pages(daemon, conf, f"""[value bad]\ncommand = {command.replace("PIDS", str(pids))}\nevery = 50ms\ntimeout = 2s
            [value good]\ncommand = echo fine\n[page p]\nrow1 = {{bad}} {{good}}""") as process:
        expect_lines(client, "-- fine")
        assert wait_for(lambda: runs(pids) >= 3) and client.lines()[0] == "-- fine"
    assert re.fullmatch(f"lcdmux: value bad: ({cause})\n", process.log)
    assert all(wait_for(lambda: has_ended(pid)) for pid in pids.read_text().split())


def test_a_value_is_only_ever_text(daemon, client, conf, home):
    (home / "text").write_text("\x1b[2J{cpu} $(id) %s }\nmore")
    with pages(daemon, conf, f"[value v]\nfile = {home}/text\n[page p]\nrow1 = {{v}}"):
        expect_lines(client, "{cpu} $(id) %s }", "")


def test_only_the_shown_page_and_the_next_are_sampled(daemon, client, conf, home):
    text = "".join(f"[value {n}]\ncommand = echo >>{home}/{n}\nevery = 20ms\n" for n in "abcw")
    text += "".join(f"[page {n}]\nduration = 0\nrow1 = {n}{{{n}}}\n" for n in "abc") + "[page w]\nwhen = w\nrow1 = {c}"

    def sampled():
        """The values that run while the one behind the `when` runs five times."""
        for _ in range(2):  # the first round lets running commands end
            before = {name: runs(home / name) for name in "abcw"}
            assert wait_for(lambda: runs(home / "w") >= before["w"] + 5)
        return "".join(name for name in "abc" if runs(home / name) > before[name])

    with pages(daemon, conf, text):
        expect_lines(client, "a")
        assert sampled() == "ab" and not runs(home / "c")
        client.press("Left")
        assert sampled() == "ac"
        client.do("screen", name="cover", priority="foreground", lines=["x"])
        assert sampled() == ""


def test_a_still_page_sends_nothing(daemon, client, conf, home):
    with pages(daemon, conf, f"[value v]\ncommand = echo >>{home}/runs; echo 1\nevery = 10ms\n[page p]\nrow1 = {{v}}"):
        expect_lines(client, "1")
        requests, count = client.do("stats")["requests"], runs(home / "runs")
        assert wait_for(lambda: runs(home / "runs") > count + 20)
        assert client.do("stats")["requests"] - requests < 10


def test_when_follows_a_stream_and_a_dismissed_alert_waits_for_the_next_time(daemon, client, conf, home):
    os.mkfifo(home / "fifo")
    with pages(daemon, conf, f"""[value t]\nfile = {home}/fifo\nfollow = yes\n[page calm]\nrow1 = calm {{t}}
            [page hot]\nwhen = t > 30\npriority = alert\ncolor = red\nrow1 = hot {{t}}"""):
        for sent, shown, key in [("20", "calm 20", "F1"), ("1\n35", "hot 35", "Escape"), ("36", "calm 36", "F1"),
                                 ("20", "calm 20", "F1"), ("37", "hot 37", "F1")]:
            (home / "fifo").write_text(sent + "\n")
            expect_lines(client, shown)
            client.press(key)


def test_a_spark_shows_each_line_and_big_digits_take_their_rows(start, conf):
    daemon = start(display={"size": "16x2"})
    client = daemon.client()
    with pages(daemon, conf, """[value v]\ncommand = seq 100 | tail -n +93; exec sleep 600\nfollow = yes
            min = 92\nmax = 100\n[page p]\nduration = 0\nrow1 = {spark v}\nrow2 = {big v}%\nrow3 = after"""):
        expect_lines(client, "▁▂▃▄▅▆▇█", "")
        client.press("Right")
        assert wait_for(lambda: client.lines()[0][9:] == "%") and len(client.lines()[1]) == 9
        client.press("Right")
        expect_lines(client, "after")


def recipe(title):
    return re.search(rf"### {title}\n.*?```ini\n(.*?)```", (SOURCE / "docs/pages.md").read_text(), re.S)[1]


@pytest.mark.once
def test_the_recipe_for_two_disks(conf):
    rows = once(None, conf, recipe("Two disks").replace("/srv", "/dev").replace("> 90", ">= 0"))
    assert re.fullmatch(r"disks\nSys  .{10} .{4}\nData .{10} .{4}\nfull\n⚠ /dev \d+% full\n\S+ left", "\n".join(rows))


@pytest.mark.once
def test_the_recipe_for_a_web_api(start, conf):
    setting, _ = loopback()
    start(listen=dict(http=setting))
    text = recipe("A web API").replace("https://weather.example", f"http://{setting}")
    good = text.replace("now.json", "v1/info").replace("current.temperature", "limits.nesting")
    assert once(None, conf, good, no_proxy="*")[1] == "T Outside      8.0°C"
    conf.write_text(text)
    done = lcdmux(None, "pages", "--once", conf, no_proxy="*")
    assert "--°C" in done.stdout and re.fullmatch(r"lcdmux: value outside: exit status 22: curl: .*404\n", done.stderr)


@pytest.mark.once
def test_the_recipe_for_an_mqtt_topic(daemon, client, conf, broker):  # noqa: F811
    where = ["-h", "127.0.0.1", "-p", str(broker)]
    with pages(daemon, conf, recipe("An MQTT topic").replace("-h broker", " ".join(where))):
        for watts, rows in (2500, ["Solar        2.50 kW", "█" * 10]), (1250, ["Solar        1.25 kW", "█" * 5]):
            subprocess.run(["mosquitto_pub", *where, "-r", "-t", "home/solar", "-m", json.dumps({"watts": watts})],
                           check=True)
            expect_lines(client, *rows)


@pytest.mark.once
def test_the_recipe_for_now_playing_with_a_stand_in_for_mpc(conf, home):
    (home / "mpc").write_text('#!/bin/sh\ncase $2 in *title*) printf %s "$TITLE" ;; *) echo Bach ;; esac\n')
    (home / "mpc").chmod(0o755)
    path = f"{home}:{os.environ['PATH']}"
    assert once(None, conf, recipe("Now playing"), PATH=path, TITLE="Air") == ["music", "♪ Air", "Bach"]
    assert once(None, conf, recipe("Now playing"), PATH=path, TITLE="") == []
