"""The units and the package's scripts, under systemd as process 1."""

import json

import pytest


def as_member(group, command):
    return f"setpriv --reuid=nobody --regid={group} --clear-groups {command}"


def talk(guest, port, request):
    """The first line of the answer."""
    return guest.run(f"exec 3<>/dev/tcp/127.0.0.1/{port}; printf '{request}' >&3; timeout 60 head -n1 <&3")


def test_the_devices_have_their_usual_groups(guest):
    guest.start()
    assert guest.wait("udevadm settle; stat -c '%G %a' /dev/{gpiochip0,i2c-7,spidev0.0}").split("\n") == [
        "gpio 660", "i2c 660", "spi 660"]


def test_a_member_of_the_group_starts_it_by_connecting(guest):
    guest.configure()
    guest.run("systemctl start lcdmuxd.socket")
    assert "ermission" in guest.attempt(as_member("nogroup", "lcdmux info"))[1]
    assert guest.unit("ActiveState") == "inactive"
    guest.run(as_member("lcdmux", "lcdmux --timeout 60 show Hello"))
    assert json.loads(guest.run("lcdmux --json list"))["screens"][0]["owner"] == "uid:65534"
    assert guest.unit("StatusText") == "20x4 panel online"


def test_the_socket_can_have_another_group(guest):
    guest.write("/etc/systemd/system/lcdmuxd.socket.d/test.conf", "[Socket]\nSocketGroup=users\n")
    guest.run("rm -r /run/lcdmux; systemd-tmpfiles --create; systemctl daemon-reload")  # as at boot
    guest.start()
    guest.run(as_member("users", "lcdmux info"))


def test_the_other_sockets_start_it_too(guest):
    guest.start()
    sockets = "lcdmuxd-{tcp,lcdproc,http}.socket"
    assert guest.attempt(f"systemctl is-active {sockets}")[1].split() == ["inactive"] * 3
    guest.run(f"systemctl enable {sockets}; systemctl restart lcdmuxd")
    for port, request, answer in [(13667, r'{"cmd":"sync"}\n', '{"ok":true}'),
                                  (13666, r"hello\n", "connect "),
                                  (13668, r"GET /v1/snapshot HTTP/1.0\r\n\r\n", "HTTP/1.0 200")]:
        assert talk(guest, port, request).startswith(answer)
        guest.run("systemctl stop lcdmuxd")
    guest.run(f"systemctl stop lcdmuxd.socket; systemctl disable {sockets}")
    assert guest.attempt(f"systemctl is-active {sockets}")[1].split() == ["inactive"] * 3


def test_the_sandbox(guest):
    guest.start()
    pid = guest.unit("MainPID")
    status = dict(line.split(":", 1) for line in guest.run(f"cat /proc/{pid}/status").split("\n"))
    assert [int(status[key], 16) for key in ("CapBnd", "NoNewPrivs", "Seccomp")] == [0, 1, 2]
    assert guest.run(f"stat -c %U /proc/{pid}") == "lcdmux"

    def inside(command):
        """As root, but with the daemon's mounts and its rules for devices."""
        return guest.attempt(f"echo $BASHPID >/sys/fs/cgroup{guest.unit('ControlGroup')}/cgroup.procs;"
                             f"nsenter --target {pid} --mount sh -c '{command}'")

    assert "Read-only" in inside("touch /etc/lcdmux/new")[1]
    assert "not permitted" in inside("true </dev/console")[1]
    # A serial port passes that filter, but is the daemon's only if a udev rule says so.
    assert "denied" in guest.attempt("runuser -u lcdmux -- sh -c 'true </dev/ttyS0'")[1]
    assert inside("cat /sys/dev/char/89:7/device/name") == (0, "traced")  # beside the device tree's clock


@pytest.mark.parametrize("how", ["restart", "kill --signal=KILL"])
def test_kept_screens_outlast_the_process(guest, how):
    guest.start()
    guest.show("Kept", ttl=600)
    pid = guest.unit("MainPID")
    guest.run(f"systemctl {how} lcdmuxd")
    assert guest.first_row() == "Kept"
    assert guest.unit("MainPID") != pid
    expires = json.loads(guest.run("cat /run/lcdmux/state.json"))["screens"][0]["expires"]
    assert expires["boot"] == guest.run("cat /proc/sys/kernel/random/boot_id")


def test_a_reload_takes_a_good_file_and_refuses_a_bad_one(guest):
    guest.start()
    pid = guest.unit("MainPID")
    guest.configure(display={"size": "huge"})
    guest.run("systemctl reload lcdmuxd")
    guest.wait("journalctl -p err | grep 'lcdmuxd.conf:2: size'")
    guest.wait("systemctl status lcdmuxd | grep '20x4 panel online; reload failed'")
    guest.write("/etc/hosts", "127.0.0.1 localhost\n")
    guest.configure(display={"size": "16x2"}, listen={"lcdproc": "localhost:13666"})
    guest.run("systemctl reload lcdmuxd")
    guest.wait("systemctl status lcdmuxd | grep '16x2 panel online'")
    assert "wid 16 hgt 2" in talk(guest, 13666, r"hello\n")
    assert guest.unit("MainPID") == pid


def test_a_token_from_a_credential_and_a_lasting_state_file(guest):
    guest.write("/etc/systemd/system/lcdmuxd.service.d/test.conf",
                "[Service]\nLoadCredential=nas:/root/token\nStateDirectory=lcdmux\n")
    guest.run("umask 077; echo sesame >/root/token; systemctl daemon-reload")
    guest.start(display={"state": "/var/lib/lcdmux/state.json"}, listen={"tcp": "127.0.0.1:13667"},
                tokens={"nas.credential": "nas"})
    guest.run("systemctl reload lcdmuxd")
    guest.wait(f"journalctl _PID={guest.unit('MainPID')} | grep reloaded")
    guest.run("lcdmux --connect 127.0.0.1:13667 --token-file /root/token show Remote")
    assert json.loads(guest.run("cat /var/lib/lcdmux/state.json"))["screens"][0]["owner"] == "token:nas"
    guest.run("rm -r /var/lib/lcdmux")


def test_the_setup_enables_and_starts_the_service(guest):
    guest.configure()
    guest.run("systemctl disable lcdmuxd")
    # A display on GPIO with the usual pins, its size, and the usual ROM.
    guest.run(r"printf '1\n\n16x2\n\n' | script -qec 'lcdmuxd --setup' /dev/null")
    assert (guest.unit("UnitFileState"), guest.unit("StatusText")) == ("enabled", "16x2 panel online")
    guest.run("grep -x 'bus = gpio' /etc/lcdmux/lcdmuxd.conf; rm /etc/lcdmux/lcdmuxd.conf.old")


def test_both_services_name_the_days_in_the_systems_language(guest):
    days = "(Montag|Dienstag|Mittwoch|Donnerstag|Freitag|Samstag|Sonntag)"
    guest.write("/etc/default/locale", "LANG=de_DE.UTF-8\n")
    guest.write("/etc/lcdmux/pages.conf", "[page p]\nrow1 = Seite {time %A}\n")
    guest.start()
    guest.run("systemctl start lcdmux-pages")
    guest.wait(f"lcdmux --timeout 60 snapshot | grep -E '^Seite {days}'")
    guest.show(widgets=[dict(type="clock", format="%A")], priority="foreground")
    guest.run(f"rm /etc/default/locale; lcdmux --timeout 60 snapshot | grep -E '^{days}'")


def test_the_mqtt_service_reads_a_file_that_only_root_may(guest):
    guest.start()
    guest.write("/etc/lcdmux/mqtt.conf", "[mqtt]\nbroker = 127.0.0.1\nboard = hall\n")
    guest.run("chmod 600 /etc/lcdmux/mqtt.conf; dpkg -i /root/lcdmux-mqtt.deb; systemctl enable --now lcdmux-mqtt")
    guest.run("systemd-run --unit broker mosquitto")
    guest.wait("mosquitto_pub -h 127.0.0.1 -r -t lcdmux/hall/screens/news -m 'From afar'")
    guest.wait("lcdmux --timeout 60 snapshot | grep '^From afar'")
    assert guest.run(f"stat -c %u /proc/{guest.unit('MainPID', 'lcdmux-mqtt')}") != "0"
    guest.run("systemctl stop broker; rm /etc/lcdmux/mqtt.conf; dpkg --purge lcdmux-mqtt")


def test_the_package_upgrades_purges_and_installs_on_a_running_system(guest):
    units = "lcdmuxd", "lcdmuxd@door"
    guest.run("systemctl enable lcdmuxd-tcp.socket")
    guest.start()
    guest.configure("door")
    guest.run("systemctl enable --now lcdmuxd@door")
    guest.show("Kept")
    before = {guest.unit("MainPID", unit) for unit in units}
    guest.run("dpkg -i /root/lcdmux.deb")
    assert not {guest.unit("MainPID", unit) for unit in units} & {"0", *before}
    assert "Kept" in talk(guest, 13667, r'{"cmd":"snapshot"}\n')

    guest.run("rm /etc/lcdmux/door.conf; dpkg --purge lcdmux")
    assert guest.attempt("grep -sx lcdmuxd /proc/*/comm")[1] == ""
    assert guest.run("find /etc /run/ -name 'lcdmux*' -not -path '/run/systemd/*'") == ""

    guest.run("dpkg -i /root/lcdmux.deb")
    assert guest.unit("StatusText") == "20x4 panel online"


def test_a_new_install_shows_the_pages_and_an_upgrade_leaves_them_as_they_were(guest):
    guest.run("dpkg --purge lcdmux; dpkg -i /root/lcdmux.deb")
    guest.wait("lcdmux --timeout 60 snapshot | grep '^RAM [0-9]'")
    guest.write("/etc/lcdmux/pages.conf", "[value u]\ncommand = id -u\n[page p]\nrow1 = {u}\n")
    guest.wait("lcdmux --timeout 60 snapshot | grep -xE '[1-9][0-9]* *'")  # not root
    before = guest.unit("MainPID", "lcdmux-pages")
    guest.run("dpkg -i /root/lcdmux.deb")
    assert guest.unit("MainPID", "lcdmux-pages") not in ("0", before)
    guest.run("systemctl disable --now lcdmux-pages; dpkg -i /root/lcdmux.deb")
    assert guest.unit("ActiveState", "lcdmux-pages") == "inactive"
