"""The commands that return at once."""

import json
import os
import re
import socket
import struct
import subprocess

import pytest

from command_line import environment, lcdmux, screens
from harness import LCDMUX, PATIENCE, SOURCE

COMMANDS = ("notify show alert ticker bar tail run monitor pages send remove clear list info stats key "
            "backlight snapshot watch").split()


def test_show_keeps_and_replaces_a_screen(daemon, client):
    lcdmux(daemon, "show", "old")
    assert lcdmux(daemon, "show", "Hello", "", "51°C").stdout == ""
    assert client.lines() == ["Hello", "", "51°C", ""]
    assert [(name, screen["keep"]) for name, screen in screens(client).items()] == [("show", True)]


def test_options_may_follow_text_that_starts_with_a_dash(daemon, client):
    lcdmux(daemon, "show", "-5", "--- x ---", "--name=n", "--ttl", "1h", "--priority", "Foreground",
           "--", "--json")
    assert client.lines() == ["-5", "--- x ---", "--json", ""]
    screen = screens(client)["n"]
    assert screen["priority"] == "foreground" and 3500 < screen["ttl"] <= 3600


@pytest.mark.parametrize("saved", [
    "café\n5° ok\n".encode("utf-8-sig"), "café\r\n5° ok\r\n\r\n".encode("utf-16"),
    "café\r5° ok".encode("cp1252"), "café\n5° ok\n".encode("utf-16-be"),
    "\x1b[1;32mcafé\x1b[0m  \n10%\r5° ok\n".encode(),
])
def test_show_reads_text_as_people_save_it(daemon, client, saved):
    lcdmux(daemon, "show", input=saved)
    assert client.lines() == ["café", "5° ok", "", ""]


def test_show_warns_of_surplus_lines_and_refuses_what_is_not_text(daemon, client):
    assert "last 2 of 6" in lcdmux(daemon, "show", input="1\n\n2\n3\n4\n5\n6\n").stderr
    assert "not text" in lcdmux(daemon, "show", input=b"\x7fELF\0\0\0\0\0", status=1).stderr
    lcdmux(daemon, "show", "x" * 70000, status=1)
    assert client.lines() == ["1", "2", "3", "4"]
    assert "is empty" in lcdmux(daemon, "show").stderr and client.lines() == [""] * 4


@pytest.mark.parametrize("command", ["show", "ticker", "tail", "send"])
def test_a_guess_at_the_code_page_is_told_once(daemon, command):
    text = '{"cmd":"screen","name":"a","lines":["Привет"]}\n' * 2
    assert lcdmux(daemon, command, input=text.encode("cp1251")).stderr.count("Windows-1252") == 1
    assert lcdmux(daemon, command, input=text).stderr == ""


def test_show_tells_where_it_stopped_reading(daemon):
    assert "only the first MiB" in lcdmux(daemon, "show", input=("x" * 99 + "\n") * 11000).stderr


@pytest.mark.parametrize("command", ["info", "watch"])
def test_a_closed_standard_output_is_a_failure(daemon, command):
    done = subprocess.run(["sh", "-c", 'exec "$0" "$1" >&-', LCDMUX, command], env=environment(daemon),
                          capture_output=True, timeout=PATIENCE)
    assert done.returncode == 1 and b"cannot write to standard output" in done.stderr


def test_an_alert_interrupts_and_will_expire(daemon, client):
    lcdmux(daemon, "show", "calm")
    lcdmux(daemon, "alert", "Doorbell")
    assert client.lines()[0] == "Doorbell"
    assert screens(client)["alert"]["priority"] == "alert" and screens(client)["alert"]["ttl"] <= 10
    lcdmux(daemon, "alert", "--ttl", "off", "Fire")
    assert screens(client)["alert"]["ttl"] is None


def test_ticker_joins_its_lines(daemon, client):
    lcdmux(daemon, "ticker", "--speed", "0.1", input="Rain from\n\nnoon, clearing later\n")
    assert client.lines()[0] == "Rain from noon, clea"


@pytest.mark.parametrize("args, top, dots", [
    (["Disk", "42"], "Disk             42%", 42),
    (["Disk", " 7%"], "Disk              7%", 7),
    (["Cold", "-15", "--min", "-20", "--max", "0"], "Cold             -15", 25),
    (["Third", "33.33333"], "Third          33.3%", 33),
    (["Over", "250"], "Over            250%", 100),
])
def test_bar_is_exact_to_the_dot(daemon, client, args, top, dots):
    lcdmux(daemon, "bar", *args)
    snapshot = client.do("snapshot", dots=True)
    assert snapshot["lines"][0] == top
    assert sum(bin(cell[3]).count("1") for cell in snapshot["dots"][1]) == dots


def test_bar_fits_one_row(start):
    daemon = start(display={"size": "16x1"})
    lcdmux(daemon, "bar", "Vol", "100")
    assert daemon.client().lines() == ["Vol ███████ 100%"]


def test_remove_carries_on_after_a_missing_screen(daemon, client):
    lcdmux(daemon, "show", "x")
    assert "absent" in lcdmux(daemon, "remove", "absent", "show", status=1).stderr
    assert not screens(client)
    reply = json.loads(lcdmux(daemon, "remove", "--json", "show", status=1).stdout)
    assert reply["error"]["code"] == "not_found"


def test_reports_come_as_text_or_json(daemon):
    lcdmux(daemon, "show", "--ttl", "1d", "Hello")
    assert re.search(r"^\* show +\S+ +info +yes +86\d\d\ds$", lcdmux(daemon, "list").stdout, re.M)
    assert re.search(r"^cols +20\nrows +4$", lcdmux(daemon, "info").stdout, re.M)
    assert json.loads(lcdmux(daemon, "--json", "info").stdout)["cols"] == 20
    counters = dict(line.split() for line in lcdmux(daemon, "stats").stdout.splitlines())
    assert {"ok", *counters} == set(json.loads(lcdmux(daemon, "stats", "--json").stdout))
    assert lcdmux(daemon, "snapshot").stdout == "Hello".ljust(20) + "\n" + (" " * 20 + "\n") * 3


def test_others_text_cannot_steer_the_terminal(daemon, client):
    name = "a\u202e[2J"
    client.do("screen", name=name, lines=["\x1b[2J\x9b"])
    for args in ["list"], ["list", "--json"], ["snapshot"], ["watch", "--frames", "1"]:
        assert not re.search("[\x1b\x9b\u202e]", lcdmux(daemon, *args).stdout)
    assert json.loads(lcdmux(daemon, "list", "--json").stdout)["screens"][0]["name"] == name


def test_keys_and_backlight(daemon, client):
    client.do("screen", name="mine", lines=["x"])
    client.do("subscribe", events=["key"])
    lcdmux(daemon, "key", "up", "F1")
    assert [client.event()["key"], client.event()["key"]] == ["Up", "F1"]
    lcdmux(daemon, "backlight", "off")
    assert client.do("snapshot")["backlight"] is False


def test_png_follows_the_display(daemon, home):
    def picture(text):
        lcdmux(daemon, "show", text)
        lcdmux(daemon, "snapshot", "--png", home / "out.png")
        return (home / "out.png").read_bytes()

    first = picture("one")
    assert first[:8] == b"\x89PNG\r\n\x1a\n" and struct.unpack(">II", first[16:24]) == (988, 428)
    assert picture("two") != first and picture("one") == first
    assert "No such file" in lcdmux(daemon, "snapshot", "--png", home / "no/out.png", status=1).stderr


@pytest.mark.parametrize("args, hint", [
    ([], "a command is needed"), (["shwo"], '"show"'), (["show", "--tll", "1"], "--ttl?"),
    (["show", "--ttl"], "needs its TIME"), (["show", "--ttl", "soon", "x"], "not a time"),
    (["show", "--priority", "top", "x"], "foreground"), (["list", "--ttl", "1"], "does not take"),
    (["bar", "x"], "LABEL VALUE"), (["bar", "x", "1,500"], "not a number"), (["bar", "x", "nan"], "not a"),
    (["bar", "--min", "100", "x", "1"], "below --max"), (["backlight", "dim"], "on, off or auto"),
    (["info", "x"], "no use for"), (["run", "--every", "0", "date"], "1ms"), (["monitor", "gpu"], "cpu"),
    (["watch", "--frames", "0"], "1 or more"),
])
def test_wrong_usage_is_found_before_connecting(args, hint):
    assert hint in lcdmux(None, *args, status=2).stderr


@pytest.mark.parametrize("args", [["reboot"], ["show", "--font", "red"]])
def test_no_name_is_suggested_for_another_word(args):
    assert "did you mean" not in lcdmux(None, *args, status=2).stderr


@pytest.mark.once
def test_help_and_manual_cover_every_command_and_option():
    manual = (SOURCE / "man/lcdmux.1").read_text().replace("\\-", "-")
    overview = lcdmux(None, "--help").stdout
    for command in COMMANDS:
        text = lcdmux(None, command, "--help").stdout
        assert f"\n  {command} " in overview and f"lcdmux {command}" in text.split("Examples:")[1]
        assert re.search(rf"^\.BR? (\w+ \", \" )?{command}\b", manual, re.M)
        assert all(option in manual for option in re.findall(r"^  (--[a-z-]+)", text, re.M))
        assert max(map(len, text.splitlines())) <= 80
    assert re.fullmatch(r"lcdmux [\d.]+\n", lcdmux(None, "--version").stdout)


@pytest.mark.once
@pytest.mark.parametrize("typed, offered", [
    ("sh", "show"), ("--json sna", "snapshot"), ("bar --m", "--min --max"), ("backlight o", "on off"),
    ("show --priority f", "foreground"), ("remove we", "weather"),
])
def test_completion(daemon, typed, offered):
    lcdmux(daemon, "show", "--name", "weather", "x")
    script = '. "$0"; COMP_WORDS=("$@"); COMP_CWORD=$(($# - 1)); _lcdmux; echo "${COMPREPLY[@]}"'
    command = ["bash", "-c", script, SOURCE / "client/completion/lcdmux", LCDMUX, *typed.split()]
    assert subprocess.check_output(command, env=environment(daemon), text=True).strip() == offered


def test_it_finds_the_users_daemon(start, home):
    (home / "lcdmux").mkdir()
    start(listen={"unix": home / "lcdmux/lcdmux.sock"})
    assert "cols" in lcdmux(None, "info", LCDMUX_ADDRESS="", XDG_RUNTIME_DIR=home).stdout


def test_it_says_where_it_looked_and_what_to_do(home):
    message = lcdmux(None, "--connect", home / "none", "info", status=1).stderr
    assert f"{home}/none (No such file or directory). Start lcdmuxd" in message
    assert "needs its port" in lcdmux(None, "--connect", "localhost", "info", status=1).stderr
    assert "tls://HOST:PORT" in lcdmux(None, "--connect", "http://localhost:1", "info", status=1).stderr


def test_it_names_both_default_sockets_even_under_cron(home):
    usual, system = f"/run/user/{os.geteuid()}", "/run/lcdmux/lcdmux.sock"
    if os.path.exists(system) or os.path.exists(f"{usual}/lcdmux"):
        pytest.skip("this machine has a daemon of its own")
    for given, tried in (home, home), ("", usual):
        message = lcdmux(None, "info", status=1, LCDMUX_ADDRESS="", XDG_RUNTIME_DIR=given).stderr
        assert re.search(rf"{tried}/lcdmux/lcdmux.sock \(.+\) or {system} \(", message)


@pytest.mark.parametrize("command", ["info", "watch", "tail", "monitor"])
def test_a_silent_daemon_times_out(home, command):
    with socket.socket(socket.AF_UNIX) as silent:
        silent.bind(str(home / "sock"))
        silent.listen()
        done = lcdmux(None, "--connect", home / "sock", "--timeout", "50ms", command, status=1)
    assert "did not answer within 50 ms" in done.stderr
