"""notify, clear and alerts, and previews of the glass."""

import json
import re
import signal
import socket

from command_line import expect_lines, lcdmux, restart, running, screens
from harness import PATIENCE, wait_for


def test_notifications_queue_with_their_options(daemon, client):
    lcdmux(daemon, "notify", "--duration", "1h", "Backup", "of", "/srv/photos is done")
    assert " ".join(client.lines()).split() == ["Backup", "of", "/srv/photos", "is", "done"]
    for _ in range(2):
        lcdmux(daemon, "notify", "--ttl", "1h", "--repeat", "2", "later")
    lcdmux(daemon, "notify", "--name", "raid", "--title", "NAS", "--level", "Critical", "--icon", "bell", "--hold",
           input="Disk 2\r\nfailed\r\n".encode("utf-16"))
    assert client.lines()[:3] == ["🔔 NAS", "Disk 2", "failed"]
    listed = lcdmux(daemon, "list").stdout
    assert re.search(r"^\* raid .* critical notification$", listed, re.M)
    assert re.search(r" 3\d{3}s  unread info notification \(x2\)$", listed, re.M)


def test_notify_refuses_what_it_cannot_show(daemon, client):
    assert "nothing was sent" in lcdmux(daemon, "notify", status=1).stderr
    assert '"bell"' in lcdmux(daemon, "notify", "--icon", "bel", "x", status=1).stderr
    assert "whole number" in lcdmux(None, "notify", "--repeat", "1.5", "x", status=2).stderr
    assert "info, warning or critical" in lcdmux(None, "notify", "--level", "loud", "x", status=2).stderr
    assert not client.names()


def test_clear_leaves_running_programs_their_screens(daemon, client):
    client.do("screen", name="running", lines=["x"])
    lcdmux(daemon, "show", "x")
    lcdmux(daemon, "notify", "x")
    assert lcdmux(daemon, "clear").stdout == "" and client.names() == ["running"]


def test_list_tells_of_a_held_rotation_and_key_of_one_that_nobody_takes(daemon, client):
    lcdmux(daemon, "show", "x")
    assert lcdmux(daemon, "key", "Enter", "Down").stderr == "" and "held here" in lcdmux(daemon, "list").stdout
    assert 'nobody takes the key "Rigth"; did you mean "Right"?' in lcdmux(daemon, "key", "Rigth").stderr
    client.do("subscribe", events=[], keys=["F1"])
    assert lcdmux(daemon, "key", "F1").stderr == ""


def test_an_alert_asks_to_be_shown_whole_unless_the_daemon_is_too_old(home):
    refusal = {"ok": False, "error": {"code": "unknown_member", "path": "show_whole", "message": "unknown"}}
    with socket.socket(socket.AF_UNIX) as server:
        server.bind(str(home / "sock"))
        server.listen()
        server.settimeout(PATIENCE)
        for options, expected in ([], [True, None]), (["--ttl", "10s"], [None]):
            with running(None, "--connect", home / "sock", "alert", *options, "x") as process:
                heard = []
                with server.accept()[0] as peer, peer.makefile() as lines:
                    for request in map(json.loads, lines):
                        heard.append(request)
                        reply = refusal if "show_whole" in request else {"ok": True, "cols": 16, "rows": 2}
                        peer.sendall(json.dumps(reply).encode() + b"\n")
                assert process.wait(PATIENCE) == 0
                assert [(each.get("show_whole"), each["ttl"]) for each in heard[1:]] == [(w, 10) for w in expected]


def test_what_was_removed_while_send_was_away_is_not_put_back(daemon, client):
    with running(daemon, "send", "--keep") as process:
        process.stdin.write(b'{"cmd":"screen","name":"gone"} {"cmd":"screen","name":"mine","keep":false}')
        assert wait_for(lambda: len(screens(client)) == 2) and all(process.stdout.readline() for _ in range(2))
        process.send_signal(signal.SIGSTOP)
        client = restart(daemon)
        lcdmux(daemon, "clear")
        process.send_signal(signal.SIGCONT)
        process.stdin.write(b'{"cmd":"screen","name":"last"}')
        assert wait_for(lambda: "last" in client.names()) and set(client.names()) == {"mine", "last"}


def test_previews_show_the_glass(daemon, client, home):
    def picture():
        lcdmux(daemon, "snapshot", "--png", home / "out.png")
        return (home / "out.png").read_bytes()

    wanted = ["Двері відчинено", "Щука жує ґудзик"]
    lcdmux(daemon, "show", *wanted)
    expect_lines(client, *wanted)
    glass = client.do("snapshot")["glass"]
    assert glass != client.do("snapshot")["lines"] == lcdmux(daemon, "snapshot").stdout.splitlines()
    assert lcdmux(daemon, "snapshot", "--glass").stdout.splitlines() == glass
    assert lcdmux(daemon, "watch", "--frames", "1").stdout.splitlines()[1:5] == [f"│{row}│" for row in glass]
    before = picture()
    lcdmux(daemon, "show", *glass)
    assert client.do("snapshot")["glass"] == glass and picture() == before
