#pragma once

#include <stdint.h>

/* Returns at `time` on the monotonic clock: it sleeps through a long wait and spins a short one. */
void pause_until(int64_t time);
