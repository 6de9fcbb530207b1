#include "daemon/log.h"

#include <inttypes.h>
#include <stdarg.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "common/sanitize.h"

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

void log_write(int priority, const char *format, ...)
{
	static const char *const labels[] = {
		[LOG_ERR] = "error: ", [LOG_WARNING] = "warning: ", [LOG_INFO] = ""
	};
	char text[1024];
	va_list args;

	va_start(args, format);
	vsnprintf(text, sizeof text, format, args);
	va_end(args);
	sanitize_string(text);
	if (is_journal(STDERR_FILENO))
		fprintf(stderr, "<%d>%s\n", priority, text);
	else
		fprintf(stderr, "lcdmuxd: %s%s\n", labels[priority], text);
}
