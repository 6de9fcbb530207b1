"""A mosquitto on loopback, and lcdmux-mqtt as a board behind it."""

import getpass
import shutil
import socket
import struct
import subprocess
import tempfile
from pathlib import Path

from command_line import environment
from harness import BUILD, PATIENCE, connect, free_port, wait_for

LCDMUX_MQTT = BUILD / "lcdmux-mqtt"
IS_BUILT = "#define HAVE_MQTT" in (BUILD / "config.h").read_text()


class Broker:
    """It keeps its retained messages across a restart. `more` is added to its configuration."""

    def __init__(self, home, more=""):
        self.home, self.port, self.more = Path(tempfile.mkdtemp(dir=home)), free_port(), more

    def start(self, port=None):
        """On another port, it is out of the boards' reach."""
        self.open_port = port or self.port
        (self.home / "conf").write_text(
            f"user {getpass.getuser()}\npersistence true\npersistence_location {self.home}/\nlog_dest none\n"
            f"set_tcp_nodelay true\nper_listener_settings true\n"
            f"listener {self.open_port} 127.0.0.1\nallow_anonymous true\n{self.more}")
        self.process = subprocess.Popen([shutil.which("mosquitto") or "/usr/sbin/mosquitto", "-c", self.home / "conf"])
        assert wait_for(self.is_listening)
        self.publisher = Peer(self.open_port)
        return self

    def is_listening(self):
        try:
            return connect(("127.0.0.1", self.open_port)).close() is None
        except OSError:
            return False

    def stop(self):
        self.publisher.close()
        self.process.terminate()
        self.process.wait(PATIENCE)

    def publish(self, topic, message, retain=False):
        self.publisher.publish(f"lcdmux/{topic}", message, retain)

    def listen(self, topics):
        return Peer(self.open_port).subscribe(topics)

    def retained(self, topics):
        """All that it retains under a filter, by topic."""
        peer = self.listen(topics)
        peer.send(0xC0, b"")  # the answer to this ping comes after them
        found = dict(iter(peer.next, None))
        peer.close()
        return found

    def has(self, topic, message):
        return wait_for(lambda: self.retained(f"lcdmux/{topic}") == {f"lcdmux/{topic}": message})


class Peer:
    """Just enough of an MQTT 3.1.1 client. Starting mosquitto_pub for each message would take most of the time."""

    def __init__(self, port):
        self.sock = connect(("127.0.0.1", port))
        self.sock.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        self.file = self.sock.makefile("rb")
        self.send(0x10, counted("MQTT") + b"\x04\x02\0\0" + counted(""))
        assert self.receive() == (0x20, b"\0\0")

    def close(self):
        self.file.close()
        self.sock.close()

    def send(self, kind, body):
        head, size = [kind], len(body)
        while size > 127:
            head.append(size & 127 | 128)
            size >>= 7
        self.sock.sendall(bytes([*head, size]) + body)

    def receive(self):
        kind, size = self.file.read(1)[0], 0
        for shift in 0, 7, 14, 21:
            digit = self.file.read(1)[0]
            size |= (digit & 127) << shift
            if digit < 128:
                break
        return kind, self.file.read(size)

    def publish(self, topic, message, retain):
        self.send(0x32 | retain, counted(topic) + b"\0\1" + (message.encode() if isinstance(message, str) else message))
        assert self.receive()[0] == 0x40

    def subscribe(self, topics):
        self.send(0x82, b"\0\1" + counted(topics) + b"\0")
        assert self.receive()[0] == 0x90
        return self

    def next(self):
        """The topic and text of the next message, or None if something else comes."""
        kind, body = self.receive()
        if kind >> 4 != 3:
            return None
        end = 2 + struct.unpack_from("!H", body)[0]
        return body[2:end].decode(), body[end:].decode()


def counted(text):
    return struct.pack("!H", len(text.encode())) + text.encode()


class Board:
    """lcdmux-mqtt for one daemon."""

    def __init__(self, daemon, *args):
        self.log_path = Path(tempfile.mkdtemp(dir=daemon.home)) / "log"
        with open(self.log_path, "w") as log:
            self.process = subprocess.Popen([LCDMUX_MQTT, *args], env=environment(daemon), stderr=log)

    def log(self):
        return self.log_path.read_text()

    def logs(self, text):
        return wait_for(lambda: text in self.log())

    def stop(self):
        self.process.terminate()
        try:
            assert self.process.wait(PATIENCE) == 0, self.log()
        finally:
            self.process.kill()
