"""The most costly input that we know how to write. Each case is the lines that one connection sends."""

import json
import random

from lcdproc import utf8


def request(cmd, **members):
    return json.dumps({"cmd": cmd, **members}, separators=(",", ":"), ensure_ascii=False).encode() + b"\n"


def screen(widgets, **members):
    return request("screen", name="s", keep=True, widgets=widgets, **members)


def wrapped(text):
    return [screen([dict(type="frame", widgets=[dict(type="text", text=text, overflow="wrap")])])]


def grown(first, second):
    """`set` can make a screen twice as long as a request."""
    return [screen([dict(first, id="a"), dict(type=first["type"], id="b")]),
            request("set", name="s", widgets=dict(b=second))]


def letters(count):
    return "".join(random.Random(1).choices("àáâãäåçèéêëìíîïñòóôõöøùúûüабвгдежзийклмнопαβγδεζηθ ", k=count))


def glyphs():
    frames = [[[(n * row + frame) % 16 for row in range(8)] for frame in range(32)] for n in range(64)]
    return [screen([dict(type="ticker", row=row, speed=100, text=[dict(glyph=str(n)) for n in range(64)] * 2)
                    for row in range(4)], glyphs={str(n): dict(frames=frames[n], interval=0.05) for n in range(64)})]


JSON = {
    "wrapped newlines": wrapped("\n" * 32_000),
    "one wrapped word": wrapped("x" * 65_000),
    "512 clocks": [screen([dict(type="clock", format="%c%c%c%c%c%c%c%c")] * 512)],
    "512 tall bars": [screen([dict(type="bar", direction="up", value=n % 100) for n in range(512)])],
    "512 big numbers": [screen([dict(type="big", text="8" * 90)] * 512)],
    "512 upright tickers": [screen([dict(type="ticker", direction="up", width=1, speed=100, text="x " * 20)] * 512)],
    "animated glyphs": glyphs(),
    "128 KiB of letters": grown(dict(type="ticker", text=letters(32_000), speed=100), dict(text=letters(32_000))),
    "128 KiB of combining marks": grown(dict(type="text", text="a" + "\u0301\u0323" * 16_000),
                                        dict(text="a" + "\u0301\u0323" * 16_000)),
    "128 KiB of ligatures": grown(dict(type="text", text="\ufdfa" * 21_000), dict(text="\ufdfa" * 21_000)),
    "a spark of reals": [screen([dict(type="spark", values=[0.1] * 16_000)])],
    "a spark of integers": [screen([dict(type="spark", values=[1] * 32_000)])],
    "empty arrays": [request("screen", name="s", lines=[[]] * 21_000)],
    "a long notification": [request("notify", text=letters(32_000), duration=0.01)],
    "a full menu": [request("menu", open=True, items=[dict(id=str(n), text=letters(16)) for n in range(1024)])],
}


def widgets(kind, data, count=512):
    lines = ["screen_add s"]
    for n in range(count):
        lines += [f"widget_add s {n:0128} {kind}", f"widget_set s {n:0128} {data}"]
    return lines


def menu(text):
    items = [f'menu_add_item "" {n:0128} ring {text} -strings {text}' for n in range(1024)]
    return ["client_set -name worst", *items, f"menu_goto {1023:0128}"]


LCDPROC = {
    "big digits": widgets("num", "1 8"),
    "tall bars": widgets("vbar", "1 4 99999"),
    "narrow scrollers": widgets("scroller", "1 1 1 4 v 1 " + "x" * 700),
    "long Latin-1": widgets("scroller", "1 1 20 1 m 1 " + "\xe9" * 65_000, 8),
    "long kana": widgets("title", utf8("ガ" * 21_000), 16),
    "combining marks": widgets("title", utf8("a" + "\u0301\u0323" * 16_000), 32),
    "a full menu": menu(utf8("ガ" * 250)),
}
