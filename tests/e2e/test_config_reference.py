"""Holds lcdmuxd.conf(5) and the shipped configuration to the daemon's tables of options."""

import re
import subprocess

import pytest

from harness import LCDMUXD, SOURCE, tables

pytestmark = pytest.mark.once

MANUAL = (SOURCE / "man/lcdmuxd.conf.5").read_text()


def tabled():
    """{(section, key): the default, if its row gives one}."""
    known = tables()
    keys = {(section, key): default for section, key, default in known["options"]}
    return keys | {("tokens", "name" + suffix): None for suffix in ["", *known["token_suffixes"]]}


def documented():
    """The same, from the tags of the manual's paragraphs."""
    keys = {}
    for section, body in re.findall(r"^\.SH \[(\w+)\]$(.*?)(?=^\.SH)", MANUAL, re.M | re.S):
        for tag in re.findall(r"^\.TP\n\.\w+ (.*)", body, re.M):
            names, _, default = re.sub(r'\\fR|[\\" )]', "", tag).partition("(")
            keys |= {(section, name): default for name in names.split(",")}
    return keys


def test_the_manual_has_every_key_and_its_default():
    table, manual = tabled(), documented()
    assert set(manual) == set(table)
    defaults = {key: default for key, default in table.items() if default}
    assert defaults and {key: manual[key] for key in defaults} == defaults


def shipped(*sections):
    """conf/lcdmuxd.conf, with the examples in these sections switched on."""
    return "".join(re.sub(r"^#(?=\w)", "", part, flags=re.M) if part.startswith(sections) else part
                   for part in re.split(r"^(?=\[)", (SOURCE / "conf/lcdmuxd.conf").read_text(), flags=re.M))


@pytest.mark.parametrize("text, verdict", [
    (shipped(), "20x4"),
    (shipped("[display]", "[light]", "[buttons]", "[listen]", "[tokens]"), "http = 127.0.0.1:13668"),
    (shipped("[pins]").replace("#bus = pcf8574", "bus = gpio"), "20x4"),
    (re.search(r"^\.EX$(.*)^\.EE", MANUAL, re.M | re.S)[1].replace(".sp", ""), "16x2"),
], ids=["as-shipped", "backpack", "gpio", "manual"])
def test_an_example_is_valid(home, text, verdict):
    (home / "token").write_text("secret")
    (home / "conf").write_text(re.sub(r"/etc/lcdmux/\w+\.token", str(home / "token"), text))
    done = subprocess.run([LCDMUXD, "--check", "--config", home / "conf"], capture_output=True, text=True)
    assert (done.returncode, done.stderr) == (0, "")
    assert verdict in done.stdout
