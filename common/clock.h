/* The real clocks, in nanoseconds. */
#pragma once

#include <stdint.h>
#include <time.h>

int64_t clock_read(clockid_t id);

/* The monotonic clock, on which everything is scheduled. */
int64_t clock_now(void);

struct timespec clock_timespec(int64_t ns);
