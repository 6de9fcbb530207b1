"""Text on the character LCD that lcdmuxd shares out.

    lcdmux.show("Backup done", "212 GiB")
    lcdmux.notify("Door open", level="warning")

Display is a connection, for private screens, events and any request. CharLCD takes the place of RPLCD's.
"""

from __future__ import annotations

from typing import Any

from .charlcd import CharLCD
from .display import Display
from .errors import Disconnected, Error, Refused

__all__ = ["CharLCD", "Disconnected", "Display", "Error", "Refused", "notify", "show"]


def show(*lines: object, name: str = "show", **members: Any) -> None:
    """Leaves a screen, as `lcdmux show` does. Keywords are a screen's members, such as ttl="5m"."""
    with Display() as display:
        display.show(*lines, name=name, **{"keep": True, **members})


def notify(text: object = "", **members: Any) -> str:
    """Queues a message, and returns its name. Keywords are a notification's members, such as title and level."""
    with Display() as display:
        return display.notify(text, **members)
