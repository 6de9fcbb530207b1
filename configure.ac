AC_PREREQ([2.69])
AC_INIT([lcdmux], [0.2.0])
AC_CONFIG_AUX_DIR([build-aux])
AC_CONFIG_MACRO_DIR([build-aux/m4])
AC_CONFIG_SRCDIR([daemon/display/frame.h])
AC_CONFIG_HEADERS([config.h])
AM_INIT_AUTOMAKE([foreign subdir-objects tar-ustar -Wall])
AM_SILENT_RULES([yes])

AC_PROG_CC
AC_PROG_AWK
AC_PROG_SED
AC_USE_SYSTEM_EXTENSIONS
AC_SYS_LARGEFILE
: "${AR_FLAGS=cr}" "${ARFLAGS=cr}"
AC_SUBST([ARFLAGS])
AM_PROG_AR
LT_INIT([disable-static])
PKG_PROG_PKG_CONFIG
PKG_INSTALLDIR

PKG_CHECK_MODULES([EVENT], [libevent_core >= 2.1 libevent_extra >= 2.1])
PKG_CHECK_MODULES([JANSSON], [jansson >= 2.13])
PKG_CHECK_MODULES([UTF8PROC], [libutf8proc])
PKG_CHECK_MODULES([PNG], [libpng])
PKG_CHECK_MODULES([GPIOD], [libgpiod >= 1.6])
PKG_CHECK_EXISTS([libgpiod >= 2], [gpiod2=yes], [gpiod2=no])
AM_CONDITIONAL([GPIOD2], [test "$gpiod2" = yes])

dnl LCDMUX_FEATURE(name, PREFIX, modules, help): on unless --without-name is given.
AC_DEFUN([LCDMUX_FEATURE], [
	AC_ARG_WITH([$1], [AS_HELP_STRING([--without-$1], [$4])], [], [with_$1=yes])
	AS_IF([test "$with_$1" != no], [
		PKG_CHECK_MODULES([$2], [$3])
		AC_DEFINE([HAVE_$2], [1], [Define to build with $1.])])
	AM_CONDITIONAL([$2], [test "$with_$1" != no])])
LCDMUX_FEATURE([systemd], [SYSTEMD], [libsystemd], [leave out notification and socket activation])
LCDMUX_FEATURE([evdev], [EVDEV], [libevdev], [leave out the kernel's input devices])
LCDMUX_FEATURE([tls], [TLS], [openssl >= 1.1.1], [leave out TLS])
LCDMUX_FEATURE([mqtt], [MQTT], [libmosquitto >= 2], [leave out lcdmux-mqtt])
AS_IF([test "$with_tls" != no], [PKG_CHECK_MODULES([EVENT_TLS], [libevent_openssl])])

dnl LCDMUX_FAMILY(name, PREFIX, help): drivers that need no library, unless --without-name is given.
AC_DEFUN([LCDMUX_FAMILY], [
	AC_ARG_WITH([$1], [AS_HELP_STRING([--without-$1], [$3])], [], [with_$1=yes])
	AS_IF([test "$with_$1" != no], [AC_DEFINE([HAVE_$2], [1], [Define to build with $1.])])
	AM_CONDITIONAL([$2], [test "$with_$1" != no])])
LCDMUX_FAMILY([oled], [OLED], [leave out the drivers for OLEDs])
LCDMUX_FAMILY([serial], [SERIAL], [leave out the serial modules])
LCDMUX_FAMILY([lcdd], [LCDD], [leave out the driver that is a client of LCDd])
LCDMUX_FEATURE([lcd2usb], [LCD2USB], [libusb-1.0], [leave out LCD2USB, and libusb])

dnl LCDMUX_SONAME(NAME, PREFIX, stem): the file that linking with PREFIX_LIBS would ask for. The
dnl programs load it themselves, when they need it; see common/library.h.
AC_DEFUN([LCDMUX_SONAME], [AS_IF([test -n "$$2_LIBS"], [
	saved_LIBS=$LIBS LIBS="-Wl,--no-as-needed $$2_LIBS $LIBS" soname=
	AC_LINK_IFELSE([AC_LANG_PROGRAM()],
		[soname=`$OBJDUMP -p conftest$EXEEXT | $SED -n 's/^ *NEEDED *\($3\)/\1/p'`])
	AS_IF([test -z "$soname"], [AC_MSG_ERROR([cannot find the file name of $3])])
	AC_DEFINE_UNQUOTED([SONAME_$1], ["$soname"], [The file name of $3.])
	LIBS=$saved_LIBS])])
AC_SEARCH_LIBS([dlopen], [dl])
LCDMUX_SONAME([EVDEV], [EVDEV], [libevdev])
LCDMUX_SONAME([EVENT_TLS], [EVENT_TLS], [libevent_openssl])
LCDMUX_SONAME([LCD2USB], [LCD2USB], [libusb])
LCDMUX_SONAME([PNG], [PNG], [libpng])
LCDMUX_SONAME([SSL], [TLS], [libssl])
LCDMUX_SONAME([SYSTEMD], [SYSTEMD], [libsystemd])

dnl LCDMUX_FOLDER(name, default, what goes there): under the prefix, unless --with-name is given.
AC_DEFUN([LCDMUX_FOLDER], [
	AC_ARG_WITH([$1], [AS_HELP_STRING([--with-$1=DIR], [for $3 @<:@PREFIX/$2@:>@])])
	AS_CASE([$with_$1], [""|yes], [$1='${prefix}/$2'],
		[no], [AC_MSG_ERROR([--with-$1 takes a folder; see also --without-systemd])],
		[$1=$with_$1])
	AC_SUBST([$1])])
LCDMUX_FOLDER([systemdsystemunitdir], [lib/systemd/system], [systemd units])
LCDMUX_FOLDER([udevrulesdir], [lib/udev/rules.d], [udev rules])

AC_ARG_VAR([PYTHON], [the Python for which the module is installed])
AC_CHECK_PROG([PYTHON], [python3], [python3], [false])
AS_IF([test "$prefix" = NONE], [python_prefix=$ac_default_prefix], [python_prefix=$prefix])
python_site=`$PYTHON "$srcdir/client/python/site_folder.py" "$python_prefix"` ||
	python_site=lib/python3/dist-packages
AC_ARG_WITH([pythondir], [AS_HELP_STRING([--with-pythondir=DIR],
	[for the Python module @<:@where PYTHON looks under PREFIX@:>@])])
AS_CASE([$with_pythondir], [""|yes|no], [pythondir='${prefix}'/$python_site], [pythondir=$with_pythondir])
AC_SUBST([pythondir])

PKG_CHECK_MODULES([CMOCKA], [cmocka], [cmocka=yes],
	[cmocka=no; AC_MSG_WARN([without cmocka, "make check" cannot run])])
AM_CONDITIONAL([CMOCKA], [test "$cmocka" = yes])

AC_ARG_ENABLE([werror], [AS_HELP_STRING([--enable-werror], [fail on a compiler warning])])
AS_IF([test "$enable_werror" = yes], [AC_SUBST([WERROR], [-Werror])])

AC_CONFIG_FILES([Makefile])
AC_OUTPUT
