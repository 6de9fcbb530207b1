"""Keeps a CharLCD's picture on the display, from a thread, so that many small writes make one frame."""

from __future__ import annotations

import atexit
import os
import queue
import sys
import threading
import time
from typing import Callable

from .controller import Picture
from .display import Display, Message
from .errors import Disconnected, Error

# In seconds.
LONGEST_WAIT = 0.3  # of a change, however busy the script is
CHECK_INTERVAL = 1  # for a daemon that has restarted, or has a new size
EXIT_PATIENCE = 10

mirrors: dict[tuple[str, str | None], Mirror] = {}


class Mirror:
    """One kept screen. The script's calls only queue jobs, and so are safe in a signal handler too."""

    def __init__(self, name: str, address: str | None) -> None:
        self.name, self.address = name, address
        self._draft: Picture | None = None  # the script may not have finished it
        self._drafted_at = self._due = 0.0
        self._picture: Picture | None = None  # for the display
        self._sent: Message | None = None
        self._closed = False
        self._complaint = ""
        self._display: Display | None = None
        self._open()
        self._start()
        os.register_at_fork(after_in_child=self._leave_parent)

    def draft(self, picture: Picture, due: float) -> None:
        """The picture is shown at that time, unless another takes its place."""
        self._jobs.put(lambda: self._take(picture, due))

    def commit(self) -> None:
        """The last draft is finished, and is shown now."""
        self._jobs.put(self._commit)

    def close(self) -> None:
        """Waits until the daemon has the last draft. A later draft opens the mirror again."""
        done = threading.Event()
        self._jobs.put(lambda: self._finish(done))
        done.wait(EXIT_PATIENCE)

    def _start(self) -> None:
        self._jobs: queue.SimpleQueue[Callable[[], None]] = queue.SimpleQueue()
        threading.Thread(target=self._run, name="lcdmux", daemon=True).start()

    def _leave_parent(self) -> None:
        """A forked child has no thread, and must not use its parent's connection or picture."""
        self._drop_connection()
        self._draft = self._picture = None
        self._start()

    def _run(self) -> None:
        while True:
            try:
                job = self._jobs.get(timeout=self._time_left())
            except queue.Empty:
                job = self._commit
            job()

    def _time_left(self) -> float | None:
        if self._draft:
            return max(self._due - time.monotonic(), 0)
        return None if self._closed else CHECK_INTERVAL

    def _take(self, picture: Picture, due: float) -> None:
        if not self._draft:
            self._drafted_at = time.monotonic()
        elif picture == self._draft:  # a script that only repeats itself has finished
            due = min(due, self._due)
        self._draft, self._closed = picture, False
        self._due = min(due, self._drafted_at + LONGEST_WAIT)

    def _commit(self) -> None:
        self._picture, self._draft = self._draft or self._picture, None
        if not self._picture:
            return
        try:
            try:
                self._send(self._picture)
            except Disconnected:  # the daemon may be back already
                self._drop_connection()
                self._send(self._picture)
            self._complaint = ""
        except Error as error:
            self._complain(str(error))

    def _finish(self, done: threading.Event) -> None:
        if not self._closed:
            self._closed = True
            self._commit()
            self._drop_connection()
        done.set()

    def _open(self) -> Display:
        display = Display(self.address)
        try:
            display.subscribe("panel")
            self._info = display.request("info")
        except Error:
            display.close()
            raise
        self._display, self._sent = display, None
        return display

    def _drop_connection(self) -> None:
        if self._display:
            self._display.close()
        self._display = None

    def _send(self, picture: Picture) -> None:
        display = self._display or self._open()
        if list(display.events(0)):
            self._info = display.request("info")
        members = picture.members(self._info)
        if self._closed and picture.is_blank():
            members["priority"] = "background"  # the glass stays blank only if nobody else wants it
        if members != self._sent:
            display.request("screen", name=self.name, keep=True, **members)
            self._sent = members

    def _complain(self, why: str) -> None:
        if why != self._complaint:
            print(f"lcdmux: {why}", file=sys.stderr)
        self._complaint = why


def mirror_for(name: str, address: str | None) -> Mirror:
    """Shared, since some scripts make a new CharLCD for every picture."""
    if (name, address) not in mirrors:
        mirrors[name, address] = Mirror(name, address)
    return mirrors[name, address]


@atexit.register  # on import, so that it runs after the script's own handlers
def close_all() -> None:
    for mirror in mirrors.values():
        mirror.close()
