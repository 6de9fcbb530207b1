#include "client/lib/deadline.h"

#include <errno.h>
#include <limits.h>

#include "common/macros.h"

bool deadline_poll(struct pollfd *fds, nfds_t count, int64_t deadline)
{
	for (;;) {
		int64_t left = deadline - clock_now();
		int64_t milliseconds = left > 0 ? left / MILLISECOND + 1 : 0;
		int ready = poll(fds, count, (int)MIN(milliseconds, INT_MAX));

		if (ready > 0 || left <= 0 || (ready < 0 && errno != EINTR))
			return ready > 0;
	}
}
