/* Waiting until a time on the monotonic clock. */
#pragma once

#include <poll.h>
#include <stdbool.h>
#include <stdint.h>

#include "common/clock.h"

/* Whether a descriptor became ready by `deadline`, which may be past or NEVER. Outlasts signals. */
bool deadline_poll(struct pollfd *fds, nfds_t count, int64_t deadline);
