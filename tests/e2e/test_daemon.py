"""Starting, reloading and stopping lcdmuxd."""

import socket
import subprocess

import pytest

from harness import LCDMUXD, Daemon, connect, loopback, wait_for
from standin import Bench, show


def lcdmuxd(*args):
    return subprocess.run([LCDMUXD, *args], capture_output=True, text=True, timeout=20, stdin=subprocess.DEVNULL)


@pytest.mark.parametrize("args, status", [
    (["--help"], 0), (["--version"], 0), (["--nonsense"], 2), (["extra"], 2), (["--config"], 2),
    (["--check", "--terminal"], 2), (["--config", "/no/such/file"], 1),
])
def test_exit_statuses(args, status):
    result = lcdmuxd(*args)
    assert result.returncode == status and "lcdmuxd" in (result.stderr if status else result.stdout)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252"])
def test_check_reads_a_file_as_people_save_it_and_touches_no_hardware(home, encoding):
    config = home / "c"
    config.write_bytes("# für die Küche\r\n[Display]\r\n\r\nBUS = pcf8574\r\nSize = 16x2\r\n".encode(encoding))
    assert "16x2" in lcdmuxd("--config", config, "--check").stdout
    config.write_bytes("[display]\r\n\r\nsize\x1b[2J%s = 16x2\r\n".encode(encoding))
    complaint = lcdmuxd("--config", config, "--check").stderr
    assert complaint.startswith(f"lcdmuxd: error: {config}:3: size?[2J%s: unknown key")


def test_a_stale_socket_is_replaced_and_a_live_one_is_not(daemon):
    daemon.client().do("screen", name="s", keep=True)
    before = daemon.state.stat()
    result = lcdmuxd("--config", daemon.config)
    assert result.returncode == 1 and "already running" in result.stderr
    assert daemon.state.stat().st_mtime_ns == before.st_mtime_ns
    daemon.client().do("info")
    daemon.kill()
    daemon.start().client().do("info")
    daemon.stop()
    assert not daemon.socket.exists()


def test_a_file_in_the_sockets_place_is_left_alone(home):
    daemon = Daemon(home)
    daemon.socket.write_text("precious")
    assert "no socket" in lcdmuxd("--config", daemon.config).stderr and daemon.socket.read_text() == "precious"


def test_the_default_files_are_in_the_runtime_folder(home):
    daemon = Daemon(home, env=dict(RUNTIME_DIRECTORY=str(home / "run")))
    daemon.config.write_text("")
    daemon.start().client(home / "run/lcdmux.sock").do("screen", name="s", keep=True)
    daemon.stop()
    assert (home / "run/state.json").exists()


@pytest.mark.writer
def test_stopping_leaves_a_farewell(start, home):
    panel = Bench(home).attach("pcf8574", "16x2")
    daemon = start(**panel.config(farewell="Gone|fishing"))
    show(daemon.client(), "CPU 42%")
    daemon.stop()
    assert panel.lines() == ["      Gone      ", "    fishing     "] and not panel.faults()


@pytest.mark.writer
def test_a_reload_keeps_clients_and_screens(daemon, client):
    (tcp, tcp_address), (moved, moved_address) = loopback(), loopback()
    client.do("screen", name="s", lines=["kept"])
    assert daemon.reload(display=dict(size="16x2"), listen=dict(tcp=tcp))
    remote = daemon.client(tcp_address)
    assert remote.lines() == ["kept", ""] and client.do("sync")
    assert daemon.reload(listen=dict(tcp=moved))
    assert daemon.client(moved_address).lines() == remote.lines() == ["kept", "", "", ""]
    with pytest.raises(ConnectionRefusedError):
        connect(tcp_address)


def test_a_bad_reload_leaves_the_old_settings_in_force(start):
    (tcp, address), (taken, taken_address) = loopback(), loopback()
    daemon = start(listen=dict(tcp=tcp))
    assert not daemon.reload(display=dict(size="16x2", rom="klingon"))
    with socket.create_server(taken_address):
        assert not daemon.reload(display=dict(size="16x2"), listen=dict(tcp=taken))
    assert daemon.client(address).do("info")["cols"] == daemon.client().do("info")["cols"] == 20


def test_a_reload_onto_anothers_panel_is_refused(start, home):
    panel = Bench(home).attach("pcf8574", "16x2")
    settings = panel.config()
    start(**settings)
    daemon = start(env=settings.pop("env"))
    assert not daemon.reload(**settings)
    assert daemon.client().do("info")["cols"] == 20 and daemon.client().do("sync")


@pytest.mark.writer
def test_the_terminal_shows_the_virtual_panel(home):
    with open(home / "out", "w") as out:
        daemon = Daemon(home, args=["--terminal"]).start(stdout=out)
    daemon.client().do("screen", name="s", lines=["Hello there"])
    assert wait_for(lambda: "Hello there" in (home / "out").read_text())
    daemon.stop()
