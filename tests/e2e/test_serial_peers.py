"""Our models come from the same notes as our drivers. Here other people's drivers must work on them too."""

import os
import subprocess

import pytest

from harness import wait_for
from lcd2usb import Lcd2usb
from lcdproc import LCDd, ProcClient, convert, lcdd_conf_for, sections
from modules import Crystalfontz, Ezio, MatrixOrbital, Serializer
from standin import show

pytestmark = pytest.mark.once


@pytest.mark.parametrize("kind, args", [(MatrixOrbital, ()), (Crystalfontz, (635,)), (Crystalfontz, (633,)),
                                        (Crystalfontz, (631,)), (Ezio, (300,)), (Ezio, (100,)), (Serializer, ())])
def test_lcdd_drives_the_model_and_then_its_file_drives_lcdmux(home, start, kind, args):
    with kind(home, *args) as module, LCDd(home, module, lcdd_conf_for(module)) as lcdd:
        proc, last = ProcClient(lcdd.port), module.cols
        proc.do("screen_add s", "widget_add s a string", 'widget_set s a 2 1 "Hi_there"', "widget_add s b hbar",
                "widget_set s b 1 2 2", "widget_add s c string", f"widget_set s c {last} {module.rows} z")
        wanted = " Hi" + chr(module.moved.get("_", ord("_"))) + "there"
        assert wait_for(lambda: module.lines()[0].rstrip() == wanted and module.lines()[-1][-1] == "z"), module.lines()
        assert wait_for(lambda: module.lines()[1][0] == "¤" and module.cell(1, 0)[3] in (0b11000, 0b10000))
        for key in module.KEYS:
            proc.do(f"client_add_key -exclusively {key}")
            module.press(key)
            assert wait_for(lambda: proc.heard("key")) == [key]
        if module.lit is not None:
            proc.do("screen_set s -backlight off")
            assert wait_for(lambda: not module.lit or module.settings.get("brightness") == (0,))
        assert not module.faults()
        lcdd.stop()

        module.replug()
        client = start(**sections(convert(home, lcdd.config.read_text()))).client()
        show(client, "imported")
        assert module.shows("imported") and not module.faults()


def test_lcd4linux_drives_the_lcd2usb(home):
    (home / "conf").write_text("""
Display usb {
    Driver 'LCD2USB'
    Size '20x4'
    Brightness 77
    Contrast 99
}
Widget greeting {
    class 'Text'
    expression 'Hello, world'
    width 12
}
Layout only {
    Row4 {
        Col3 'greeting'
    }
}
Display 'usb'
Layout 'only'
""")
    (home / "conf").chmod(0o600)
    no_dbus = {f"DBUS_{bus}_BUS_ADDRESS": f"unix:path={home}/none" for bus in ("SYSTEM", "SESSION")}
    with Lcd2usb(home) as module:
        peer = subprocess.Popen(["/usr/sbin/lcd4linux", "-F", "-q", "-f", home / "conf"],
                                env=os.environ | module.env | no_dbus)
        try:
            assert module.shows("", "", "", "  Hello, world")
        finally:
            peer.kill()
            peer.wait()
        assert module.saved == {0x60: 99, 0x68: 77} and not module.faults()
