"""A simulated LCD2USB behind umockdev, which stands in for the kernel. A program's own libusb talks to it."""

import errno
import os
import struct

import gi

from modules import Controller, Glass

gi.require_version("UMockdev", "1.0")
from gi.repository import UMockdev  # noqa: E402

# The low byte of each of usbfs's ioctls.
CONTROL, SUBMIT_URB, REAP_URB, REAP_URB_NOW, CLAIM_INTERFACE = 0, 10, 12, 13, 15
URB = struct.Struct("BBiIPiiiiiIP")
SETUP = struct.Struct("<BBHHH")

NODE = "/dev/bus/usb/001/007"
DESCRIPTORS = "12011001ff0000080304" "30c6090100000001" "090212000101008032" "090400000000000000"
DEVICE = f"""P: /devices/usb1/1-2
N: {NODE.removeprefix("/dev/")}={DESCRIPTORS.upper()}
E: SUBSYSTEM=usb
E: DEVTYPE=usb_device
E: DEVNAME={NODE}
A: busnum=1\\n
A: devnum=7\\n
A: dev=189:6\\n
A: speed=1.5\\n
A: bConfigurationValue=1\\n
H: descriptors={DESCRIPTORS.upper()}
"""


class Lcd2usb(Glass):
    """While `mute` its requests fail. `owner` is the client that has claimed its interface."""

    KEYS = dict(Down=1, Enter=2, Escape=3)

    def __init__(self, home, size="20x4"):
        super().__init__(size)
        self.saved, self.coming, self.mute = {0x60: 0xFF, 0x68: 0xFF}, [], False
        self.owner, self.finished, self.path = None, {}, None
        self.testbed, self.handler = UMockdev.Testbed.new(), UMockdev.IoctlBase()
        self.handler.connect("handle-ioctl", self.on_ioctl)
        self.env = dict(LD_PRELOAD="libumockdev-preload.so.0", UMOCKDEV_DIR=self.testbed.get_root_dir(),
                        ASAN_OPTIONS=os.environ.get("ASAN_OPTIONS", "") + ":verify_asan_link_order=0")
        self.plug_in()
        self.testbed.attach_ioctl(NODE, self.handler)

    def config(self, **display):
        usual = dict(bus="lcd2usb", controller="hd44780", size=self.size, heal="off", max_fps=1000)
        return dict(env=self.env, display=usual | display)

    def plug_in(self):
        with self.lock:
            self.power_on()
            self.testbed.add_from_string(DEVICE)
            self.plugged, self.owner = True, None

    def unplug(self):
        with self.lock:
            self.plugged, self.owner = False, None
            self.testbed.remove_device("/sys/devices/usb1/1-2")

    def close(self):
        self.testbed.detach_ioctl(NODE)
        self.testbed = None

    def power_on(self):
        with self.lock:
            self.chips = [Controller(), Controller()]
            self.memory, self.glyphs = self.chips[0].memory, self.chips[0].glyphs
            for chip in self.chips:
                chip.function, chip.control = 0x28, 0x0C

    brightness = property(lambda self: self.saved[0x68])
    lit = property(lambda self: self.brightness > 0)

    def code_at(self, row, col):
        if self.cols * self.rows > 80:
            return self.chips[row // 2].visible(row % 2, col)
        return self.chips[0].visible(row % 2, row // 2 * self.cols + col)

    def press(self, key):
        """One button goes down before the other, and bounces as it comes up."""
        buttons = self.KEYS[key]
        self.coming += [buttons & -buttons, buttons, buttons, 0, buttons, 0, 0]

    def request(self, setup):
        """The answer to a control request."""
        kind, code, value, index, length = SETUP.unpack(setup)
        if kind == 0xC0:
            buttons = self.coming.pop(0) if code == 0x88 and self.coming else 0
            return struct.pack("<H", {0x00: value, 0x80: 0x0901, 0x88: buttons, 0x90: 3}[code])
        self.received += 1
        if kind != 0x40 or length:
            self.errors.append(f"a request of type {kind:#x}")
        elif code in self.saved:
            self.eeprom_writes += self.saved[code] != value
            self.saved[code] = value
        else:
            for byte in setup[2:3 + code % 4]:
                self.pass_on(code, byte)
        return b""

    def pass_on(self, code, byte):
        if code & 0xE0 == 0x20 and byte & 0xF0 == 0x30:
            self.errors.append("8-bit mode")
        for chip, bit in zip(self.chips, (0x08, 0x10)):
            if code & bit:
                {0x20: chip.instruct, 0x40: chip.write}[code & 0xE0](byte)

    def on_ioctl(self, _, client):
        with self.lock:
            result = self.ioctl(client, client.get_request() & 0xFF, client.get_arg())
        client.complete(*((-1, -result) if result < 0 else (result, 0)))
        return True

    def ioctl(self, client, number, argument):
        """Its result, or an errno made negative."""
        if number in (REAP_URB, REAP_URB_NOW) and client in self.finished:
            argument.resolve(0, struct.calcsize("P")).set_ptr(0, self.finished.pop(client))
            return 0
        if not self.plugged:
            return -errno.ENODEV
        if number in (REAP_URB, REAP_URB_NOW):
            return -errno.EAGAIN
        if number == CLAIM_INTERFACE:
            if self.owner and self.owner.get_connected():
                return -errno.EBUSY
            self.owner = client
        if number == SUBMIT_URB:
            return self.submit(client, argument.resolve(0, URB.size)) if client == self.owner else -errno.ENODEV
        if number == CONTROL:
            transfer = argument.resolve(0, struct.calcsize("8sIP"))
            answer = self.request(bytes(transfer.retrieve()[:8]))
            if answer:
                transfer.resolve(struct.calcsize("8sI0P"), len(answer)).update(0, list(answer))
            return len(answer)
        return 0

    def submit(self, client, urb):
        buffer = urb.resolve(struct.calcsize("BBiI0P"), URB.unpack(bytes(urb.retrieve()))[5])
        answer = b"" if self.mute else self.request(bytes(buffer.retrieve()[:8]))
        if answer:
            buffer.update(8, list(answer))
        urb.update(4, list(struct.pack("i", -errno.EPROTO if self.mute else 0)))
        urb.update(struct.calcsize("BBiIPi"), list(struct.pack("i", len(answer))))
        self.finished[client] = urb
        return 0
