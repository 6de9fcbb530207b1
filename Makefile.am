ACLOCAL_AMFLAGS = -I build-aux/m4

AM_CPPFLAGS = -include config.h -I$(srcdir) -DSYSCONFDIR='"$(sysconfdir)"' \
	$(EVENT_CFLAGS) $(JANSSON_CFLAGS) $(UTF8PROC_CFLAGS) $(GPIOD_CFLAGS) $(EVDEV_CFLAGS) \
	$(LCD2USB_CFLAGS) $(PNG_CFLAGS) $(SYSTEMD_CFLAGS) $(TLS_CFLAGS) $(CMOCKA_CFLAGS)
# Without errno, sqrt() is one instruction, and the command starts without libm.
AM_CFLAGS = -std=c11 -pthread -fno-math-errno -Wall -Wextra -Wconversion -Wshadow -Wformat=2 -Wvla \
	-Wstrict-prototypes -Wmissing-prototypes $(WERROR)
AM_LDFLAGS = -Wl,--as-needed

# Each folder's Makemodule.am adds to these.
bin_PROGRAMS =
check_PROGRAMS =
noinst_LIBRARIES =
dist_man_MANS =
dist_doc_DATA = README.md
BUILT_SOURCES =
CLEANFILES =
TESTS =
EXTRA_DIST = LICENSE autogen.sh dev debian tests/cross tests/debian.sh tests/package tests/vm

# In a folder of their own, so that the README's links still hold.
manualdir = $(docdir)/docs
dist_manual_DATA = docs/access.md docs/architecture.md docs/buttons.md docs/display.png \
	docs/hardware.md docs/hd44780.md docs/http.md docs/install.md docs/lcdproc.md docs/light.md \
	docs/limits.md docs/menus.md docs/oled.md docs/operations.md docs/pages.md docs/performance.md \
	docs/planner.md docs/protocol.md docs/recipes.md docs/serial.md docs/text.md docs/webhooks.md \
	docs/widgets.md

include protocol/Makemodule.am
include common/Makemodule.am
include daemon/Makemodule.am
include client/Makemodule.am
include conf/Makemodule.am
include systemd/Makemodule.am
include tests/Makemodule.am

# These hold SYSCONFDIR, which another run of configure can change.
$(lcdmuxd_OBJECTS) daemon/config/config.$(OBJEXT): Makefile

.PHONY: tidy-flags
tidy-flags:
	@echo -std=c11 -I$(abs_builddir) -I$(abs_srcdir) -I$(abs_srcdir)/client $(AM_CPPFLAGS)
