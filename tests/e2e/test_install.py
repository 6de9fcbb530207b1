"""What `make install` leaves: the programs, the configuration and the units."""

import os
import subprocess
import sys

import pytest

from harness import BUILD, PATIENCE, SOURCE, wait_for

pytestmark = pytest.mark.once

UNITS = ["lcdmux-mqtt.service", "lcdmux-pages.service",
         "lcdmuxd-http.socket", "lcdmuxd-lcdproc.socket", "lcdmuxd-tcp.socket",
         "lcdmuxd.service", "lcdmuxd.socket", "lcdmuxd@.service", "lcdmuxd@.socket"]


def run(*command, cwd="/", **variables):
    """All that a successful command prints."""
    done = subprocess.run(command, cwd=cwd, env={**os.environ, **variables}, text=True, timeout=20 * PATIENCE,
                          stdout=subprocess.PIPE, stderr=subprocess.STDOUT)
    assert done.returncode == 0, done.stdout
    return done.stdout


def make(target, **variables):
    run("make", "-s", target, *(f"{name}={value}" for name, value in variables.items()), cwd=BUILD)


def files(folder):
    return sorted(str(path.relative_to(folder)) for path in folder.rglob("*") if not path.is_dir())


@pytest.fixture(scope="module")
def prefix(tmp_path_factory):
    folder = tmp_path_factory.mktemp("prefix")
    make("install", prefix=folder)
    return folder


def test_the_installed_programs_share_a_panel(prefix, home):
    env = {"RUNTIME_DIRECTORY": str(home), "LCDMUX_ADDRESS": str(home / "lcdmux.sock")}
    command = [prefix / "bin/lcdmuxd", "--config", prefix / "etc/lcdmux/lcdmuxd.conf"]
    with subprocess.Popen(command, cwd="/", env=env, stderr=subprocess.PIPE, text=True) as daemon:
        try:
            assert wait_for(lambda: ": ready" in daemon.stderr.readline())
            run(prefix / "bin/lcdmux", "show", "Installed", **env)
            assert run(prefix / "bin/lcdmux", "snapshot", **env).startswith("Installed")
            run(sys.executable, "-Bc", "import lcdmux; lcdmux.show('Python')", **env,
                PYTHONPATH=next(prefix.glob("lib/python*/*-packages")))
            assert run(prefix / "bin/lcdmux", "snapshot", **env).startswith("Python")
            run(prefix / "bin/lcdmux", "alert", "Disk full", **env)
            assert run(prefix / "bin/lcdmux", "snapshot", **env).startswith("Disk full")
        finally:
            daemon.terminate()
    assert daemon.returncode == 0


def test_a_staged_install_keeps_to_its_prefix_and_can_be_undone(home):
    make("install", prefix="/opt/lcd", DESTDIR=home)
    stage = home / "opt/lcd"
    assert files(home) == [f"opt/lcd/{name}" for name in files(stage)]
    assert files(stage / "lib/systemd/system") == UNITS
    assert {"lib/sysusers.d/lcdmux.conf", "lib/tmpfiles.d/lcdmux.conf", "lib/udev/rules.d/55-lcdmux.rules",
            "etc/lcdmux/pages.conf", "share/man/man5/lcdmuxd.conf.5", "share/man/man8/lcdmuxd.8"} <= set(files(stage))
    for unit, name in ("lcdmuxd", "lcdmuxd"), ("lcdmuxd@", "%i"):
        assert (f"ExecStart=/opt/lcd/bin/lcdmuxd --config /opt/lcd/etc/lcdmux/{name}.conf\n"
                in (stage / f"lib/systemd/system/{unit}.service").read_text())
    make("uninstall", prefix="/opt/lcd", DESTDIR=home)
    assert files(home) == []


@pytest.mark.parametrize("name", ["lcdmuxd.conf", "pages.conf"])
def test_a_users_configuration_is_left_alone(home, name):
    config = home / "etc/lcdmux" / name
    config.parent.mkdir(parents=True)
    config.write_text("# mine\n")
    for target in "install", "uninstall":
        make(target, prefix=home)
        assert config.read_text() == "# mine\n"


def test_systemd_finds_no_fault_in_the_units(prefix):
    assert run("systemd-analyze", "verify", "--recursive-errors=no",
               *(unit.replace("@", "@door") for unit in UNITS),
               SYSTEMD_UNIT_PATH=f"{prefix}/lib/systemd/system:", MANPATH=f"{prefix}/share/man") == ""


@pytest.mark.parametrize("unit", ["lcdmuxd.service", "lcdmuxd@.service", "lcdmux-mqtt.service"])
def test_the_exposure_is_at_most_one_and_a_half(prefix, unit):
    report = run("systemd-analyze", "security", "--offline=true", prefix / "lib/systemd/system" / unit)
    assert float(report.rsplit(": ", 1)[1].split()[0]) <= 1.5, report


@pytest.mark.parametrize("groups", ["", "spi:x:989:pi\ni2c:x:988:pi\ngpio:x:987:pi\n"], ids=["debian", "pi"])
def test_the_account_joins_the_devices_groups_and_displaces_nobody(prefix, home, groups):
    (home / "etc").mkdir()
    (home / "etc/group").write_text(groups)
    run("systemd-sysusers", f"--root={home}", prefix / "lib/sysusers.d/lcdmux.conf")
    members = {line.split(":")[0]: set(line.split(":")[3].split(","))
               for line in (home / "etc/group").read_text().splitlines()}
    for group in "gpio", "i2c", "spi":
        assert members[group] == ({"lcdmux", "pi"} if groups else {"lcdmux"})


@pytest.mark.parametrize("page", sorted(path.name for path in SOURCE.glob("man/*")))
def test_a_manual_page_is_installed_and_formats_cleanly(prefix, page):
    installed = prefix / f"share/man/man{page[-1]}/{page}"
    assert run("sh", "-c", 'man --warnings -l "$0" >/dev/null', installed, MANWIDTH="80") == ""
