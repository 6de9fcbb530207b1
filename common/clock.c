#include "common/clock.h"

#include <string.h>

#include "common/macros.h"

int64_t clock_read(clockid_t id)
{
	struct timespec now;

	clock_gettime(id, &now);
	return now.tv_sec * SECOND + now.tv_nsec;
}

int64_t clock_now(void)
{
	return clock_read(CLOCK_MONOTONIC);
}

struct timespec clock_timespec(int64_t ns)
{
	return (struct timespec){ (time_t)(ns / SECOND), (long)(ns % SECOND) };
}

static void format_seconds(char *text, size_t size, const char *format, time_t seconds)
{
	struct tm local;

#pragma GCC diagnostic push
#pragma GCC diagnostic ignored "-Wformat-nonliteral" /* strftime() is safe with any format */
	size_t length = localtime_r(&seconds, &local) ? strftime(text, size, format, &local) : 0;
#pragma GCC diagnostic pop
	text[length] = '\0';
}

int64_t clock_format(char *text, size_t size, const char *format, int64_t wall)
{
	time_t seconds = (time_t)(wall / SECOND);
	char neighbour[512];

	tzset(); /* the machine may have been moved to another zone */
	size = MIN(size, sizeof neighbour);
	format_seconds(text, size, format, seconds);
	/* If another second of the same minute reads the same, the format shows no seconds. */
	format_seconds(neighbour, size, format, seconds ^ 1);

	int64_t tick = strcmp(text, neighbour) ? SECOND : 60 * SECOND;

	return tick - wall % tick;
}
