"""The Python side of tests/standin/quirks.h."""

import ctypes
import mmap

from standin import members

QUICK_WRITE = 0x00010000  # the I2C_FUNC_* bit that many adapters lack

# What long writes do on three USB adapters.
FT260 = dict(eio_over=120, eio_after=120)
MCP2221 = dict(eio_over=60, eio_after=60, quick_sends_command=True)
CH341 = dict(eio_over=26, eio_after=0)


class Quirks(ctypes.Structure):
    _fields_ = members(ctypes.c_int64, """
        eio_over eio_after quick_sends_command posted_writes low_data_grounded rw_floats_high
        read_hangs slow_resets clear_keeps_address locks_function keeps_four_bits lines_run_on
        lost_ddram_bits lost_cgram_bits function_locked function_sets posted_at""")


def give_quirks(bench, **values):
    """Call it before a program starts on the bench. The result can still be changed after that."""
    bench.put("quirks", bytes(Quirks(**values)))
    with open(bench.folder / "quirks", "r+b") as file:
        return Quirks.from_buffer(mmap.mmap(file.fileno(), 0))


def add_hdmi_buses(bench):
    """As on a Pi 4 or 5. The stand-in knows them by their numbers."""
    bench.put("i2c-20")
    bench.put("i2c-21")
