#include "common/clock_format.h"

#include <string.h>
#include <time.h>
#include <utf8proc.h>
#include <wchar.h>

#include "common/macros.h"

enum { LONGEST = 512 };

/* Goes by wide characters, since the locale's own encoding may be any. */
static void format_seconds(char *text, size_t size, const char *format, time_t seconds)
{
	wchar_t pattern[LONGEST] = { 0 }, wide[LONGEST];
	utf8proc_ssize_t length = utf8proc_decompose((const uint8_t *)format, 0, (int32_t *)pattern,
	                                             LONGEST - 1, UTF8PROC_NULLTERM);
	size_t count = 0, used = 0;
	struct tm local;

	if (length > 0 && length < LONGEST && localtime_r(&seconds, &local))
		count = wcsftime(wide, LONGEST, pattern, &local);
	for (size_t i = 0; i < count; i++) {
		uint8_t bytes[4];
		size_t more = (size_t)utf8proc_encode_char((int32_t)wide[i], bytes);

		if (used + more >= size)
			break;
		memcpy(text + used, bytes, more);
		used += more;
	}
	text[used] = '\0';
}

int64_t clock_format(char *text, size_t size, const char *format, int64_t wall)
{
	time_t seconds = (time_t)(wall / SECOND);
	char neighbour[LONGEST];

	tzset(); /* the machine may have been moved to another zone */
	size = MIN(size, sizeof neighbour);
	format_seconds(text, size, format, seconds);
	/* If another second of the same minute reads the same, the format shows no seconds. */
	format_seconds(neighbour, size, format, seconds ^ 1);

	int64_t tick = strcmp(text, neighbour) ? SECOND : 60 * SECOND;

	return tick - wall % tick;
}
