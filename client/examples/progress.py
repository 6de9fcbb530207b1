#!/usr/bin/env python3
"""Shows a progress bar and then a glyph of its own, with only the standard library.

usage: progress.py [SECONDS]
"""

import json
import os
import socket
import sys
import time

BELL = ["..#..", ".###.", ".###.", ".###.", "#####", ".....", "..#..", "....."]


def socket_path() -> str:
    own = os.environ.get("XDG_RUNTIME_DIR", "") + "/lcdmux/lcdmux.sock"
    return os.environ.get("LCDMUX_ADDRESS") or (own if os.path.exists(own) else "/run/lcdmux/lcdmux.sock")


def main() -> None:
    seconds = float(sys.argv[1]) if len(sys.argv) > 1 else 5
    with socket.socket(socket.AF_UNIX) as daemon, daemon.makefile("rb") as replies:
        daemon.connect(socket_path())

        def ask(cmd: str, **members: object) -> None:
            daemon.sendall(json.dumps({"cmd": cmd, **members}).encode() + b"\n")
            reply = json.loads(replies.readline())
            if not reply["ok"]:
                sys.exit(reply["error"]["message"])

        ask("screen", name="progress", widgets=[
            {"type": "text", "id": "label", "text": "Copying"},
            {"type": "bar", "id": "bar", "row": 1, "value": 0},
        ])
        for percent in range(101):
            ask("set", name="progress", widgets={
                "label": {"text": f"Copying {percent}%"},
                "bar": {"value": percent},
            })
            time.sleep(seconds / 100)
        # The bar ends with the connection; this one is kept for half a minute more.
        ask("screen", name="done", keep=True, ttl=30,
            glyphs={"bell": {"rows": BELL, "fallback": "!"}},
            widgets=[{"type": "text", "text": ["Copied ", {"glyph": "bell"}]}])


if __name__ == "__main__":
    main()
