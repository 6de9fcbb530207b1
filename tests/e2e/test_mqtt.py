"""lcdmux-mqtt, between a real mosquitto and a real daemon."""

import json
import os
import re
import shlex
import subprocess

import pytest

from command_line import expect_lines, restart, screens
from harness import PATIENCE, SOURCE, free_port, make_certificate, wait_for
from mqtt import IS_BUILT, LCDMUX_MQTT, Board, Broker
from recipes import examples

pytestmark = pytest.mark.skipif(not IS_BUILT, reason="built without MQTT")


@pytest.fixture
def broker(home):
    broker = Broker(home).start()
    yield broker
    broker.stop()


@pytest.fixture
def run(daemon):
    """Starts lcdmux-mqtt, and checks that it ends cleanly."""
    boards = []
    yield lambda *args: boards.append(Board(daemon, *args)) or boards[-1]
    for each in boards:
        each.stop()


@pytest.fixture
def join(broker, run):
    def join_as(name="hall"):
        board = run("--broker", f"localhost:{broker.port}", "--board", name)
        assert broker.has(f"{name}/status", "online"), board.log()
        return board

    return join_as


def settle(broker, client):
    """Returns the screens, once the board has dealt with all that was published so far."""
    broker.publish("hall/screens/marker", '{"priority":"hidden"}')
    assert wait_for(lambda: "marker" in screens(client))
    broker.publish("hall/screens/marker", "")
    assert wait_for(lambda: "marker" not in screens(client))
    return screens(client)


def notifications(broker, client):
    return [screen["notification"]["count"] for screen in settle(broker, client).values() if "notification" in screen]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
def test_a_screen_is_text_or_members_however_it_was_saved(broker, client, join, encoding):
    join()
    broker.publish("hall/screens/a/b", "21°C\r\n%s%n\r\n".encode(encoding))
    expect_lines(client, "21°C", "%s%n", "")
    broker.publish("all/screens/a/b", '\r\n{"lines": ["né"], "priority": "foreground"}\r\n'.encode(encoding))
    expect_lines(client, "né", "")
    assert screens(client)["a/b"]["priority"] == "foreground"
    broker.publish("shed/screens/other", "not ours")
    broker.publish("all/screens/a/b", "")
    assert not settle(broker, client)


def test_whole_requests_are_taken_as_the_pipe_takes_them(broker, client, join):
    broker.publish("all/build", '{"cmd":"screen","name":"build","lines":["main"]}', retain=True)
    board = join()
    expect_lines(client, "main")
    broker.publish("hall/status", json.dumps([{"cmd": "set", "name": "build", "lines": ["passing"]}], indent=1))
    expect_lines(client, "passing")
    broker.publish("hall", '{"cmd":"remove","name":"build"}')
    broker.publish("all/build", "", retain=True)
    broker.publish("all/screens/never-there", "")
    assert not settle(broker, client) and "lcdmux/" not in board.log()


def test_a_bad_message_is_logged_with_its_topic_and_spoils_nothing(broker, client, join):
    board = join()
    broker.publish("hall/screens/good", "good")
    bad = [("screens/good", '{"lines":', "broken JSON"), ("screens/good", '{"line":[]}', 'did you mean "lines"'),
           ("screens/", "x", "name"), ("screens/big", "x" * 70000, "65536"), ("screens/huge", "x" * 1100000, "1 MiB"),
           ("screens/binary", b"\x89PNG\0\0\0\r\xff\0", ""), ("notify", '{"colour":"red"}', ""),
           ("notify", '{"text":"x","level":"\\u001b[2J"}', "level"), ("light/set", '{"state":"DIM"}', "state"),
           ("light/set", '{"state":"OFF","brightness":256}', "brightness"),
           ("light/set", '{"state":"OFF","color":{"h":1}}', "color"), ("screen/typo", "Hello", "screens/NAME"),
           ("x", '{"cmd":"remove","name":"good"}\n{"cmd":', ""), ("x", '{"cmd":"subscribe","events":[]}', "connection")]
    for topic, message, _ in bad:
        broker.publish(f"hall/{topic}", message)
        assert list(settle(broker, client)) == ["good"]
    logged = re.findall("^lcdmux-mqtt: lcdmux/hall/(.*?): (.*)", board.log(), re.M)
    assert [topic for topic, _ in logged] == [topic for topic, _, _ in bad]
    assert [(cause, said) for (_, said), (_, _, cause) in zip(logged, bad) if cause not in said] == []
    assert client.lines()[0] == "good" and client.do("snapshot")["backlight"] and "\x1b" not in board.log()


def test_a_notification_is_shown_once(broker, daemon, client, join):
    broker.publish("all/notify", "stale", retain=True)
    broker.publish("all/old", '{"cmd":"notify","text":"stale too"}', retain=True)
    board = join()
    assert notifications(broker, client) == []
    broker.publish("hall/notify", '{"text":"fresh","hold":true}', retain=True)
    expect_lines(client, "fresh")
    broker.stop()
    broker.start()
    assert wait_for(lambda: board.log().count("connected to") == 2) and broker.has("hall/status", "online")
    assert notifications(broker, restart(daemon)) == [1]
    board.stop()
    assert broker.has("hall/status", "offline")
    join()
    assert notifications(broker, daemon.client()) == [1]


def test_a_webhooks_alert_stands_until_it_is_resolved(broker, client, join):
    join()
    for status, expected in ("firing", [1]), ("firing", [1]), ("resolved", []):
        alert = {"status": status, "labels": {"alertname": "DiskFull"}, "fingerprint": "1"}
        broker.publish("all/notify", json.dumps({"status": status, "alerts": [alert]}))
        assert notifications(broker, client) == expected


def test_messages_wait_for_the_daemon(broker, daemon, client, join):
    join()
    for name in "stays", "goes", "changes":
        broker.publish(f"hall/screens/{name}", name, retain=True)
    broker.publish("hall/screens/dismissed", '{"lines":["!"],"priority":"alert"}', retain=True)
    expect_lines(client, "!")
    client.press("Escape")
    settle(broker, client)
    daemon.stop()
    assert broker.has("hall/status", "offline")
    broker.publish("hall/screens/goes", "", retain=True)
    broker.publish("hall/screens/changes", '{"lines":["new"],"priority":"foreground"}', retain=True)
    broker.publish("hall/notify", '{"text":"meanwhile","hold":true}')
    client = daemon.start().client()
    assert broker.has("hall/status", "online") and notifications(broker, client) == [1]
    client.press("Escape")
    assert set(screens(client)) == {"stays", "changes"} and client.lines()[0] == "new"


def test_it_may_start_before_the_daemon_and_the_broker(broker, daemon, run):
    broker.publish("hall/screens/early", "early", retain=True)
    broker.stop()
    daemon.stop()
    board = run("--broker", f"127.0.0.1:{broker.port}", "--board", "hall")
    assert board.logs("Start lcdmuxd") and board.logs("Connection refused")
    broker.start()
    assert broker.has("hall/status", "offline")
    expect_lines(daemon.start().client(), "early")


def test_only_what_changed_behind_its_back_changes_when_the_broker_returns(broker, client, join):
    broker.publish("hall/screens/cleared", "old", retain=True)
    join()
    for name in "cleared-too", "changed", "same":
        broker.publish(f"hall/screens/{name}", "old", retain=True)
    broker.publish("hall/screens/unretained", "old")
    broker.publish("hall/screens/dismissed", '{"lines":["!"],"priority":"alert"}', retain=True)
    expect_lines(client, "!")
    client.press("Escape")
    settle(broker, client)
    broker.stop()
    broker.start(free_port())
    for name in "cleared", "cleared-too":
        broker.publish(f"hall/screens/{name}", "", retain=True)
    broker.publish("hall/screens/changed", '{"lines":["new"],"priority":"foreground"}', retain=True)
    broker.stop()
    broker.start()
    expect_lines(client, "new")
    assert wait_for(lambda: set(screens(client)) == {"changed", "same", "unretained"}), screens(client)


def test_everyones_screen_returns_when_the_boards_own_is_cleared(broker, client, join):
    broker.publish("hall/screens/news", "own", retain=True)
    broker.publish("all/screens/news", "everyone's", retain=True)
    join()
    settle(broker, client)
    assert client.lines()[0] == "own"
    broker.publish("hall/screens/news", "", retain=True)
    expect_lines(client, "everyone's")


def test_the_status_outlives_a_late_will_but_not_a_crash(broker, daemon):
    board = Board(daemon, "--broker", f"127.0.0.1:{broker.port}")
    status = f"{os.uname().nodename.split('.')[0]}/status"
    try:
        assert broker.has(status, "online")
        broker.publish(status, "offline", retain=True)
        assert broker.has(status, "online")
    finally:
        board.process.kill()
        board.process.wait()
    assert broker.has(status, "offline")


def discovered(broker):
    """Home Assistant's view: each entity's configuration, by component."""
    found = broker.retained("homeassistant/#")
    return {re.fullmatch(r"homeassistant/(\w+)/[\w-]+/[\w-]+/config", topic, re.A)[1]: json.loads(config)
            for topic, config in found.items()}


def test_home_assistant_finds_and_drives_the_board(broker, daemon, client, join):
    join("Küche 1.a")
    found = discovered(broker)
    assert sorted(found) == ["event", "light", "notify", "text"]
    assert len({config["unique_id"] for config in found.values()}) == 4
    for config in found.values():
        assert config["device"] == found["text"]["device"] and config["device"]["name"] == "Küche 1.a"
        assert list(broker.retained(config["availability_topic"]).values()) == ["online"]

    broker.publisher.publish(found["text"]["command_topic"], "A line", found["text"]["retain"])
    expect_lines(client, "A line")
    assert list(broker.retained(found["text"]["state_topic"]).values()) == ["A line"]

    events = broker.listen(found["event"]["state_topic"])
    daemon.client().do("subscribe", events=[], keys=["Down"])
    client.press("Down", "Up", "F1")
    assert [json.loads(events.next()[1]) for _ in range(2)] == [{"event_type": "Up"}, {"event_type": "F1"}]
    assert {"Up", "Enter", "F1"} <= set(discovered(broker)["event"]["event_types"])

    broker.publisher.publish(found["notify"]["command_topic"], "Door open", False)
    expect_lines(client, "Door open")


def test_the_light_follows_commands_and_reports_what_it_is(broker, client, join):
    def lit(brightness, r, g, b):
        return dict(state="ON", brightness=brightness, color_mode="rgb", color=dict(r=r, g=g, b=b))

    join()
    light = discovered(broker)["light"]
    states = broker.listen(light["state_topic"])
    assert json.loads(states.next()[1]) == lit(255, 255, 255, 255)
    for command, picture, state in [
        ('{"state":"ON","brightness":128,"color":{"r":255,"g":0,"b":16},"transition":2}', (50, "#ff0010"),
         lit(128, 255, 0, 16)),
        ("off", (0, "#ff0010"), {"state": "OFF"}),
        ('{"state":"ON","brightness":1}', (1, "#ff0010"), lit(3, 255, 0, 16)),
        (json.dumps({"state": "ON", "effect": light["effect_list"][0]}), (100, "#ffffff"), lit(255, 255, 255, 255)),
    ]:
        broker.publisher.publish(light["command_topic"], command, False)
        assert json.loads(states.next()[1]) == state
        snapshot = client.do("snapshot")
        assert (snapshot["brightness"], snapshot["color"]) == picture
    client.do("backlight", state="off")
    assert json.loads(states.next()[1]) == {"state": "OFF"}


def test_tls_with_a_password_and_a_certificate(home, client, run):
    keys, port, password = make_certificate(home), free_port(), "p#ss ; w0rd"
    subprocess.run(["mosquitto_passwd", "-b", "-c", home / "users", "hall", password], check=True)
    broker = Broker(home, f"listener {port} 127.0.0.1\npassword_file {home}/users\nrequire_certificate true\n"
                    "cafile {tls_certificate}\ncertfile {tls_certificate}\nkeyfile {tls_key}\n".format(**keys)).start()

    def board(name, **changes):
        usual = dict(broker=f"tls://localhost:{port}", board=name, user="hall", password=password, discovery="off",
                     tls_ca_file=keys["tls_certificate"], **keys)
        (home / name).write_text("[MQTT]\r\n" + "".join(f"{key} = {value}\r\n" for key, value in
                                                        (usual | changes).items()), encoding="utf-16")
        return run("--config", home / name)

    try:
        broker.publish("all/screens/secure", "secure", retain=True)
        wrong = board("a", password="guess")
        assert wrong.logs("not authorised") and "guess" not in wrong.log()
        assert board("b", tls_ca_file="").logs("certificate verify failed")
        assert board("c", broker=f"tls://127.0.0.1:{port}").logs("host name verification failed")
        assert not screens(client)
        board("hall")
        expect_lines(client, "secure")
        assert broker.has("hall/status", "online") and not discovered(broker)
    finally:
        broker.stop()


@pytest.mark.parametrize("args, text, complaint", [
    ([], "[mqtt]\nbrokr = 127.0.0.1\n", 'conf:2: brokr: unknown key; did you mean "broker"'),
    ([], "broker = 127.0.0.1\n", "conf:1: broker: it belongs under [mqtt]"),
    ([], "[mqtt]\n", "conf: set `broker`"),
    ([], "[mqtt]\nbroker = 127.0.0.1:0\n", "conf:2: broker: the port must be"),
    (["--broker", "ws://127.0.0.1"], "", "--broker: expected HOST[:PORT]"),
    (["--broker", "127.0.0.1:1", "--board", "a/b"], "", "--board: a board needs"),
    (["--broker", "127.0.0.1:1"], "[mqtt]\nboard = all\n", "conf:2: board: a board needs"),
    (["--broker", "127.0.0.1:1"], "[mqtt]\npassword = x\n", "conf:2: password: it needs `user`"),
    (["--broker", "127.0.0.1:1"], "[mqtt]\ntls_ca_file = /none.pem\n", "/none.pem: No such file"),
    (["127.0.0.1"], "", "after --broker"),
])
def test_a_mistake_in_the_settings_is_named(home, args, text, complaint):
    (home / "conf").write_text(text)
    done = subprocess.run([LCDMUX_MQTT, "--config", home / "conf", *args], capture_output=True, text=True,
                          timeout=PATIENCE)
    assert done.returncode == 2 and complaint in done.stderr


@pytest.mark.once
def test_the_recipes(broker, client, run):
    start, publish = examples("MQTT")
    run(*shlex.split(start.replace("broker.local", f"127.0.0.1:{broker.port}"))[1:])
    assert broker.has("hall/status", "online")
    text, members, removal, notification = publish.replace("broker.local", f"127.0.0.1 -p {broker.port}").splitlines()
    for command, names in (text, ["build"]), (members, ["build", "outside"]), (removal, ["outside"]):
        subprocess.run(command, shell=True, check=True)
        assert wait_for(lambda: list(screens(client)) == names)
    subprocess.run(notification, shell=True, check=True)
    expect_lines(client, "Door open")


@pytest.mark.once
def test_the_manuals_file_is_taken(home, broker, run):
    text = re.search(r"```ini\n(.*?)```", (SOURCE / "docs/mqtt.md").read_text(), re.S)[1]
    (home / "conf").write_text(text)
    run("--config", home / "conf", "--broker", f"127.0.0.1:{broker.port}")
    assert broker.has("hall/status", "online")
