"""Finding the daemon as the lcdmux command does: a Unix socket, TCP or TLS, and the token."""

from __future__ import annotations

import json
import os
import re
import socket

from .errors import Disconnected, Error

SYSTEM_SOCKET = "/run/lcdmux/lcdmux.sock"
ELSEWHERE = "or give another address, as in $LCDMUX_ADDRESS"
HOST_AND_PORT = re.compile(r"(?P<tls>tls://)?(?:\[(?P<ipv6>[^]/]+)\]|(?P<host>[^:/]+)):(?P<port>[0-9]{1,5})", re.I)
KEEPALIVE = dict(TCP_KEEPIDLE=30, TCP_KEEPINTVL=10, TCP_KEEPCNT=3)


def connect(address: str | None, ca_file: str | None, timeout: float | None) -> socket.socket:
    """With no address, tries the user's own daemon and then the system's."""
    if not address:
        runtime = os.environ.get("XDG_RUNTIME_DIR") or f"/run/user/{os.geteuid()}"  # cron does not set it
        return connect_unix([f"{runtime}/lcdmux/lcdmux.sock", SYSTEM_SOCKET], timeout)
    remote = HOST_AND_PORT.fullmatch(address)
    if remote and 0 < int(remote["port"]) < 65536:
        host = remote["ipv6"] or remote["host"]
        sock = connect_tcp(address, host, int(remote["port"]), timeout)
        return start_tls(sock, address, host, ca_file) if remote["tls"] else sock
    if "://" not in address and ("/" in address or os.path.exists(address)):
        return connect_unix([address], timeout)
    raise Error(f'bad address "{address}": expected a socket\'s path, HOST:PORT or tls://HOST:PORT')


def connect_unix(paths: list[str], timeout: float | None) -> socket.socket:
    tried, advice = [], "Start lcdmuxd"
    for path in paths:
        sock = socket.socket(socket.AF_UNIX)
        sock.settimeout(timeout)
        try:
            sock.connect(path)
            return sock
        except OSError as error:
            sock.close()
            tried.append(f"{path} ({error.strerror or error})")
            if isinstance(error, PermissionError):
                advice = "Join the group that owns the socket and log in again"
    raise Disconnected(f"cannot connect to {' or '.join(tried)}. {advice}, {ELSEWHERE}")


def connect_tcp(address: str, host: str, port: int, timeout: float | None) -> socket.socket:
    try:
        sock = socket.create_connection((host, port), timeout)
    except (OSError, UnicodeError) as error:
        raise Disconnected(f"cannot connect to {address} ({error}). "
                           f"Start lcdmuxd there with `tcp` set under [listen], {ELSEWHERE}") from None
    sock.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    sock.setsockopt(socket.SOL_SOCKET, socket.SO_KEEPALIVE, 1)  # a board that lost power sends no goodbye
    for name, value in KEEPALIVE.items():
        if hasattr(socket, name):
            sock.setsockopt(socket.IPPROTO_TCP, getattr(socket, name), value)
    return sock


def start_tls(sock: socket.socket, address: str, host: str, ca_file: str | None) -> socket.socket:
    import ssl  # here, since it is slow to load on a small board

    with sock:  # the TLS socket takes its descriptor over
        try:
            context = ssl.create_default_context(cafile=ca_file)
        except OSError as error:
            raise Error(f"the CA file {ca_file}: {error.strerror}") from None
        context.minimum_version = ssl.TLSVersion.TLSv1_2
        # Python 3.13 turned this on, and would refuse some certificates that the command takes.
        context.verify_flags &= ~ssl.VERIFY_X509_STRICT
        try:
            return context.wrap_socket(sock, server_hostname=host)
        except ssl.SSLCertVerificationError as error:
            cause = (f"its certificate is not trusted ({error.verify_message}). "
                     "A private authority's certificate goes in $LCDMUX_CA_FILE")
        except OSError as error:
            cause = f"no TLS handshake ({error}). Has the daemon a certificate?"
    raise Disconnected(f"cannot connect to {address}: {cause}")


def read_token(path: str | os.PathLike[str]) -> str:
    """The one line of a token file, however it was saved."""
    try:
        with open(path, "rb") as file:
            content = file.read()
        lines = content.decode(json.detect_encoding(content)).strip().splitlines()
    except (OSError, UnicodeError) as error:
        raise Error(f"{path}: {getattr(error, 'strerror', 'it is not text')}") from None
    if len(lines) != 1:
        raise Error(f"{path}: a token file holds the secret alone, on one line")
    return lines[0]
