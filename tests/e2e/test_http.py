"""The HTTP listener."""

import http.client
import json
import re
import signal
import ssl
from urllib.parse import quote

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


def test_stopping_just_as_tls_peers_leave_leaks_nothing(start, home):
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


def test_a_peer_who_leaves_before_the_answer(web):
    for n in range(20):
        with connect(web.address) as sock:
            sock.sendall(b"PUT /v1/screens/%d HTTP/1.1\r\nContent-Length: 2\r\n\r\n{}" % n)
    assert wait_for(lambda: web.ask("GET", "/v1/stats")[1]["clients"] == 1)


@pytest.fixture
def admin(start):
    """Two tokens that each keep a screen "disk", and a way to ask as the one that is an admin."""
    web = Web(start, tokens={"nas": "one", "boss": "two", "boss.admin": "yes"})
    for token in "one", "two":
        assert web.ask("PUT", "/v1/screens/disk", "{}", Authorization=f"Bearer {token}")[0] == 200
    return web, lambda *request: web.ask(*request, Authorization="Bearer two")


@pytest.mark.parametrize("query", ["owner=token:nas&force", "owner", "owner=token:boss%00x", "owner=token%3",
                                   "owner=%ff",
                                   "owner=token:boss&owner=token:nas", "Owner=token:nas", "owner=token:boss#7"])
def test_a_doubtful_query_changes_no_screen(admin, query):
    web, ask = admin
    assert ask("DELETE", f"/v1/screens/disk?{query}")[0] == ask("PATCH", f"/v1/screens/disk?{query}", HELLO)[0] == 400
    assert len(web.daemon.client().names()) == 2


def test_an_admin_changes_and_removes_anothers_screens_kept_or_private(admin):
    web, ask = admin
    client = web.daemon.client()
    client.do("screen", name="private")
    owner = quote(client.do("list")["screens"][2]["owner"])
    answer = ask("PATCH", f"/v1/screens/private?owner={owner}", '{"id":7,"priority":"alert"}')
    assert answer == (200, dict(id=7, ok=True))
    assert ask("DELETE", "/v1/screens/disk?owner=token:nas")[0] == 200
    assert [(each["name"], each["keep"], each["owner"][:10]) for each in client.do("list")["screens"]][1:] == [
        ("disk", True, "token:boss")]
    assert client.names()[0] == "private" and ask("DELETE", f"/v1/screens/private?owner={owner}")[0] == 200


@pytest.mark.parametrize("length, status", [(2, b"100"), (2_000_000, b"413")])
def test_expect_is_answered_before_the_body_comes(web, length, status):
    with connect(web.address) as sock:
        sock.sendall(b"PUT /v1/screens/s HTTP/1.1\r\nExpect: 100-continue\r\nContent-Length: %d\r\n\r\n" % length)
        assert sock.recv(12) == b"HTTP/1.1 " + status


@pytest.mark.once
def test_a_first_request_that_is_too_slow_is_told_so(admin):
    with connect(admin[0].address) as sock:
        sock.sendall(b"PUT /v1/screens/s HTTP/1.1\r\nAuthorization: Bearer one\r\nContent-Length: 2\r\n\r\n{")
        assert read_to_end(sock).startswith(b"HTTP/1.1 408")


@pytest.mark.parametrize("headers, status", [
    (dict(Origin="http://192.0.2.7"), 403), (dict(Origin="http://192.0.2.7", X_Requested_With="lcdmux"), 200),
    (dict(Origin="http://localhost:81", Sec_Fetch_Site="same-origin"), 200), (dict(Origin="https://board.example"),
                                                                              200),
    (dict(Origin="http://board.example:81"), 403), (dict(Origin="http://evil.example", X_Requested_With="lcdmux"), 403),
    (dict(Origin="https://evil.example", Sec_Fetch_Site="same-origin"), 403),
])
def test_behind_a_proxy_that_rewrites_the_host(start, headers, status):
    assert Web(start, http_hosts="board.example").ask("POST", "/v1/keys/Up", **headers)[0] == status


@pytest.mark.once
def test_a_stream_is_not_buffered_by_a_proxy_nor_silent_for_long(web):
    web.ask("PUT", "/v1/screens/s", HELLO)
    web.connection.sock.settimeout(50)
    web.connection.request("GET", "/v1/events")
    response = web.connection.getresponse()
    assert response.headers["X-Accel-Buffering"] == "no" and b":\n" in response


@pytest.mark.parametrize("service, request_, answer", [
    ("http", b"GET /v1/info HTTP/1.0\r\n\r\n", b'"cols"'), ("http", b"nonsense\r\n\r\n", b"400"),
    ("tcp", b'{"cmd":"auth","token":"wrong"}\n' * 3, b"unauthorized"),
], ids=["answered", "refused", "tcp"])
def test_tls_ends_with_close_notify(start, home, service, request_, answer):
    certificate, (setting, address) = make_certificate(home), loopback()
    start(listen={service: setting, **certificate}, tokens=dict(a="b") if service == "tcp" else {})
    context = ssl.create_default_context(cafile=certificate["tls_certificate"])
    context.options &= ~getattr(ssl, "OP_IGNORE_UNEXPECTED_EOF", 0)
    with context.wrap_socket(connect(address), server_hostname="localhost", suppress_ragged_eofs=False) as sock:
        sock.sendall(request_)
        assert answer in read_to_end(sock)


@pytest.mark.parametrize("service", ["http", "tcp"])
def test_a_full_tls_port_says_nothing_in_the_clear(start, home, service):
    setting, address = loopback()
    start(listen={service: setting, "connections": 1, **make_certificate(home)}).client().do("info")
    assert read_to_end(connect(address)) == b""
