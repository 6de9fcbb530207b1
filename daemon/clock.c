#include "daemon/clock.h"

#include <event2/event.h>

#include "protocol/common.h"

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

void clock_arm(struct event *timer, int64_t delay)
{
	struct timespec time = clock_timespec(MAX(delay, 0) + MICROSECOND - 1);

	event_add(timer, &(struct timeval){ time.tv_sec, time.tv_nsec / 1000 });
}
