/* The time as UTF-8 text, in the language of LC_TIME. */
#pragma once

#include <stddef.h>
#include <stdint.h>

/*
 * Writes the local time `wall` as strftime() does. Returns how long that text holds: to the next
 * second, or to the next minute if the format shows no seconds.
 */
int64_t clock_format(char *text, size_t size, const char *format, int64_t wall);
