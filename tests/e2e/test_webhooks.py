"""Plain text, forms and other tools' webhooks over HTTP. The bodies have the shapes in each sender's manual."""

import base64
import json
import subprocess
from urllib.parse import urlencode

import pytest

from command_line import screens
from harness import loopback, wait_for
from test_http import Web

FORM = dict(Content_Type="application/x-www-form-urlencoded")
JSON = dict(Content_Type="application/json")


class Board(Web):
    def __init__(self, start, **settings):
        super().__init__(start, **settings)
        self.client = self.daemon.client()
        self.credentials = dict(Authorization="Bearer " + settings["tokens"]["a"]) if "tokens" in settings else {}
        self.url = "http://%s:%d" % self.address

    def post(self, body, path="/v1/notify", **headers):
        status, reply = self.ask("POST", path, json.dumps(body) if isinstance(body, dict) else body, **headers)
        assert status == 200, reply

    def cover(self):
        """Keeps notifications from being read, and so from ending."""
        self.client.do("screen", name="cover", priority="input")
        return self

    def notifications(self):
        """Read back over HTTP, since on the Unix socket only root may."""
        found = [self.ask("GET", "/v1/screens/" + each["name"], **self.credentials)[1]
                 for each in self.client.do("list")["screens"] if "notification" in each]
        return [(each.get("title"), each.get("text"), each["notification"]["level"]) for each in found]

    def curl(self, path, *words):
        subprocess.run(["curl", "-fsS", "--noproxy", "*", *words, self.url + path], check=True, capture_output=True)


@pytest.fixture
def board(start):
    return Board(start)


def alert(name, status="firing", since="2026-03-01T08:00:00Z", summary=None, **labels):
    return dict(status=status, labels=dict(alertname=name, **labels), startsAt=since, endsAt="0001-01-01T00:00:00Z",
                annotations=dict(summary=summary) if summary else {},
                generatorURL="http://prometheus/graph?" + "x" * 200,
                fingerprint=f"{name}{labels}")


def group(*alerts, **more):
    status = "firing" if any(each["status"] == "firing" for each in alerts) else "resolved"
    return dict(dict(version="4", groupKey="{}:{}", truncatedAlerts=0, status=status, receiver="lcd", alerts=alerts),
                **more)


def kuma(status, message="timeout"):
    return dict(heartbeat=dict(monitorID=3, status=status, msg=message), monitor=dict(id=3, name="NAS"),
                msg="[NAS] ...")


@pytest.mark.parametrize("body, headers, lines", [
    ("Hello", FORM, ["Hello"]), ("load=5 & 100% up+on", FORM, ["load=5 & 100% up+on"]), ("[1]", JSON, ["[1]"]),
    ("one\r\n\r\nthree\r\n\r\n\r\n\r\n", {}, ["one", "", "three"]), ("Grüße\nzwei".encode("utf-16"), {}, ["Grüße",
                                                                                                          "zwei"]),
    ("Grüße".encode("utf-8-sig"), {}, ["Grüße"]), ("Grüße".encode("cp1252"), {}, ["Grüße"]),
    ("1\n2\n3\n4\n5\n6", {}, ["1", "2", "3", "4"]), ("text=a+b%0Ac&ttl=5m&show_whole=yes", FORM, ["a b", "c"]),
    (' \n{"lines":["json"]}', FORM, ["json"]),
], ids=lambda value: str(value)[:16])
def test_text_as_a_screen(board, body, headers, lines):
    board.post(body, "/v1/screens/s", **headers)
    assert board.client.lines() == (lines + [""] * 4)[:4] and screens(board.client)["s"]["keep"]


def test_one_screen_is_read_back_by_its_owner_or_an_admin(start):
    web = Web(start, tokens={"a": "one", "b": "two", "boss": "three", "boss.admin": "yes"})
    web.ask("PUT", "/v1/screens/s", "Hello", Authorization="Bearer one")
    one, two, three = (web.ask("GET", "/v1/screens/s", Authorization=f"Bearer {token}")
                       for token in ("one", "two", "three"))
    assert one == three and two[0] == 403 and web.ask("GET", "/v1/screens/t", Authorization="Bearer one")[0] == 404
    assert {key: one[1][key] for key in ("name", "owner", "lines")} == dict(name="s", owner="token:a", lines=["Hello"])


@pytest.mark.parametrize("body, headers", [("off\n", {}), ("state=off", FORM), ('{"state":"off"}', {})])
def test_the_light(board, body, headers):
    assert board.ask("PUT", "/v1/backlight", body, **headers)[0] == 200 and not board.client.do("snapshot")["backlight"]
    assert board.ask("PUT", "/v1/backlight", "dim")[1]["error"]["path"] == "state"


SLACK = dict(attachments=[dict(color="danger", title="Disk", text="<https://x/?a=1|sda> &gt; 90%", fallback="no",
                               fields=[dict(title="Host", value="nas")])])
SENDERS = {
    "text": ("", "Hello\n", FORM, (None, "Hello", "info")),
    "own": ("", dict(title="T", text="a &amp; b", level="warning"), {}, ("T", "a &amp; b", "warning")),
    "form": ("", "title=T&text=caf%C3%A9&level=critical&hold=yes&repeat=2", FORM, ("T", "café", "critical")),
    "query": ("?title=T&level=warning", "Hello", {}, ("T", "Hello", "warning")),
    "ntfy": ("/topic", "Hello", dict(Title="T", Priority="urgent", Tags="skull,warning"), ("T", "Hello", "critical")),
    "ntfy X": ("", "", dict(X_Title="=?UTF-8?B?R3LDvMOfZQ==?=", X_Message="=?utf-8?q?a_=C3=A9?=", X_Priority="4"),
               ("Grüße", "a é", "warning")),
    "a browser's priority": ("", "Hello", dict(Priority="u=4, i"), (None, "Hello", "info")),
    "ntfy JSON": ("/", dict(topic="t", message="M", priority=5, icon="https://x/a.png"), {}, (None, "M", "critical")),
    "Gotify": ("/message?token=x", dict(title="T", message="M", priority=5, extras={}), {}, ("T", "M", "info")),
    "Gotify form": ("", "message=M&priority=8", FORM, (None, "M", "critical")),
    "Apprise": ("", dict(version="1.0", title="", message="M", attachments=[], type="failure"), {}, (None, "M",
                                                                                                     "critical")),
    "Apprise API": ("", dict(title="T", body="M", type="warning"), {}, ("T", "M", "warning")),
    "Slack": ("", dict(text="a &amp; b <c>", channel="#ops", icon_emoji=":x:"), {}, (None, "a & b <c>", "info")),
    "Slack attachment": ("", SLACK, {}, ("Disk", "sda > 90%\nHost: nas", "critical")),
    "Slack form": ("", urlencode(dict(payload=json.dumps(SLACK))), FORM, ("Disk", "sda > 90%\nHost: nas", "critical")),
    "Slack blocks": ("", dict(blocks=[dict(type="header", text=dict(text="T")), dict(type="divider"),
                                      dict(type="section", text=dict(text="M"), fields=[dict(text="F")])]), {},
                     ("T", "M\nF", "info")),
    "Discord": ("?wait=true", dict(content="M", username="bot"), {}, (None, "M", "info")),
    "Discord embed": ("",
                      dict(content=None, embeds=[dict(title="T", description="M", fields=[dict(name="a", value="b")])]),
                      {}, ("T", "M\na: b", "info")),
    "Kuma test": ("", dict(heartbeat=None, monitor=None, msg="Testing"), {}, (None, "Testing", "info")),
    "Kuma": ("", kuma(0), {}, ("NAS is down", "timeout", "critical")),
    "Grafana": ("",
                group(alert("Hot", summary="81°C", instance="pi"), orgId=1, title="[FIRING:1]", message="**Firing**",
                      state="alerting"), {}, ("Hot", "81°C\npi", "warning")),
    "old Grafana": ("", dict(ruleId=1, ruleName="Hot", state="alerting", message="M"), {}, ("Hot", "M", "warning")),
}


@pytest.mark.parametrize("sender", SENDERS)
def test_each_senders_body_is_one_notification(board, sender):
    tail, body, headers, expected = SENDERS[sender]
    board.cover().post(body, "/v1/notify" + tail, **headers)
    assert board.notifications() == [expected]


def test_curls_forms(board, home):
    (home / "picture").write_bytes(b"\x89PNG\r\n\x1a\n\0\0\0\r")
    board.cover().curl("/v1/notify", "-F", "title=T", "-F", "message=two\nlines", "-F", f"file=@{home}/picture")
    board.curl("/v1/notify", "--form-string", "data=" + json.dumps(kuma(0)))
    assert board.notifications() == [("NAS is down", "timeout", "critical"), ("T", "two\nlines", "info")]


@pytest.mark.parametrize("body, headers, words", [
    ("", {}, "Alertmanager"), ("{}", {}, "Gotify"), ('{"event":"push"}', {}, "Slack"), ('[{"labels":{}}]', JSON,
                                                                                        "plain text"),
    ('{"alerts":3}', {}, "Grafana"), ('{"embeds":[{}]}', {}, "Discord, but has no text"), (b"\x89PNG\0\0\0\r", {},
                                                                                           "not text"),
    ('{"text":"x","levle":"info"}', {}, 'mean "level"'), ('{"cmd":"clear"}', {}, "only"), ("text=x&hold=maybe", FORM,
                                                                                           "true"),
    ("--a\r\n", dict(Content_Type="multipart/form-data; boundary=a"), "form does not parse"),
], ids=lambda value: str(value)[:16])
def test_what_is_not_understood_is_told_what_is(board, body, headers, words):
    status, reply = board.cover().ask("POST", "/v1/notify", body, **headers)
    assert status == 400 and words in reply["error"]["message"] and not board.notifications()


@pytest.mark.parametrize("path, body", [
    ("/v1/notify?name=a%00b", "Hello"), ("/v1/notify", "text=a%00b"), ("/v1/screens/s", "text=a%00b")])
def test_a_field_is_not_cut_short_at_a_nul(board, path, body):
    status, reply = board.ask("POST", path, body, **FORM)
    assert status == 400 and "%00 at byte 7" in reply["error"]["message"] and not screens(board.client)


def test_a_percent_sign_needs_no_escape(board):
    board.cover().post("text=Disk 100% full", "/v1/notify?title=99%", **FORM)
    board.post("50%00 is no form", **FORM)
    assert board.notifications() == [("99%", "Disk 100% full", "info"), (None, "50%00 is no form", "info")]


def test_another_sites_form_is_refused(board):
    assert board.ask("POST", "/v1/notify", "text=x", Origin="http://evil.example", **FORM)[0] == 403


@pytest.mark.parametrize("firing, resolved", [
    (group(alert("Hot")), group(alert("Hot", "resolved"))), (kuma(0), kuma(1, "200 - OK")),
    (dict(ruleId=1, ruleName="Hot", state="alerting"), dict(ruleId=1, ruleName="Hot", state="ok")),
], ids=["Alertmanager", "Kuma", "old Grafana"])
def test_trouble_is_held_until_it_is_resolved_and_a_repeat_changes_nothing(board, firing, resolved):
    def states():
        return [each["notification"] for each in screens(board.client).values()]

    board.post(firing, "/v1/notify?duration=10ms")
    assert wait_for(lambda: states()[0]["read"])
    before, saved = states(), board.daemon.home / "state.json"
    for dismiss in False, True:
        if dismiss:
            board.client.press("Escape")
        board.daemon.stop()
        board.daemon.start()
        board.client, board.connection, written = board.daemon.client(), board.open(), saved.stat().st_ino
        board.post(firing, "/v1/notify?duration=10ms")
        assert states() == ([] if dismiss else before) and saved.stat().st_ino == written
    for body, count in (resolved, 0), (firing, 1), (resolved, 0), (resolved, 0):
        board.post(body)
        assert len(states()) == count


def test_new_words_replace_the_old_and_a_new_occurrence_comes_back(board):
    board.cover().post(group(alert("Disk", summary="91%"), alert("Fan", severity="info"),
                             alert("Power", severity="Critical")))
    board.post(group(alert("Disk", summary="93%"), alert("Fan", "resolved", severity="info")))
    assert board.notifications() == [("Power", None, "critical"), ("Disk", "93%", "warning")]
    board.client.do("remove", name="cover")
    assert board.client.lines()[0] == "Power"
    board.client.press("Escape")
    board.cover().post(group(alert("Power", severity="Critical", since="2026-03-02T00:00:00Z")))
    assert len(board.notifications()) == 2


def test_a_large_group_shows_the_gravest_and_counts_the_rest(board):
    def hosts(status):
        down = [alert("Down", status, instance=f"host{n}") for n in range(1500)]
        return down + [alert("Power", status, severity="page")]

    board.cover().post(group(*hosts("firing"), truncatedAlerts=19))
    shown = board.notifications()
    assert (len(shown), shown[0][0], shown[-1][:2]) == (21, "Power", ("1500 more alerts", "1481 Down"))
    board.post(group(*hosts("resolved")))
    assert not board.notifications()


def test_a_group_that_does_not_fit_is_refused_whole(board):
    for n in range(99):
        board.cover().post(f"message {n}")
    assert board.ask("POST", "/v1/notify", json.dumps(group(alert("A"), alert("B"))))[1]["error"]["code"] == "limit"
    assert len(board.client.names()) == 100


@pytest.mark.parametrize("body", [json.dumps(dict(text="x" * 70_000)), "x" * 70_000,
                                  json.dumps(dict(alerts=[[]] * 40_000))],
                         ids=["JSON", "text", "values"])
def test_only_alerts_may_be_so_long(board, body):
    assert board.ask("POST", "/v1/notify", body)[0] == 413


def test_the_token_as_a_password_and_in_gotifys_ways(start):
    def basic(pair):
        return dict(Authorization="Basic " + base64.b64encode(pair).decode())

    web = Web(start, tokens={"a": "s:cret", "low": "low", "low.priority": "info"})
    for path, headers, status in [
        ("", basic(b"anyone:s:cret"), 200), ("", basic(b":s:cret"), 200), ("", basic(b"s:cret"), 401),
        ("", basic(b":s:cret\0x"), 401), ("", dict(Authorization="Basic !"), 401), ("", basic(b":low"), 403),
        ("/message?token=s:cret", {}, 200), ("/message", dict(X_Gotify_Key="s:cret"), 200), ("?token=s:cret", {}, 401),
    ]:
        assert web.ask("POST", "/v1/notify" + path, "Hello", **headers)[0] == status, (path, headers)
    assert web.response.headers.get_all("WWW-Authenticate") == ["Bearer", 'Basic realm="lcdmux"']


@pytest.mark.once
def test_apprise_itself(start):
    board = Board(start, tokens=dict(a="secret")).cover()
    place = "%s:%d/v1/notify" % board.address
    for n, url in enumerate([f"json://x:secret@{place}", f"form://x:secret@{place}", f"gotify://{place}/secret"]):
        subprocess.run(["apprise", "-t", "Backup", "-b", f"Grüße {n}", url], check=True,
                       env={"LANG": "C.UTF-8", "PATH": "/usr/bin"})
    assert board.notifications() == [("Backup", f"Grüße {n}", "info") for n in range(3)]


@pytest.mark.once
def test_alertmanager_itself(start, home):
    board, (listen, _) = Board(start, tokens=dict(a="secret")).cover(), loopback()
    hook = dict(url=board.url + "/v1/notify", http_config=dict(authorization=dict(credentials="secret")))
    route = dict(receiver="lcd", group_wait="0s", group_interval="100ms")
    (home / "config").write_text(json.dumps(dict(route=route, receivers=[dict(name="lcd", webhook_configs=[hook])])))

    def add(*words):
        command = f"amtool --alertmanager.url=http://{listen} alert add DiskFull instance=nas severity=critical"
        return not subprocess.run([*command.split(), "--annotation=summary=full", *words]).returncode

    with subprocess.Popen(["prometheus-alertmanager", f"--config.file={home}/config", f"--storage.path={home}",
                           f"--web.listen-address={listen}", "--cluster.listen-address="]) as process:
        try:
            assert wait_for(lambda: add("--start=2020-01-01T00:00:00Z"))
            assert wait_for(board.notifications) == [("DiskFull", "full\nnas", "critical")]
            assert add("--start=2020-01-01T00:00:00Z", "--end=2020-01-02T00:00:00Z")
            assert wait_for(lambda: board.client.names() == ["cover"])
        finally:
            process.terminate()
