/* The real clocks, in nanoseconds. */
#pragma once

#include <stdint.h>
#include <time.h>

struct event;

int64_t clock_read(clockid_t id);

/* The monotonic clock, on which everything is scheduled. */
int64_t clock_now(void);

struct timespec clock_timespec(int64_t ns);

/* For libevent. Rounds up, so that a timer never fires early; a time in the past is 0. */
struct timeval clock_timeval(int64_t ns);

/* Sets a libevent timer to fire after `delay`. */
void clock_arm(struct event *timer, int64_t delay);
