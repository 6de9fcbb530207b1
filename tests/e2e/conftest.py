import shutil
import tempfile
from pathlib import Path

import pytest

from harness import Daemon


@pytest.fixture
def home():
    """An empty folder whose path is short enough for a socket."""
    path = Path(tempfile.mkdtemp(prefix="lcdmux-"))
    yield path
    shutil.rmtree(path)


@pytest.fixture
def start(home):
    """Starts daemons, taking Daemon's keywords, and checks that each ends cleanly."""
    daemons = []

    def start_one(**options):
        daemons.append(Daemon(tempfile.mkdtemp(dir=home), **options))
        return daemons[-1].start()

    yield start_one
    for each in daemons:
        each.stop()


@pytest.fixture
def daemon(start):
    """A virtual 20x4."""
    return start()


@pytest.fixture
def client(daemon):
    return daemon.client()
