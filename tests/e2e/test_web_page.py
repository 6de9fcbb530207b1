"""The page at /, in a real browser."""

import contextlib
import http.client
import http.server
import json
import threading

import pytest

from browser import Browser
from harness import loopback, wait_for

pytestmark = pytest.mark.once
DARK_DOTS = """(() => { const glass = document.querySelector("#glass");
    return [0, 1, 2, 3, 4].map(x => glass.getContext("2d").getImageData(24 + 10 * x, 24, 1, 1).data[1] < 80); })()"""


@pytest.fixture(scope="module")
def browser():
    browser = Browser()
    yield browser
    browser.close()


@pytest.fixture
def visit(start, browser):
    def open_page(width=1280, **sections):
        setting, _ = loopback()
        daemon = start(listen=dict(http=setting), **sections)
        browser.open(f"http://{setting}/", width)
        return daemon, daemon.client()

    return open_page


def mirrored(browser, text):
    return wait_for(lambda: text in (browser.run("document.querySelector('#glass').ariaLabel") or ""))


def test_the_mirror_follows_the_dots_the_buttons_and_a_restart(browser, visit):
    daemon, client = visit()
    client.do("screen", name="a", keep=True, duration=0, lines=[[{"glyph": "g"}, "first"]], glyphs={"g": ["#.##."] * 8})
    client.do("screen", name="b", duration=0, lines=["second"])
    assert mirrored(browser, "first") and browser.run(DARK_DOTS) == [True, False, True, True, False]
    browser.click("[data-key=Right]")
    assert mirrored(browser, "second")
    daemon.kill()
    assert wait_for(lambda: "Reconnecting" in browser.text("#status"))
    daemon.start()
    assert mirrored(browser, "first")


def test_a_pixel_oled_is_lit_on_black_without_gaps(browser, visit):
    _, client = visit(display=dict(controller="ssd1306"))
    client.do("screen", name="a", lines=["██", "█"])
    assert mirrored(browser, "██")
    lit = browser.run("""(() => { const pen = document.querySelector("#glass").getContext("2d");
        return [[5, 0], [11, 0], [0, 8], [5, 8], [0, 16]].map(([x, y]) =>
            pen.getImageData(24 + 10 * x, 24 + 10 * y, 1, 1).data[1] > 128); })()""")
    assert lit == [True, False, True, False, False]


def test_the_box_shows_a_screen_or_its_error(browser, visit):
    _, client = visit()
    assert wait_for(lambda: "online" in browser.text("#status"))
    browser.click("#show")
    assert mirrored(browser, "Hi ♥")
    browser.fill("#json", '{"widgets": [{"type": "bar", "row": 9}]}')
    browser.click("#show")
    assert wait_for(lambda: browser.text("#result") == "widgets[0].row: row 9 is outside 0..3")
    browser.click("#remove")
    assert wait_for(lambda: not client.names())


def test_a_message_is_sent_and_rows_are_removed_where_allowed(browser, visit):
    _, client = visit()
    client.do("screen", name="another's", keep=True, priority="input")
    assert wait_for(lambda: "another's" in browser.text("#screens"))
    browser.fill("#text", "{Dinner} & <b>")
    browser.click("#send")
    assert wait_for(lambda: "notification-1" in browser.text("#screens"))
    with contextlib.closing(http.client.HTTPConnection(browser.run("location.host"))) as sender:
        sender.request("GET", "/v1/screens/notification-1")
        assert json.load(sender.getresponse())["text"] == "{Dinner} & <b>"
    browser.click("tbody tr:last-child button")
    assert wait_for(lambda: "notification" not in browser.text("#screens"))
    browser.click("tbody button")
    assert wait_for(lambda: "belongs to" in browser.text("#removed")) and client.names() == ["another's"]


def test_the_light_is_set(browser, visit):
    _, client = visit()
    assert wait_for(lambda: "online" in browser.text("#status"))
    browser.fill("#brightness", "40")
    browser.run("document.querySelector('#brightness').dispatchEvent(new Event('change'))")
    assert wait_for(lambda: client.do("snapshot")["brightness"] == 40)
    browser.click("[data-state=off]")
    assert wait_for(lambda: browser.text("[aria-pressed=true]") == "Off") and not client.do("snapshot")["backlight"]


def test_clients_text_stays_text_and_fits_a_phone(browser, visit):
    _, client = visit(width=360)
    name = "<img src=x onerror=document.title=1>" + "w" * 80
    client.do("screen", name=name, lines=["<b>bold</b>"])
    assert wait_for(lambda: name in browser.text("#screens"))
    assert browser.run("[document.title, document.images.length]") == ["lcdmux", 0]
    assert browser.run("document.documentElement.scrollWidth") == 360


def test_the_page_asks_for_a_token(browser, visit):
    _, client = visit(tokens=dict(me="secret"))
    client.do("screen", name="s", lines=["members only"])
    for status, token in ("needed", "wrong"), ("wrong", "secret"):
        assert wait_for(lambda: status in browser.text("#status"))
        browser.fill("#token", token)
        browser.click("#login button")
    assert mirrored(browser, "members only")


def test_a_page_of_another_origin_cannot_write(browser, visit, start):
    setting, _ = loopback()
    victim = start(listen=dict(http=setting)).client()
    visit()
    browser.call("Page.setBypassCSP", enabled=True)
    visit()
    browser.run(f"fetch('http://{setting}/v1/screens/x', {{method: 'POST', mode: 'no-cors', body: '{{}}'}})")
    browser.call("Page.setBypassCSP", enabled=False)
    assert victim.do("stats")["errors"] == 1 and not victim.names()


def test_the_page_works_under_a_prefix_behind_a_proxy(browser, start):
    setting, address = loopback()
    client = start(listen=dict(http=setting)).client()

    class Proxy(http.server.BaseHTTPRequestHandler):
        """Rewrites Host, and puts a comment before each line of the stream."""

        def forward(self):
            if not self.path.startswith("/lcd/"):
                return self.send_error(404)
            upstream = http.client.HTTPConnection(*address)
            upstream.request(self.command, self.path[4:], self.rfile.read(int(self.headers["Content-Length"] or 0)),
                             {name: value for name, value in self.headers.items()
                              if name not in ("Host", "Sec-Fetch-Site")})
            reply = upstream.getresponse()
            self.send_response(reply.status)
            self.send_header("Content-Type", reply.headers["Content-Type"])
            self.end_headers()
            for line in reply:
                self.wfile.write(b": comment\n" * line.startswith(b"data:") + line)

        do_GET = do_PUT = forward

    with http.server.ThreadingHTTPServer(("127.0.0.1", 0), Proxy) as proxy:
        threading.Thread(target=proxy.serve_forever, daemon=True).start()
        browser.open(f"http://127.0.0.1:{proxy.server_port}/lcd/")
        assert wait_for(lambda: "online" in browser.text("#status"))
        browser.click("#show")
        assert mirrored(browser, "Hi ♥") and client.names() == ["try"]
        proxy.shutdown()
