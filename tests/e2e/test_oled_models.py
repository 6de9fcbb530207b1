"""Holds the OLED models to a driver that is not ours: luma.oled."""

import random
import types

import luma.oled.device
import pytest
from PIL import Image

from oled_models import PixelChip, Ws0010

pytestmark = pytest.mark.once


def wire_to(chip, shift=0, **members):
    def send(is_data, values):
        for value in values:
            chip.receive(is_data, value << shift)

    return types.SimpleNamespace(command=lambda *values: send(False, values), data=lambda values: send(True, values),
                                 cleanup=lambda: None, **members)


def noise(size, seed):
    return Image.frombytes("1", size, random.Random(seed).randbytes(size[0] * size[1]))


def rows_of(image):
    return ["".join(".#"[bool(image.getpixel((x, y)))] for x in range(image.width)) for y in range(image.height)]


@pytest.mark.parametrize("name, height", [("ssd1306", 64), ("ssd1306", 32), ("ssd1309", 64), ("sh1106", 64)])
def test_a_pixel_model_shows_what_luma_draws(name, height):
    chip = PixelChip(name, height)
    device = getattr(luma.oled.device, name)(wire_to(chip), height=height)
    for seed in 1, 2:
        device.display(image := noise(device.size, seed))
        assert chip.pixels() == rows_of(image)
    device.contrast(17)
    device.hide()
    assert chip.contrast == 17 and "#" not in "".join(chip.pixels())
    # luma.oled sends an SSD1309 and an SH1106 some of the SSD1306's commands, which they ignore.
    assert set(chip.faults) <= {f"unknown command {code}" for code in ("8d", "20") if name != "ssd1306"}


def test_an_sh1106_driven_as_an_ssd1306_goes_wrong():
    chip = PixelChip("sh1106")
    device = luma.oled.device.ssd1306(wire_to(chip))
    device.display(image := noise(device.size, 1))
    assert chip.faults and chip.pixels() != rows_of(image)


@pytest.mark.parametrize("strays", [[], [0x20], [0x20, 0x80]], ids=["cold", "warm", "a nibble out"])
def test_luma_starts_the_ws0010_model_from_any_state(strays, monkeypatch):
    monkeypatch.setattr(luma.oled.device, "sleep", lambda seconds: None)
    chip = Ws0010()
    for lines in strays:
        chip.receive(False, lines)
    device = luma.oled.device.ws0010(wire_to(chip, shift=4, _bitmode=4))
    device.display(image := noise(device.size, 1))
    assert chip.on and chip.powered and not chip.eight_bit and not chip.faults
    assert ["".join(".#"[byte >> y % 8 & 1] for byte in chip.graphics_ram[y // 8]) for y in range(16)] == rows_of(image)
