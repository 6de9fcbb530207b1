"""The demo script, without a terminal."""

import contextlib
import os
import re

import pytest

from command_line import running
from harness import BUILD, PATIENCE, SOURCE


@pytest.mark.once
def test_two_demos_at_once_have_a_daemon_each_and_leave_nothing(home):
    with contextlib.ExitStack() as stack:
        demos = [stack.enter_context(running(None, home / "demo.sock", program=SOURCE / "client/examples/demo.sh",
                                             PATH=f"{BUILD}:{os.environ['PATH']}", TMPDIR=home))
                 for _ in range(2)]
        outputs = [demo.communicate(timeout=PATIENCE)[0].decode() for demo in demos]
    assert [demo.returncode for demo in demos] == [0, 0]
    assert all("lcdmux █" in output for output in outputs)
    for address in r"http://\S+", r"--connect \S+":
        assert len({re.search(address, output)[0] for output in outputs}) == 2
    assert not list(home.iterdir())
