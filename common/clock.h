/* The real clocks, in nanoseconds. */
#pragma once

#include <stdint.h>
#include <time.h>

int64_t clock_read(clockid_t id);

/* The monotonic clock, on which everything is scheduled. */
int64_t clock_now(void);

struct timespec clock_timespec(int64_t ns);

/*
 * Writes the local time `wall` as strftime() does. Returns how long that text holds: to the next
 * second, or to the next minute if the format shows no seconds.
 */
int64_t clock_format(char *text, size_t size, const char *format, int64_t wall);
