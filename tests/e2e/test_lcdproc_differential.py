"""The same generated commands go to the installed LCDd and to lcdmuxd.

The generators steer clear of the differences that docs/lcdproc.md lists, and of nothing else.
"""

import os
import random
import re
from pathlib import Path

import pytest

from harness import free_port, wait_for
from lcdproc import UNASKED, LCDd, ProcClient, convert, gist, lcdd_conf, sections
from standin import BACKPACK, Bench

pytestmark = pytest.mark.once
SEEDS = range(int(os.environ.get("LCDMUX_SEEDS", 30)))
ICONS = "BLOCK_FILLED STOP pause REC PLAY PLAYR FF FR NEXT PREV SELECTOR_AT_LEFT SELECTOR_AT_RIGHT".split()
ITEM_OPTIONS = dict(
    text=["Label", "{}"], is_hidden=["true", "false"], prev=["a", "_close_"], next=["b", "_quit_", "_none_"],
    menu_result=["none", "close", "quit"], value=["on", "gray", "2", "0x10", "192.0.2.1"], allow_gray=["true"],
    strings=[r"a\tb"], minvalue=["-3"], maxvalue=["50"], stepsize=["2"], mintext=["lo"], maxtext=["hi"],
    minlength=["1"], maxlength=["8"], password_char=["*"], allow_caps=["false"], allow_noncaps=["true"],
    allow_numbers=["false"], allowed_extra=["_"], v6=["false"], colour=["red"])


def text(rng, longest=26):
    words = "".join(rng.choices("abcXYZ019 .:%", k=rng.randint(0, longest)))
    return rng.choice(['"%s"', "{%s}", 'x"%s"', '"\\"%s{"']) % words


def odd(rng):
    return rng.choice(["x", "-1", '""', "2.7", "0", "{3}", "1e2", "+2", "-", "on"])


def mangle(rng, words):
    """Now and then drops, adds or spoils a word."""
    words, chance = [str(word) for word in words], rng.random()
    if chance < 0.07:
        words.pop()
    elif chance < 0.12:
        words.append(odd(rng))
    elif chance < 0.22:
        words[rng.randrange(len(words))] = odd(rng)
    return rng.choice([" ", "  ", "\t"]).join(words)


def widget_data(rng, kind, cols=20, rows=4, framed=False):
    """Data for a widget that stands still."""
    x, y = rng.randint(0, cols + 2), rng.randint(0, rows + 1)
    right, bottom = rng.randint(x, cols + 3), rng.randint(y, rows + 1)
    left, top = rng.randint(1, cols - 8), rng.randint(1, rows)
    window = [left, top, rng.randint(left + 8, cols + 3), rng.randint(top, rows + 1)]
    return dict(
        string=[x, y, text(rng)],
        title=[text(rng, 0 if framed else cols - 9)],
        icon=[max(x, 1), y, rng.choice(ICONS)],
        hbar=[1, y, rng.randrange(-2, 100, 2)],
        vbar=[x, min(y, rows), rng.randint(-2, 36)],
        num=[x, rng.randint(0, 12)],
        scroller=[x, y, right, bottom, rng.choice("hvm"), 0, text(rng)],
        frame=[*window, rng.randint(0, 24), rng.randint(0, 6), rng.choice("hv"), 0])[kind]


def any_commands(rng):
    """Right and wrong commands of every kind, for their replies."""
    pick, kinds = rng.choice, "string title icon hbar vbar num scroller frame".split()

    def screen_options():
        values = dict(name="N", priority=pick(["info", "64", "0", "Alert", "hidden"]), duration=8, timeout=0, wid=25,
                      hgt=5, heartbeat="on", backlight=pick(["blink", "open", "dim"]), cursor="under",
                      cursor_x=rng.randint(0, 26), cursor_y=rng.randint(0, 6), colour="red")
        return [word for name in rng.sample(sorted(values), rng.randint(1, 3))
                for word in (pick(["-", ""]) + name, values[name])]

    def item_options():
        return [word for name in rng.sample(sorted(ITEM_OPTIONS), rng.randint(0, 2))
                for word in ("-" + name, pick(ITEM_OPTIONS[name] * 3 + ["zz"]))]

    def item():
        return pick("m a b c d".split())

    def keys():
        return rng.sample("F1 F2 Left Up Enter Escape".split(), rng.randint(1, 2))

    places = ['"" a', '"" b', "m c", "m d"]  # LCDd crashes on deleting an item from another menu
    makers = [
        lambda: [pick(["hello", "noop", "info", "NOOP", "key_add"])],
        lambda: [pick(["sleep", "output", "backlight", "test_func"]), pick(["on", "off", "5", "0x7f", "flash"])],
        lambda: ["client_set", pick(["-name", "name", "-size"]), text(rng)],
        lambda: ["client_add_key", *pick([[], ["-shared"], ["-exclusively"]]), *keys()],
        lambda: pick([["client_del_key", "F3", "F4"], ["client_add_key", "-exclusively", "F3"]]),
        lambda: [pick(["screen_add", "screen_add", "screen_del"]), "t"],
        lambda: ["screen_set", pick("st"), *screen_options()],
        lambda: ["widget_add", pick("st"), kind := pick(kinds), kind, *pick([[], [], ["-in", "nowhere"]])],
        lambda: ["widget_set", pick("sst"), kind := pick(kinds), *widget_data(rng, kind)],
        lambda: ["widget_set", "s", kind := pick(kinds), *widget_data(rng, kind)],
        lambda: ["widget_del", "t", pick(kinds)],
        lambda: ["menu_add_item " + pick([*places, '"" m', "nowhere a"]),
                 pick("menu action checkbox ring slider numeric alpha ip".split()), *pick([[], ["Text"]]),
                 *item_options()],
        lambda: ["menu_set_item", pick(['""', '""', "m"]), item(), *item_options()],
        lambda: ["menu_set_item", '""', item(), *item_options()],
        lambda: pick([["menu_goto m", *pick([[], ["m"], ["nowhere"]])], ["menu_goto", "nowhere"]]),
        lambda: ["menu_set_main", pick(["_main_", "nowhere"])],
        lambda: ["menu_del_item " + pick([*places, "nowhere a"])],
    ]
    return [pick(["noop", "screen_add early"]), "hello", "screen_add s", "client_set -name c",
            'menu_add_item "" m menu', *(f"widget_add s {kind} {kind}" for kind in kinds),
            *(mangle(rng, pick(makers)()) for _ in range(80))]


def still_screen(rng, cols, rows, mark):
    kinds = ["string", "string", "title", "scroller", rng.choice(["icon", "hbar", "vbar"])]  # LCDd cannot mix these
    commands, frames = ["screen_add s"], []
    for n in range(rng.randint(1, 8)):
        kind = rng.choice(kinds + ["frame"])
        framed = frames and kind not in ("frame", "hbar", "vbar") and rng.random() < 0.7
        inside = f"-in {rng.choice(frames)}" if framed else ""
        commands.append(f"widget_add s w{n} {kind} {inside}")
        frames += [f"w{n}"] * (kind == "frame")
        commands += [f"widget_set s w{n} " + " ".join(map(str, widget_data(rng, kind, cols, rows, inside)))
                     for _ in range(rng.choice([kind in ("icon", "hbar"), 1, 1, 1, 1, 2]))]
        if not inside and kind != "frame" and rng.random() < 0.1:
            commands.append(f"widget_del s w{n}")
    return commands + ["widget_add s mark string", f"widget_set s mark {cols} {rows} {mark}"]


def picture(panel):
    """ROM codes and dots. LCDd spends a slot on the full block."""
    return [[0xFF if (cell := panel.cell(row, col)) == (31,) * 8 else cell for col in range(panel.cols)]
            for row in range(panel.rows)]


class Rivals:
    """Both servers, each on a panel of its own and from one LCDd.conf. LCDd is the first of each pair."""

    def __init__(self, home, start, size, pins=None, **lines):
        self.panels = theirs, ours = [Bench(home).attach("pcf8574", size, pins) for _ in range(2)]
        self.text, port = lcdd_conf(theirs, **lines), free_port()
        settings = sections(convert(home, f"[server]\nPort={port}\n{self.text}", "latin-1"))
        settings["display"]["max_fps"] = 1000
        self.daemon = start(env=ours.bench.env, **settings)
        self.lcdd = LCDd(home, theirs, self.text)
        self.ports = self.lcdd.port, port

    def __iter__(self):
        return zip(self.ports, self.panels)

    def agree(self, view):
        """Waits until a function gives the same for both panels."""
        theirs, ours = self.panels
        assert wait_for(lambda: view(theirs) == view(ours)), f"{self.text}\n{view(theirs)}\n{view(ours)}"


@pytest.fixture
def rivals_from(home, start):
    started = []
    yield lambda *args, **options: started.append(Rivals(home, start, *args, **options)) or started[-1]
    for each in started:
        each.lcdd.stop()


@pytest.fixture(params=["20x4", "16x2"])
def rivals(request, rivals_from):
    return rivals_from(request.param)


def test_the_same_replies(rivals):
    for seed in SEEDS:
        commands = any_commands(random.Random(seed))
        script = [line for command in commands for line in (command, "test_func next")]
        answers = []
        for port, _ in rivals:
            client = ProcClient(port, hello=False)
            client.send(*script, "bye")
            lines = [line for line in client.file.read().decode().split("\n")
                     if not line.startswith(UNASKED)]
            answers.append("\n".join(gist(lines)).split("test_func_func:  1 -> next"))
            client.close()
        assert list(zip(commands, answers[1])) == list(zip(commands, answers[0])), f"seed {seed}"


def test_the_same_still_screens(rivals):
    (_, theirs), (_, ours) = rivals
    clients = [ProcClient(port) for port, _ in rivals]
    for seed in SEEDS:
        mark = "MN"[seed % 2]
        commands = still_screen(random.Random(seed), ours.cols, ours.rows, mark)
        for client in clients:
            client.ask("screen_del s", *commands)
        assert wait_for(lambda: picture(theirs) == picture(ours) and ours.lines()[-1][-1] == mark), \
            (seed, commands, theirs.lines(), ours.lines())


# For each map, bytes that it shows as the ROM has them. For the others, lcdmux draws a better glyph.
MAPS = {
    "hd44780_default": "\xff\x1a\x1b\x7f~\xe4\xb0\xf1",
    "hd44780_euro": "\xff\x10\x1a\xe9\xc4\x91",
    "none": "".join(map(chr, range(0x80, 0x100))) + "\x10\x7e\x7f",
    "hd44780_koi8_r": "ЖДЯЮЩБ".encode("koi8-r").decode("latin-1"),
    "hd44780_cp1251": "ЖДЯЮЩБ".encode("cp1251").decode("latin-1"),
    "hd44780_8859_5": "ЖДЯЮЩБ".encode("iso-8859-5").decode("latin-1"),
}


def some_lines(rng, **choices):
    """Each key with one of its values, or left out."""
    values = {key: rng.choice([None, *values.split()]) for key, values in choices.items()}
    endings = ["", "", "", " # why", ";why"]  # the last makes LCDd ignore the line
    return "".join(f"{key}={value}{rng.choice(endings)}\n" for key, value in values.items() if value)


def lcdd_has_map(name):
    return name.encode() in next(Path("/usr/lib").glob("*/lcdproc/hd44780.so")).read_bytes()


@pytest.mark.parametrize("seed", range(len(SEEDS) * 2 // 5))
def test_the_same_display_from_one_generated_file(rivals_from, seed):
    rng = random.Random(seed)
    maps = list(filter(lcdd_has_map, MAPS))
    charmap = maps[seed % len(maps)]
    sample = "".join(rng.choices(MAPS[charmap], k=12))
    rivals = rivals_from(
        rng.choice(["20x4", "16x2", "16x4", "40x2"]), dict(zip(BACKPACK, rng.sample(range(8), 8))),
        server=some_lines(rng, Backlight="open open open on off", Heartbeat="open on off")
        + f'ServerScreen=blank\nGoodBye=" a|b #\\"c\\""\nGoodBye="{re.sub("[^à-ï]", "", sample)} end"',
        driver=f"CharMap={charmap}\n" + some_lines(rng, Backlight="yes yes On no", BacklightInvert="yes no maybe"),
        menu=some_lines(rng, MenuKey="Escape Left A", EnterKey="Enter B", UpKey="Up", DownKey="Down C",
                        RightKey="Right"))

    def view(panel):
        cells = picture(panel)
        cells[0][-1] = cells[0][-1] != ord(" ")  # the two hearts differ, and beat apart
        return cells, panel.level("backlight")

    clients = [ProcClient(port) for port in rivals.ports]
    reservations = [f"client_add_key {mode} {key}" for key in "Escape Enter Up Down Left Right A B C".split()
                    for mode in ("-exclusively", "-shared")]
    theirs, ours = (gist(client.ask(*reservations)) for client in clients)
    assert theirs == ours, rivals.text
    for client in clients:
        client.do("screen_add s", "widget_add s w string")
    for step in range(4):
        change = rng.choice(["backlight off", "backlight on", "screen_set s -backlight off"])
        heart = rng.choice(["on", "off", "open"])
        for client in clients:
            client.do(change, f"screen_set s -heartbeat {heart}", f"widget_set s w 1 2 {{{step}{sample}}}")
        assert wait_for(lambda: all(panel.lines()[1][0] == str(step) for panel in rivals.panels))
        rivals.agree(view)
    for client in clients:
        client.close()
    # Heartbeat=on makes LCDd's blank screen beat too.
    assert wait_for(lambda: not any("".join(panel.lines()).strip(" ¤") for panel in rivals.panels))
    rivals.lcdd.say_goodbye(rivals.panels[0])
    rivals.daemon.stop()
    rivals.agree(picture)
    assert rivals.panels[1].lines()[0].rstrip() == ' a|b #"c"'
