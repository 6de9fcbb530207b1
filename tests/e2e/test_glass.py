"""`glass` and `dots` say what the panel really shows."""

import pytest

from harness import Daemon, wait_for
from standin import Bench, show

CROWDED = ["Двері відчинено!", "Ґанок, їжа, щука, юнь", "Zażółć gęślą jaźń", "Καλημέρα ψυχή 1½ ß"]


def glass(picture):
    return [row.rstrip() for row in picture["glass"]]


@pytest.mark.parametrize("rom", ["a00", "a02", "0b", "cyrillic"])
@pytest.mark.parametrize("size", ["20x4", "40x4"])
def test_a_snapshot_foretells_every_cell_of_a_real_panel(home, start, rom, size):
    panel = Bench(home).attach("gpio", size, pins=dict(rs=25, e=24, e2=5, d4=23, d5=17, d6=18, d7=22))
    client = start(**panel.config(rom=rom)).client()
    client.do("screen", name="test", lines=[row[:20] for row in CROWDED])
    early = client.do("snapshot", dots=True)
    client.do("sync")
    assert client.do("snapshot", dots=True) == early and early["glass"] != early["lines"]

    code_of = {}
    for row, text in enumerate(early["glass"]):
        for col, letter in enumerate(text):
            cell, dots = panel.cell(row, col), tuple(early["dots"][row][col])
            if isinstance(cell, tuple):
                assert cell == dots
            else:
                assert code_of.setdefault(dots, cell) == cell
                assert not letter.isascii() or cell == ord(letter)
    assert len(set(code_of.values())) == len(code_of), "one shape for each code of the ROM"


def test_text_that_fits_is_the_same_on_the_glass(client):
    show(client, "Привет, мир", "21°C ä \\")
    picture = client.do("snapshot")
    assert picture["glass"] == picture["lines"]


def test_a_spark_widget_grows_coarser_before_a_letter_is_lost(client):
    client.do("screen", name="test", lines=["ąćęłńś"],
              widgets=[dict(type="spark", row=1, values=list(range(9)), min=0, max=8)])
    picture = client.do("snapshot", dots=True)
    heights = [sum(map(bool, dots)) for dots in picture["dots"][1][:9]]
    assert glass(picture)[0] == "ąćęłńś" and heights == sorted(heights) and len(set(heights)) == 4
    assert all(abs(height - level) <= 1 for level, height in enumerate(heights))


def test_an_offline_panel_has_a_glass_too(home, start):
    panel = Bench(home).attach()
    panel.unplug()
    client = start(**panel.config()).client()
    client.do("screen", name="test", lines=["ąćęłńśźż ĄĆ", "ąćęłńśźż"])
    assert glass(client.do("snapshot"))[0] == "ąćęłńśźż AC" and not client.do("info")["online"]


def test_a_frame_event_comes_when_only_the_glass_changes(client):
    client.do("subscribe", events=["frame"])

    def scroll_and_stop():
        for text in "", "ąćęłńśźżĄĆ", "ęłńśźżĄĆ":
            client.do("screen", name="test", lines=[text])
            picture = client.do("snapshot")
        return glass(picture)[0] == "ęłńśźżAC"

    assert wait_for(scroll_and_stop), "scrolling text keeps its spelling"
    while glass(event := client.event())[0] != "ęłńśźżĄĆ":
        pass
    assert event["lines"] == event["glass"]


def test_a_change_of_rom_changes_the_glass(daemon, client):
    show(client, "ąćęłńśźż ąćęłńśźż", "é")
    assert glass(client.do("snapshot"))[1] == "e"
    assert daemon.reload(display=dict(rom="a02"))
    assert glass(client.do("snapshot"))[1] == "é"


@pytest.mark.parametrize("real", [False, True])
def test_the_terminal_shows_the_glass(home, real):
    config = Bench(home).attach("gpio").config() if real else {}
    with open(home / "out", "w") as out:
        daemon = Daemon(home, args=["--terminal"], **config).start(stdout=out)
    show(daemon.client(), "ąćęłńśźż ĄĆ", "ąćęłńśźż")
    assert wait_for(lambda: "ąćęłńśźż AC" in (home / "out").read_text())
    daemon.stop()
