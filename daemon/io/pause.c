#include "daemon/io/pause.h"

#include <errno.h>

#include "common/clock.h"
#include "common/macros.h"

/* A sleep ends about this late: the kernel's default timer slack, and a wake-up. */
#define OVERSHOOT (60 * MICROSECOND)

void pause_until(int64_t time)
{
	if (time - clock_now() > 2 * OVERSHOOT) {
		struct timespec wake = clock_timespec(time - OVERSHOOT);

		while (clock_nanosleep(CLOCK_MONOTONIC, TIMER_ABSTIME, &wake, NULL) == EINTR)
			continue;
	}
	while (clock_now() < time)
		continue;
}

void pause_poll(struct pollfd *fds, nfds_t count, int64_t deadline)
{
	int64_t left = deadline - clock_now();
	struct timespec timeout = clock_timespec(MAX(left, 0));

	ppoll(fds, count, deadline == NEVER ? NULL : &timeout, NULL);
}
