#include "common/terminal.h"

#include <errno.h>
#include <poll.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <termios.h>
#include <unistd.h>

#include "common/alloc.h"
#include "common/macros.h"
#include "common/picture.h"
#include "common/sanitize.h"

/* The alternate screen, with no cursor and no wrapping. */
#define ENTER "\033[?1049h\033[?25l\033[?7l"
#define LEAVE "\033[?7h\033[?25h\033[?1049l"

enum { ESCAPE = 033, SEQUENCE_GAP_MS = 30 };

struct terminal {
	bool live, keyboard, colour;
	struct termios saved;
	struct glass glass; /* the last picture, to draw again after a stop */
	char caption[256];
};

static void enter(struct terminal *terminal)
{
	if (!terminal->live)
		return;
	if (terminal->keyboard && !tcgetattr(STDIN_FILENO, &terminal->saved)) {
		struct termios keys = terminal->saved;

		keys.c_lflag &= ~(tcflag_t)(ICANON | ECHO);
		keys.c_cc[VMIN] = 1;
		keys.c_cc[VTIME] = 0;
		/* These two are read as keys, so that the terminal can be put back first. */
		keys.c_cc[VSUSP] = keys.c_cc[VQUIT] = _POSIX_VDISABLE;
		tcsetattr(STDIN_FILENO, TCSANOW, &keys);
	}
	fputs(ENTER, stdout);
	fflush(stdout);
}

static void leave(const struct terminal *terminal)
{
	if (terminal->live)
		fputs(LEAVE, stdout);
	fflush(stdout);
	if (terminal->keyboard)
		tcsetattr(STDIN_FILENO, TCSANOW, &terminal->saved);
}

static void paint(const struct terminal *terminal)
{
	struct winsize size = { 0 };

	ioctl(STDOUT_FILENO, TIOCGWINSZ, &size);
	picture_paint(stdout, &terminal->glass, terminal->caption, size.ws_col ? size.ws_col : 80,
	              size.ws_row ? size.ws_row : 24, terminal->colour);
	fflush(stdout);
}

bool terminal_is_live(void)
{
	const char *type = getenv("TERM");

	return isatty(STDOUT_FILENO) && !(type && !strcmp(type, "dumb"));
}

/* A job in the background, as under timeout(1), would be stopped for touching the keyboard. */
static bool has_keyboard(void)
{
	pid_t foreground = tcgetpgrp(STDIN_FILENO);

	return isatty(STDIN_FILENO) && (foreground <= 0 || foreground == getpgrp());
}

struct terminal *terminal_open(void)
{
	struct terminal *terminal = ALLOC(struct terminal);
	const char *no_colour = getenv("NO_COLOR");

	terminal->live = terminal_is_live();
	terminal->keyboard = terminal->live && has_keyboard();
	terminal->colour = !no_colour || !*no_colour;
	enter(terminal);
	return terminal;
}

void terminal_close(struct terminal *terminal)
{
	if (terminal)
		leave(terminal);
	free(terminal);
}

static void stop(struct terminal *terminal, pid_t whom)
{
	sigset_t stops, mask;

	leave(terminal);
	sigemptyset(&stops);
	sigaddset(&stops, SIGTSTP);
	pthread_sigmask(SIG_UNBLOCK, &stops, &mask);
	kill(whom, SIGTSTP);
	pthread_sigmask(SIG_SETMASK, &mask, NULL);
	enter(terminal);
	if (terminal->live && terminal->glass.cols)
		paint(terminal);
}

void terminal_suspend(struct terminal *terminal)
{
	stop(terminal, getpid());
}

void terminal_draw(struct terminal *terminal, const struct glass *glass, const char *caption)
{
	terminal->glass = *glass;
	snprintf(terminal->caption, sizeof terminal->caption, "%s", caption ? caption : "");
	if (terminal->live) {
		paint(terminal);
		return;
	}
	picture_print(stdout, glass);
	sanitize_write(stdout, terminal->caption);
	putchar('\n');
	fflush(stdout);
}

int terminal_fd(const struct terminal *terminal)
{
	return terminal->keyboard ? STDIN_FILENO : -1;
}

/* The next byte of an escape sequence, or 0 if none comes at once. */
static int sequence_next(void)
{
	struct pollfd keyboard = { .fd = STDIN_FILENO, .events = POLLIN };
	unsigned char byte;

	if (poll(&keyboard, 1, SEQUENCE_GAP_MS) <= 0)
		return 0;
	if (read(STDIN_FILENO, &byte, 1) <= 0)
		return 0;
	return byte;
}

/* Reads what follows an escape. NULL for a key that is no button. */
static const char *sequence_read(void (*press)(void *context, const char *key), void *context)
{
	static const char *const arrows[] = { "Up", "Down", "Right", "Left" };
	int byte = sequence_next();

	for (; byte == ESCAPE; byte = sequence_next())
		press(context, "Escape");
	if (byte != '[' && byte != 'O')
		return byte ? NULL : "Escape";
	do
		byte = sequence_next();
	while (byte >= ' ' && byte < '@');
	return byte >= 'A' && byte <= 'D' ? arrows[byte - 'A'] : NULL;
}

bool terminal_read(struct terminal *terminal, void (*press)(void *context, const char *key),
                   void *context)
{
	unsigned char byte;
	ssize_t count = read(STDIN_FILENO, &byte, 1);
	const cc_t *special = terminal->saved.c_cc;
	const char *key = NULL;

	if (count == 0)
		return false;
	if (count < 0)
		return errno == EINTR || errno == EAGAIN;
	if (byte == _POSIX_VDISABLE)
		return true;
	if (byte == 'q' || byte == 'Q' || byte == special[VEOF] || byte == special[VQUIT])
		return false;
	if (byte == special[VSUSP])
		stop(terminal, 0); /* the whole job, as the terminal would */
	else if (byte == '\n' || byte == '\r')
		key = "Enter";
	else if (byte == ESCAPE)
		key = sequence_read(press, context);
	if (key)
		press(context, key);
	return true;
}
