"""lcdmux send, from files, pipes and an MQTT broker."""

import json
import re
import shutil
import socket
import subprocess

import pytest

from command_line import expect_lines, lcdmux, restart, running, screens
from harness import LCDMUX, PATIENCE, SOURCE, connect, free_port, read_to_end, wait_for


def screen(name, text, **members):
    return {"cmd": "screen", "name": name, "lines": [text], **members}


def ask(process, request):
    process.stdin.write(json.dumps(request, indent=2).encode())
    return json.loads(process.stdout.readline())


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "cp1252"])
def test_a_file_as_people_save_it(daemon, client, home, encoding):
    text = "\n" + json.dumps(screen("a", "café 5°"), indent=2, ensure_ascii=False) + "\n\n"
    (home / "a.json").write_bytes(text.replace("\n", "\r\n").encode(encoding))
    assert lcdmux(daemon, "send", "--keep", home / "a.json").stdout == '{"ok":true}\n'
    assert client.lines()[0] == "café 5°"


def test_it_carries_on_and_names_each_place(daemon, client):
    done = lcdmux(daemon, "send", status=1, input="\n".join([
        '{"cmd":"screen" "name":"a"}', json.dumps(screen("b", "x", priority="top")),
        '{"cmd":"screen","lines":[', json.dumps(screen("c", "good", keep=True))]))
    replies = [json.loads(line) for line in done.stdout.splitlines()]
    assert [reply["ok"] or reply["error"]["code"] for reply in replies] == [
        "bad_json", "bad_value", "bad_json", True]
    assert re.findall(r"standard input:([\d:]+) ", done.stderr) == ["1:22:", "2:", "3:1:"]
    assert client.lines()[0] == "good"


def test_a_file_that_is_empty_or_cannot_be_read(daemon, home):
    assert "holds no request" in lcdmux(daemon, "send", input="\n").stderr
    assert "none.json: No such file" in lcdmux(daemon, "send", home / "none.json", status=1).stderr
    assert "Is a directory" in lcdmux(daemon, "send", home, status=1).stderr


def test_a_pipe_is_served_as_it_comes_and_again_after_a_restart(daemon, client):
    with running(daemon, "send") as process:
        for request in [{"cmd": "subscribe", "events": ["key"]}, screen("gone", "x"),
                        screen("lost", "x", keep=True, priority="hidden"),
                        {"cmd": "screen", "name": "a", "widgets": [{"type": "text", "id": "t", "text": "1"}]},
                        {"cmd": "set", "name": "a", "widgets": {"t": {"text": "2"}}},
                        {"cmd": "remove", "name": "gone"}]:
            assert ask(process, request) == {"ok": True}
        assert client.lines()[0] == "2"
        client = restart(daemon, display={"state": daemon.home / "another.json"})
        expect_lines(client, "2")
        assert set(screens(client)) == {"a", "lost"}
        client.do("key", key="F1")
        assert json.loads(process.stdout.readline())["key"] == "F1"

        daemon.stop()
        process.stdin.write(json.dumps(screen("a", "meanwhile")).encode())
        expect_lines(daemon.start().client(), "meanwhile")
        process.stdin.close()
        assert process.wait(PATIENCE) == 0


def test_it_gives_up_when_both_daemon_and_writer_are_gone(daemon):
    with running(daemon, "send", "--timeout", "1s") as process:
        ask(process, {"cmd": "info"})
        daemon.stop()
        _, errors = process.communicate(b'\n{"cmd":"info"}', PATIENCE)
    assert process.returncode == 1 and b"standard input:4: not sent" in errors


def test_a_request_whose_reply_is_lost_is_repeated_unless_it_is_a_key(home):
    (home / "requests").write_text('{"cmd":"key","key":"Up"} {"cmd":"sync"}')
    heard = []
    with socket.socket(socket.AF_UNIX) as server:
        server.bind(str(home / "sock"))
        server.listen()
        server.settimeout(PATIENCE)
        with running(None, "--connect", home / "sock", "send", home / "requests") as process:
            for answers in 0, 1, 2:
                with server.accept()[0] as peer, peer.makefile() as lines:
                    for count, line in enumerate(lines):
                        heard.append(json.loads(line)["cmd"])
                        if count == answers:
                            break
                        peer.sendall(b'{"ok":true}\n')
            assert process.wait(PATIENCE) == 1 and b"may not have been pressed" in process.stderr.read()
    assert heard == ["key", "list", "sync", "list", "sync"]


def test_a_notification_whose_reply_is_lost_is_not_repeated(home):
    (home / "requests").write_text('{"cmd":"notify","text":"once"}')
    with socket.socket(socket.AF_UNIX) as server:
        server.bind(str(home / "sock"))
        server.listen()
        server.settimeout(PATIENCE)
        with running(None, "--connect", home / "sock", "send", home / "requests") as process:
            with server.accept()[0] as peer:
                assert b"once" in peer.recv(1000)
            with server.accept()[0] as peer:
                peer.sendall(b'{"ok":true}\n')
                assert b"once" not in read_to_end(peer)
            assert process.wait(PATIENCE) == 1 and b"may not have been queued" in process.stderr.read()


@pytest.mark.parametrize("keep", [False, True])
@pytest.mark.parametrize("keys", [None, ["F1"]])
def test_a_dismissed_screen_stays_away_and_a_lost_one_comes_back(daemon, client, keep, keys):
    with running(daemon, "send") as process:
        for request in [screen("lost", "x", keep=keep),
                        *[{"cmd": "subscribe", "events": [], "keys": keys}] * bool(keys),
                        screen("again", "again", keep=keep, priority="alert")]:
            assert ask(process, request) == {"ok": True}
        expect_lines(client, "again")
        client.press("Escape")
        assert ask(process, screen("fire", "Fire", keep=keep, priority="alert")) == {"ok": True}
        expect_lines(client, "Fire")
        client.press("Escape")
        assert ask(process, screen("again", "x", keep=keep)) == {"ok": True}
        client = restart(daemon, display={"state": daemon.home / "another.json"})
        assert wait_for(client.names) and ask(process, {"cmd": "sync"}) == {"ok": True}
        assert set(client.names()) == {"lost", "again"}
        assert process.communicate(timeout=PATIENCE)[0] == b""


def test_a_screen_is_put_back_cropped_to_a_smaller_display(daemon, client):
    with running(daemon, "send") as process:
        assert ask(process, {"cmd": "screen", "name": "a", "lines": ["one", "", "three"], "cursor": {"row": 3},
                             "widgets": [{"type": "bar", "id": "b", "row": 1, "width": 20, "height": 2},
                                         {"type": "text", "id": "t", "row": 3, "text": "four"}]})["ok"]
        client = restart(daemon, display={"size": "16x2"})
        expect_lines(client, "one", "")
        assert ask(process, {"cmd": "set", "name": "a", "widgets": {"b": {"value": 100}, "t": {"text": "4"}}})["ok"]
        expect_lines(client, "one", "█" * 16)
        assert daemon.reload(display={"size": "20x4"})
        expect_lines(client, "one", "█" * 20, "█" * 20, "4")
        process.stdin.close()
        assert process.wait(PATIENCE) == 0


DOT, BOX = [0, 0, 4, 0, 0, 0, 0, 0], [31] * 8


@pytest.mark.parametrize("sets", [
    [{"widgets": {"t": {"text": "2", "align": None}}}, {"widgets": {"in": {"text": "deep"}}}],
    [{"widgets": [{"type": "text", "id": "n", "text": "new"}]}, {"widgets": {"n": {"col": 3}}}],
    [{"widgets": {"f": {"widgets": [{"type": "text", "id": "n", "text": "new"}]}}},
     {"widgets": {"n": {"text": "newer"}}}],
    [{"glyphs": {"a": DOT, "never": None}}, {"glyphs": {"b": BOX}},
     {"lines": ["", "", "", [{"glyph": "a"}, {"glyph": "b"}]]}],
    [{"lines": ["", "", "x"], "backlight": "off", "cursor": {"row": 1}}, {"lines": None, "widgets": None}],
])
def test_the_screen_put_back_is_what_the_daemon_made_of_each_set(daemon, client, sets):
    with running(daemon, "send") as process:
        assert ask(process, {"cmd": "screen", "name": "a", "widgets": [
            {"type": "text", "id": "t", "text": "1", "align": "right"},
            {"type": "frame", "id": "f", "row": 1, "widgets": [{"type": "text", "id": "in", "text": "x"}]}]})["ok"]
        for members in sets:
            assert ask(process, {"cmd": "set", "name": "a", **members}) == {"ok": True}
        before = client.do("snapshot", dots=True)
        client = restart(daemon)
        assert wait_for(lambda: screens(client)) and client.do("snapshot", dots=True) == before


@pytest.fixture
def broker(home):
    """The port of a mosquitto on loopback."""
    port = free_port()
    (home / "broker.conf").write_text(f"listener {port} 127.0.0.1\nallow_anonymous true\n")

    def listening():
        try:
            return connect(("127.0.0.1", port)).close() is None
        except OSError:
            return False

    program = shutil.which("mosquitto") or "/usr/sbin/mosquitto"
    with running(None, "-c", home / "broker.conf", program=program):
        assert wait_for(listening)
        yield port


@pytest.mark.once
def test_two_boards_follow_one_broker_through_the_example_unit(start, broker, home):
    unit = (SOURCE / "client/examples/mosquitto-sub.service").read_text().replace("\\\n", " ")
    script = re.search(r"^ExecStart=/bin/sh -c '(.*)'$", unit, re.M)[1].replace("$$", "$")
    (home / "mosquitto_sub").write_text(f"-p {broker}\n")

    def board(daemon, name):
        # The script's `kill 0` must reach only its own session.
        return running(daemon, "sh", "-c", f"exec 3<&0; {{ cat <&3; kill 0; }} & {script}", program="setsid",
                       BROKER="127.0.0.1", BOARD=name, XDG_CONFIG_HOME=home,
                       PATH=f"{LCDMUX.parent}:/usr/bin:/bin")

    def publish(topic, message, *options):
        subprocess.run(["mosquitto_pub", "-h", "127.0.0.1", "-p", str(broker), "-q", "1", *options,
                        "-t", f"lcdmux/{topic}", "-m", message], check=True)

    hall, shed = start(), start(display={"size": "16x2"})
    with board(hall, "hall"):
        publish("all/build", json.dumps(screen("build", "passing")), "-r")
        expect_lines(hall.client(), "passing")
        with board(shed, "shed"):
            expect_lines(shed.client(), "passing")
            publish("all/junk", '{"cmd":')
            publish("shed/frost", json.dumps(screen("frost", "Frost", priority="alert")), "-r")
            expect_lines(shed.client(), "Frost")
            expect_lines(restart(hall), "passing")
            publish("all/build", '{"cmd":"remove","name":"build"}')
            clients = hall.client(), shed.client()
            assert wait_for(lambda: [list(screens(each)) for each in clients] == [[], ["frost"]])
