"""Debian's own LCDproc clients, unmodified."""

import re
import subprocess

import pytest

from harness import free_port, wait_for


@pytest.fixture
def port():
    return free_port()


@pytest.fixture
def daemon(start, port):
    return start(listen=dict(lcdproc=f"127.0.0.1:{port}"))


@pytest.fixture
def run(client, home):
    """Starts programs, and checks at the end that they are still running and never got a "huh?"."""
    processes = []

    def start_one(*command, config=""):
        (home / "client.conf").write_text(config)
        processes.append(subprocess.Popen([str(word) for word in command], cwd=home, stdin=subprocess.PIPE))

    yield start_one
    statuses = [process.poll() for process in processes]
    for process in processes:
        process.kill()
        process.wait()
    assert statuses == [None] and client.do("stats")["errors"] == 0


def shows(client, pattern):
    return wait_for(lambda: re.search(pattern, "\n".join(client.lines())))


# The terabytes that ASan maps overflow lcdproc's list of the largest processes, and crash it.
@pytest.mark.parametrize("letter, pattern", [pytest.param("S", r"TOP MEM(.|\n)*1 ", marks=pytest.mark.once), *dict(
    C=r"Usr.*%", P=r"CPU|SMP", G="CPU", L="LOAD", M="MEM|Totl", D="DISKS", I="Net Load|lo",
    B="Batt|AC:", T=r"\d\d.\d\d.\d\d", O=r"DATE & TIME(.|\n)*\d\d.\d\d", U=r"UPTIME(.|\n)*\d\d.\d\d", K="█",
    N=r"\d\d.\d\d", A="Credits|LCDproc").items()])
def test_lcdproc_with_each_of_its_screens(run, client, port, letter, pattern):
    usual = "CPU Iface Memory Load TimeDate About".split()
    run("lcdproc", "-f", "-c", "client.conf", "-s", "127.0.0.1", "-p", port, letter,
        config="".join(f"[{name}]\nActive=false\nInterface0=lo\n" for name in usual))
    assert wait_for(lambda: client.do("snapshot")["screen"] == letter) and shows(client, pattern), client.lines()


def test_lcdexec_runs_the_command_that_is_chosen(run, client, port, home):
    run("lcdexec", "-f", "-c", "client.conf", "-a", "127.0.0.1", "-p", port, config=(
        '[lcdexec]\nDisplayName=Jobs\n[MainMenu]\nEntry=One\nEntry=Two\n[One]\nDisplayName=One\nExec="touch one"\n'
        '[Two]\nDisplayName=Two\nExec="touch two"\nFeedback=yes\n'))
    assert wait_for(lambda: client.press("Escape") or client.do("snapshot")["screen"] == "menu")
    client.press("Enter")
    assert shows(client, ">One\n Two")
    client.press("Down", "Enter")
    assert wait_for((home / "two").exists) and shows(client, "finished\nsuccessfully")
    assert not (home / "one").exists()


def test_lcdvc_shows_a_console_of_plain_files(run, client, port, home):
    rows = [f"row {n} of the console".ljust(40) for n in range(6)]
    (home / "vcs").write_text("".join(rows))
    (home / "vcsa").write_bytes(bytes([6, 40, 2, 0]))
    run("lcdvc", "-f", "-c", "client.conf", "-a", "127.0.0.1", "-p", port,
        config="[lcdvc]\nvcsDevice=vcs\nvcsaDevice=vcsa\n")
    assert shows(client, "^row 0 of the console\nrow 1")
    client.press("Down")
    assert shows(client, "^row 1 of the console\nrow 2")


def test_the_perl_module(run, client, port):
    run("perl", "-MIO::LCDproc", "-e", """
        my $client = IO::LCDproc::Client->new(name => "perl", host => "127.0.0.1", port => shift);
        my $screen = IO::LCDproc::Screen->new(name => "s");
        my $title = IO::LCDproc::Widget->new(name => "t", type => "title");
        my $line = IO::LCDproc::Widget->new(name => "l", align => "center", type => "string", xPos => 1, yPos => 2);
        $client->add($screen);
        $screen->add($title, $line);
        $client->connect;
        $client->initialize;
        $title->set(data => "Perl");
        $line->set(data => "centred");
        <STDIN>""", port)
    assert shows(client, "^██ Perl █+[♥♡]\n +centred")
