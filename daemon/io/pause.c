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
