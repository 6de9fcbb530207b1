"""The packaged service, in its sandbox and under its udev rules, on the kernel's lights and input devices."""

import pytest

import decode

LED, BACKLIGHT, PWM = "/sys/class/leds/lcd", "/sys/class/backlight/lcd", "/sys/class/pwm/pwmchip0/pwm1"
BUTTON, KEYBOARD = "/dev/input/by-path/platform-gpio-keys-event", "/dev/input/by-path/platform-parts-event"
BUTTON_LINE = 20
PLUG_IN = f"""
    modprobe -a evdev gpio_keys
    modprobe parts button=$(($(cat /sys/class/gpio/gpiochip*/base) + {BUTTON_LINE}))
    udevadm settle"""


@pytest.fixture
def board(guest):
    """The guest, without the parts of parts.c so far."""
    yield guest
    guest.run("systemctl stop 'lcdmuxd*'")
    guest.attempt(f"[[ -d {PWM} ]] && echo 1 >{PWM}/../unexport; rmmod parts")


def pull(line, level):
    return f"echo pull-{'up' if level else 'down'} >/sys/bus/gpio/devices/gpiochip0/sim_gpio{line}/pull"


def files(guest, folder, *names):
    return guest.run(f"cd {folder}; cat {' '.join(names)}").split("\n")


def set_light(guest, options):
    guest.run(f"""lcdmux --timeout 60 backlight {options}; lcdmux --timeout 60 send <<<'{{"cmd":"sync"}}'""")


def test_an_led_that_comes_late_and_goes_dark_at_exit(board):
    board.start(light=dict(device=LED, brightness=40, color="orange", at_exit="off"))
    board.wait("lcdmux info | grep 'light_fault.*does not exist'")
    board.run(PLUG_IN)
    board.wait("lcdmux info >/tmp/info; ! grep light_fault /tmp/info")
    assert files(board, LED, "multi_index", "multi_intensity", "brightness") == ["green blue red", "128 0 255", "102"]
    board.run("systemctl stop 'lcdmuxd*'")
    assert files(board, LED, "brightness") == ["0"]


def test_the_backlight_and_pwm_classes(board):
    board.run("systemctl mask --runtime systemd-backlight@.service")  # it would set a brightness of its own
    board.run(PLUG_IN)
    board.start(light=dict(device=BACKLIGHT, brightness=30))
    assert files(board, BACKLIGHT, "brightness", "bl_power") == ["3", "0"]
    set_light(board, "off")
    assert files(board, BACKLIGHT, "brightness", "bl_power") == ["0", "4"]

    board.configure(light=dict(device=PWM, brightness=30))
    board.run("systemctl restart lcdmuxd")
    board.wait(f"grep 1 {PWM}/enable")
    assert files(board, PWM, "period", "duty_cycle") == ["1000000", "0"]
    set_light(board, "auto")
    assert files(board, PWM, "duty_cycle") == ["300000"]


def test_a_grove_light(guest):
    guest.start(display=dict(bus="i2c", controller="aip31068", size="16x2", device="/dev/i2c-7", heal="off"),
                light=dict(device="grove", color="blue"))
    sent = [byte for address, _, byte in decode.of_kind(guest.trace(), "i2c") if address == 0x30]
    assert sent == [0, 7, 6, 0, 7, 0, 8, 0xBF, 4, 0x10]


def test_other_lights_and_keyboards_stay_out_of_reach(board):
    board.run(PLUG_IN)
    board.start(light=dict(device="/sys/class/leds/power"), buttons=dict(device=KEYBOARD))
    board.wait("journalctl -u lcdmuxd | grep 'no permission to write /sys/class/leds/power/brightness'")
    board.wait(f"journalctl -u lcdmuxd | grep 'no permission to read {KEYBOARD}'")

    board.write("/run/udev/rules.d/50-power.rules", 'SUBSYSTEM=="leds", KERNEL=="power", ENV{LCDMUX}="1"\n')
    board.run("udevadm control --reload; udevadm trigger --settle -s leds; rm /run/udev/rules.d/50-power.rules")
    board.wait("grep 255 /sys/class/leds/power/brightness")


def test_a_gpio_key_that_comes_and_goes(board):
    board.start(buttons=dict(device=BUTTON, grab="yes"))
    for times in 1, 2:
        board.run(PLUG_IN)
        board.wait(f"(($(journalctl _PID={board.unit('MainPID')} | grep -c 'keys work again') == {times}))")
        board.show("Alarm", priority="alert")
        board.run(pull(BUTTON_LINE, True))
        board.wait("lcdmux list >/tmp/list; ! grep alert /tmp/list")
        board.run(f"{pull(BUTTON_LINE, False)}; rmmod parts")


def test_an_encoder_on_two_lines(guest):
    guest.start(display=dict(rotation="manual"), buttons=dict(encoder="26, 27"))
    guest.run("for name in a b c; do lcdmux --timeout 60 show --name $name $name; done")
    clockwise = [pull(26, False), pull(27, False), pull(26, True), pull(27, True)]
    guest.run("; sleep 0.05; ".join(clockwise))
    guest.wait("lcdmux snapshot | head -1 | grep ^b")
    guest.run("; sleep 0.05; ".join([pull(27, False), pull(26, False), pull(27, True), pull(26, True)]))
    guest.wait("lcdmux snapshot | head -1 | grep ^a")
