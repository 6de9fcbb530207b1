"""A connection to the daemon."""

from __future__ import annotations

import collections
import json
import os
import socket
import time
import warnings
from typing import Any, Dict, Iterator

from . import link
from .errors import Disconnected, Refused

Message = Dict[str, Any]

MAX_LINE = 16 << 20  # more than a daemon ever sends
MAX_EVENTS = 10_000  # unread; past that the oldest are dropped


class Display:
    """One connection, for one thread. Its screens end with it, unless they are sent with keep=True.

    `address` is a socket's path, HOST:PORT or tls://HOST:PORT. What is not given comes from $LCDMUX_ADDRESS,
    $LCDMUX_TOKEN and $LCDMUX_CA_FILE. `timeout` is the seconds to wait for a reply.
    """

    def __init__(self, address: str | os.PathLike[str] | None = None, *, token: str | None = None,
                 token_file: str | os.PathLike[str] | None = None, ca_file: str | os.PathLike[str] | None = None,
                 timeout: float | None = 5) -> None:
        token = link.read_token(token_file) if token_file else setting(token, "LCDMUX_TOKEN")
        self.timeout = timeout
        self._socket = link.connect(setting(address, "LCDMUX_ADDRESS"), setting(ca_file, "LCDMUX_CA_FILE"), timeout)
        self._input = bytearray()
        self._events: collections.deque[Message] = collections.deque(maxlen=MAX_EVENTS)
        self._unanswered = 0
        try:
            if token:
                self.request("auth", token=token)
        except Refused:
            self.close()
            raise

    def __enter__(self) -> Display:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        self._socket.close()

    def fileno(self) -> int:
        """For select(). Before each wait, take all of events(0)."""
        return self._socket.fileno()

    def request(self, cmd: str, **members: Any) -> Message:
        """Sends any request of the protocol, and returns its reply. Raises Refused or Disconnected."""
        deadline = deadline_in(self.timeout)
        self._send({"cmd": cmd, **members})
        # Replies come in order. Those of requests that timed out or were interrupted come first, and are dropped.
        while self._unanswered:
            message = self._receive(deadline)
            if message is None:
                raise Disconnected(f"the daemon did not answer within {self.timeout} s")
            reply = message
        if not reply["ok"]:
            error = reply["error"]
            raise Refused(error["code"], error.get("path", ""), error["message"])
        return reply

    def show(self, *lines: object, name: str = "show", **members: Any) -> None:
        """Makes or replaces a screen of text. Of too many lines, the blank ones go, and then the last."""
        rows = [row for line in lines for row in str(line).splitlines() or [""]]
        room = self.request("info")["rows"]
        if len(rows) > room:
            rows = [row for row in rows if row.strip()]
        if len(rows) > room:
            warnings.warn(f"left out the last {len(rows) - room} of {len(rows)} lines", stacklevel=2)
        self.request("screen", name=name, lines=rows[:room], **members)

    def notify(self, text: object = "", **members: Any) -> str:
        """Queues a message, and returns its name."""
        return str(self.request("notify", text=str(text), **members)["name"])

    def subscribe(self, *events: str, **members: Any) -> None:
        """Asks for these kinds of event, in place of any asked for before. keys=[...] reserves keys."""
        self.request("subscribe", events=events, **members)

    def events(self, timeout: float | None = None) -> Iterator[Message]:
        """Yields events as they come: for ever, or for `timeout` seconds. With 0, those that have come already."""
        deadline = deadline_in(timeout)
        while self._events or self._receive(deadline):
            if self._events:
                yield self._events.popleft()

    def _send(self, request: Message) -> None:
        # "replace" is for a file name that was not UTF-8, which Python holds as surrogates.
        line = json.dumps(request, ensure_ascii=False, allow_nan=False).encode(errors="replace") + b"\n"
        try:
            self._socket.settimeout(self.timeout)
            self._socket.sendall(line)
        except OSError as error:
            raise self._lost(f"the connection to the daemon has ended ({error})") from None
        self._unanswered += 1

    def _receive(self, deadline: float | None) -> Message | None:
        """The next message, which is also queued if it is an event. None once the time is up."""
        while b"\n" not in self._input:
            if len(self._input) > MAX_LINE:
                raise self._lost("the peer sent a line too long to hold")
            if not self._read(deadline):
                return None
        line, _, self._input = self._input.partition(b"\n")
        try:
            message = json.loads(line)
        except ValueError:
            message = None
        if not isinstance(message, dict) or not message.keys() & {"ok", "event"}:
            raise self._lost("the peer does not speak lcdmux's protocol. Check the port")
        if "event" in message:
            self._events.append(message)
        elif self._unanswered:
            self._unanswered -= 1
        return message

    def _read(self, deadline: float | None) -> bool:
        try:
            # Never 0, for which a TLS socket has errors of its own.
            self._socket.settimeout(None if deadline is None else max(deadline - time.monotonic(), 1e-6))
            more = self._socket.recv(1 << 16)
        except OSError as error:
            if isinstance(error, socket.timeout) and error.errno is None:
                return False
            raise self._lost(f"the connection to the daemon has ended ({error})") from None
        if not more:
            raise self._lost("the daemon closed the connection. If it speaks TLS, put tls:// before its address")
        self._input += more
        return True

    def _lost(self, why: str) -> Disconnected:
        self.close()
        return Disconnected(why)


def setting(given: str | os.PathLike[str] | None, variable: str) -> str | None:
    return os.fspath(given) if given else os.environ.get(variable) or None


def deadline_in(seconds: float | None) -> float | None:
    return None if seconds is None else time.monotonic() + seconds
