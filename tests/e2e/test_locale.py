"""Clocks in the daemon's language."""

import subprocess

import pytest

pytestmark = pytest.mark.once

DAYS = "Понедельник Вторник Среда Четверг Пятница Суббота Воскресенье".split()


@pytest.mark.parametrize("encoding", ["UTF-8", "KOI8-R"])
def test_a_clock_follows_lc_time_in_any_encoding(home, start, encoding):
    name = f"ru_RU.{encoding}"
    subprocess.run(["localedef", "-i", "ru_RU", "-f", encoding, home / name], check=True)
    client = start(env=dict(LOCPATH=str(home), LC_ALL="", LC_TIME=name)).client()
    client.do("screen", name="clock", widgets=[dict(type="clock", format="%u → %A")])
    number, day = client.lines()[0].split(" → ")
    assert day == DAYS[int(number) - 1]
