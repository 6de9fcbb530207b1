"""The ways of showing text and numbers, and what is said when nothing will appear."""

import json

import pytest

from command_line import expect_lines, lcdmux, running
from harness import PATIENCE, wait_for


@pytest.fixture
def small(start):
    return start(display={"size": "16x2"})


def test_wrap_and_center(daemon, client):
    lcdmux(daemon, "show", "--wrap", "The quick brown fox jumps over", "the dog")
    assert client.lines() == ["The quick brown fox", "jumps over", "the dog", ""]
    lcdmux(daemon, "show", "--center", "Hi", "", "there")
    assert client.lines() == ["         Hi", "", "       there", ""]
    lcdmux(daemon, "show", "--center", "--wrap", "The quick brown fox jumps")
    assert client.lines()[1] == "       jumps"


@pytest.mark.parametrize("args", [["show", "--wrap", "one two three four five six seven end"],
                                  ["alert", "one", "two", "seven end"]])
def test_text_that_needs_more_rows_scrolls_to_its_end(small, args):
    client = small.client()
    assert lcdmux(small, *args).stderr == ""
    assert wait_for(lambda: client.lines()[1].endswith("end"))


def test_big_draws_the_number_with_its_unit_and_caption(daemon, client, small):
    client.do("screen", name="model", widgets=[{"type": "big", "text": "-1.5", "row": 1, "height": 2}])
    model = client.lines()
    client.do("remove", name="model")
    lcdmux(daemon, "show", "--big", "Outside", "-1,5 °C")
    assert client.lines() == ["Outside", model[1].ljust(9) + "°C", model[2], ""]
    assert "shown small" in lcdmux(small, "show", "--big", "1234567").stderr
    assert small.client().lines()[0] == "1234567"
    assert "needs a line that is a number" in lcdmux(None, "show", "--big", "Hello", status=2).stderr


@pytest.mark.parametrize("args, given, top, cells", [
    (["T", "50°C"], "", "T               50°C", 10), (["T", "--max", "2,5", "0,5 kW"], "", "T             0,5 kW", 4),
    (["T", "--max", "5", "25 %"], "", "T                25%", 5), (["T"], "Use%\n 75%\n", "T                75%", 15),
    (["T", "-"], "10\n20", "T                20%", 4),
])
def test_bar_takes_a_unit_a_comma_or_standard_input(daemon, client, args, given, top, cells):
    lcdmux(daemon, "bar", *args, input=given)
    assert client.lines()[:2] == [top, "█" * cells]


def test_bar_follows_a_stream(daemon, client):
    with running(daemon, "bar", "Copy") as process:
        for percent in 10, 60:
            process.stdin.write(b"%d\n" % percent)
            expect_lines(client, f"Copy             {percent}%")
        process.stdin.close()
        assert process.wait(PATIENCE) == 0


def test_tail_breaks_at_spaces_or_clips(small):
    lcdmux(small, "tail", input="gone\nthe quick brown fox jumps\n")
    expect_lines(small.client(), "the quick brown", "fox jumps")
    lcdmux(small, "tail", "--clip", input="first\nthe quick brownish fox\n")
    expect_lines(small.client(), "first", "the quick browni")


def test_where_nothing_will_appear_one_line_says_why(daemon, home):
    (home / "a.json").write_text(json.dumps({"cmd": "screen", "name": "a"}))
    assert "--keep" in lcdmux(daemon, "send", home / "a.json").stderr
    assert "nothing to show" in lcdmux(daemon, "tail").stderr
    with running(daemon, "show") as process:
        process.stdin.write(b"endless\n")
        assert b"`lcdmux tail` follows a stream" in process.stderr.readline()
    with running(daemon, "run", "--every", "10ms", "echo ran >&2") as process:
        assert sum(b"printed nothing" in process.stderr.readline() for _ in range(10)) == 1
