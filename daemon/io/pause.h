/* Waiting, on a thread that may. */
#pragma once

#include <poll.h>
#include <stdint.h>

/* Returns at `time` on the monotonic clock: it sleeps through a long wait and spins a short one. */
void pause_until(int64_t time);

/* poll(), until `deadline` on the monotonic clock, which may be NEVER. */
void pause_poll(struct pollfd *fds, nfds_t count, int64_t deadline);
