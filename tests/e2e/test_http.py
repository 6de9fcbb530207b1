"""The HTTP listener."""

import http.client
import json
import re
import signal
import ssl

import pytest

from harness import connect, loopback, make_certificate, read_to_end, wait_for

HELLO = json.dumps({"lines": ["Hello"]})


class Web:
    def __init__(self, start, context=None, tokens=None, **listen):
        setting, self.address = loopback()
        self.daemon = start(listen=dict(http=setting, **listen), tokens=tokens or {})
        self.context = context
        self.connection = self.open()

    def open(self):
        if self.context:
            return http.client.HTTPSConnection("localhost", self.address[1], timeout=20, context=self.context)
        return http.client.HTTPConnection(*self.address, timeout=20)

    def ask(self, method, path, body=None, **headers):
        self.connection.request(method, path, body, {key.replace("_", "-"): value for key, value in headers.items()})
        self.response = self.connection.getresponse()
        body = self.response.read()
        return self.response.status, json.loads(body) if body.startswith(b"{") else body.decode()

    def frames(self, **headers):
        stream = self.open()
        stream.request("GET", "/v1/events", headers=headers)
        response = stream.getresponse()
        assert response.headers["Content-Type"] == "text/event-stream"
        return (json.loads(line[6:])["lines"][0].strip() for line in response if line.startswith(b"data: "))


@pytest.fixture
def web(start):
    return Web(start)


def test_put_patch_list_and_delete(web):
    assert web.ask("PUT", "/v1/screens/caf%C3%A9%20a+b", HELLO.encode("utf-16")) == (200, {"ok": True})
    web.daemon.kill()
    web.daemon.start()
    web.connection = web.open()
    assert web.ask("PATCH", "/v1/screens/caf%C3%A9%20a+b", '\ufeff{\r\n "priority": "alert"\r\n}'.encode())[0] == 200
    (screen,) = web.ask("GET", "/v1/screens")[1]["screens"]
    assert (screen["name"], screen["priority"], screen["keep"]) == ("café a+b", "alert", True)
    snapshot = web.ask("GET", "/v1/snapshot?dots=true")[1]
    assert snapshot["lines"][0].strip() == "Hello" and len(snapshot["dots"]) == 4
    assert [web.ask("DELETE", "/v1/screens/caf%C3%A9%20a+b")[0] for _ in range(2)] == [200, 404]


@pytest.mark.parametrize("method, path, body, status, code, where", [
    ("PUT", "/v1/screens/s", '{"widgets":[{"type":"bar","row":9}]}', 400, "bad_value", "widgets[0].row"),
    ("PUT", "/v1/screens/s", "{", 400, "bad_json", ""),
    ("POST", "/v1/screens/s", "", 400, "bad_json", ""),
    ("PUT", "/v1/screens/s", '{"name":"t"}', 400, "bad_value", "name"),
    ("PUT", "/v1/screens/s", b'{"lines":["\xe9"]}', 400, "bad_utf8", ""),
    ("PUT", "/v1/screens/s", '{"cmd":"key"}', 400, "bad_value", "cmd"),
    ("PUT", "/v1/screens/s", '{"keep":false}', 400, "bad_value", "keep"),
    ("PUT", "/v1/screens/%ff", HELLO, 400, "bad_utf8", "name"),
    ("PUT", "/v1/screens/a%00b", HELLO, 400, "bad_value", "name"),
    ("PUT", "/v1/screens/", HELLO, 400, "bad_value", "name"),
    ("PUT", "/v1/screens/s", HELLO.ljust(65537), 413, "too_long", ""),
    ("GET", "/v2/screens", None, 404, "not_found", ""),
    ("POST", "/v1/snapshot", HELLO, 405, "not_found", ""),
], ids=lambda value: str(value)[:20])
def test_bad_requests(web, method, path, body, status, code, where):
    answer, reply = web.ask(method, path, body)
    assert (answer, reply["error"]["code"], reply["error"]["path"]) == (status, code, where)
    assert web.ask("GET", "/v1/screens")[1]["screens"] == []


def test_the_longest_body(web):
    assert web.ask("PUT", "/v1/screens/s", HELLO.ljust(65536))[0] == 200
    assert web.ask("PUT", "/v1/screens/s", HELLO.ljust(1_000_000))[0] == 413


def test_the_stream_of_frames_and_the_keys(web):
    for name in "ab":
        web.ask("PUT", f"/v1/screens/{name}", json.dumps({"lines": [name], "duration": 0}))
    frames = web.frames()
    assert next(frames) == "a"
    web.ask("POST", "/v1/keys/Right")
    assert next(frames) == "b"
    frames.close()
    assert wait_for(lambda: web.ask("GET", "/v1/stats")[1]["clients"] == 1)


def test_metrics(web):
    web.ask("PUT", "/v1/screens/s", HELLO)
    text = web.ask("GET", "/metrics")[1]
    assert re.fullmatch(r"(# HELP (lcdmux_\w+) \S.*\n# TYPE \2 (gauge|counter)\n\2 \d+\n)+", text)
    assert text.count("# TYPE") == len(web.ask("GET", "/v1/stats")[1])  # `online` in place of `ok`
    assert "lcdmux_screens 1\n" in text and "lcdmux_online 1\n" in text and "lcdmux_writes_total" in text
    assert web.ask("HEAD", "/metrics") == (200, "") and web.ask("GET", "/v1/info")[0] == 200


@pytest.mark.parametrize("headers, status", [
    (dict(Host="evil.example"), 403), (dict(Host="localhost.evil.example:80"), 403),
    (dict(Origin="http://evil.example"), 403), (dict(Origin="null"), 403),
    (dict(Host="localhost:1", Origin="http://localhost:2"), 403), (dict(Sec_Fetch_Site="cross-site"), 403),
    (dict(Host="localhost:1", Origin="http://localhost:1"), 200), (dict(Host="[::1]:1"), 200),
    (dict(Host="Board.example"), 200),
])
def test_another_sites_page_can_neither_read_nor_write(start, headers, status):
    web = Web(start, http_hosts="board.example")
    assert web.ask("PUT", "/v1/screens/s", HELLO, **headers)[0] == status
    assert web.ask("GET", "/v1/snapshot", **headers)[0] == status
    assert "Access-Control-Allow-Origin" not in web.response.headers


def test_every_request_needs_its_token_over_tls_too(start, home):
    certificate = make_certificate(home)
    context = ssl.create_default_context(cafile=certificate["tls_certificate"])
    web = Web(start, context, {"ci": "secret", "ci.priority": "info"}, **certificate)
    bearer = dict(Authorization="Bearer secret")
    assert web.ask("PUT", "/v1/screens/s", HELLO, **bearer)[0] == 200
    assert web.ask("PUT", "/v1/screens/s", '{"priority":"alert"}', **bearer)[0] == 403
    for path in "/v1/snapshot", "/v1/events", "/metrics", "/nowhere":
        assert web.ask("GET", path)[0] == web.ask("GET", path, Authorization="Bearer wrong")[0] == 401
    assert web.ask("GET", "/")[0] == 200 and next(web.frames(**bearer)) == "Hello"


def test_stopping_just_as_tls_visitors_leave_leaks_nothing(start, home):
    certificate = make_certificate(home)
    web = Web(start, ssl.create_default_context(cafile=certificate["tls_certificate"]), **certificate)
    assert web.ask("GET", "/v1/info")[0] == 200
    process = web.daemon.process
    process.send_signal(signal.SIGSTOP)
    process.terminate()
    web.connection.close()
    process.send_signal(signal.SIGCONT)
    assert process.wait() == 0, web.daemon.log()


def test_connections_count_towards_the_limit(start):
    web = Web(start, connections=1)
    assert web.ask("GET", "/v1/stats")[1]["clients"] == 1
    assert read_to_end(connect(web.address)) == b"" and b"limit" in read_to_end(connect(web.daemon.socket))


@pytest.mark.parametrize("opening", [b"GET /v1/events HTTP/1.1\r\n\r\n", b"GET /",
                                     b"PUT /v1/screens/s HTTP/1.1\r\nTransfer-Encoding: chunked\r\n\r\n"])
def test_endless_input_is_cut_off(web, opening):
    with connect(web.address) as sock, pytest.raises(ConnectionError):
        sock.sendall(opening)
        for _ in range(1000):
            sock.sendall(b"1" * 100_000)
    assert web.ask("GET", "/v1/info")[0] == 200


def test_a_visitor_who_leaves_before_the_answer(web):
    for n in range(20):
        with connect(web.address) as sock:
            sock.sendall(b"PUT /v1/screens/%d HTTP/1.1\r\nContent-Length: 2\r\n\r\n{}" % n)
    assert wait_for(lambda: web.ask("GET", "/v1/stats")[1]["clients"] == 1)
