#include "daemon/log.h"

#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

/* systemd names the journal's stream by device and inode. */
static bool is_journal(int fd)
{
	const char *stream = getenv("JOURNAL_STREAM");
	struct stat file;
	char name[48];

	if (!stream || fstat(fd, &file))
		return false;
	snprintf(name, sizeof name, "%ju:%ju", (uintmax_t)file.st_dev, (uintmax_t)file.st_ino);
	return !strcmp(name, stream);
}

/* Keeps quoted text from starting a line of its own or steering a terminal. */
static void defuse(unsigned char *text)
{
	for (; *text; text++) {
		if (text[0] == 0xc2 && text[1] >= 0x80 && text[1] < 0xa0)
			text[0] = text[1] = '?';
		else if (*text < ' ' || *text == 0x7f)
			*text = '?';
	}
}

void log_write(int priority, const char *format, ...)
{
	const char *label = priority == LOG_ERR       ? "error: "
	                    : priority == LOG_WARNING ? "warning: "
	                                              : "";
	char text[1024];
	va_list args;

	va_start(args, format);
	vsnprintf(text, sizeof text, format, args);
	va_end(args);
	defuse((unsigned char *)text);
	if (is_journal(STDERR_FILENO))
		fprintf(stderr, "<%d>%s\n", priority, text);
	else
		fprintf(stderr, "lcdmuxd: %s%s\n", label, text);
}

bool reason_set(struct reason *reason, const char *format, ...)
{
	va_list args;

	va_start(args, format);
	vsnprintf(reason->text, sizeof reason->text, format, args);
	va_end(args);
	return false;
}
