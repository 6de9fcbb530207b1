"""font.awk, as someone who edits font.txt meets it."""

import os
import subprocess

import pytest

from harness import SOURCE

FOLDER = SOURCE / "daemon/display/charset"
ROW = "#.... ....#\n"


def convert(home, text):
    (home / "font.txt").write_bytes(text.encode())
    return subprocess.run(["awk", "-f", FOLDER / "font.awk", "font.txt"], cwd=home,
                          env={**os.environ, "LC_ALL": "C"}, capture_output=True, encoding="utf-8")


def test_a_font_saved_on_windows_reads_the_same(home):
    text = "// A comment\n\n  #     ł\n" + ROW * 8
    clean = convert(home, text).stdout
    assert "L'#',\n\tL'ł'," in clean and "{" + " 0x10," * 8 + " }" in clean
    assert convert(home, "\ufeff" + text.replace("\n", "\r\n")).stdout == clean


@pytest.mark.parametrize("text, message", [
    ("a bc\n" + ROW * 8, 'font.txt:1: "bc" is not one character'),
    ("a e\u0301\n" + ROW * 8, 'font.txt:1: "e\u0301" is not one character'),
    ("a ł\n" + ROW * 8 + "ł b\n" + ROW * 8, 'font.txt:10: "ł" is already drawn at line 1'),
    ("a b\n" + ROW * 7 + "\nc d\n", "font.txt:9: expected a row of dots for each of 2 characters, found 0"),
    ("a b\n#.... ...#\n", 'font.txt:2: "...#" is not five dots, each # or .'),
    ("a b\n" + ROW * 7, "font.txt:8: the last characters have fewer than eight rows"),
])
def test_a_mistake_stops_the_build_and_names_its_line(home, text, message):
    result = convert(home, text)
    assert (result.returncode, result.stdout, result.stderr) == (1, "", message + "\n")
