/* The hours of each day in which the light is dimmed. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

/* In seconds after local midnight. It may pass midnight. */
struct night {
	int start, end;
};

bool night_is_set(struct night night);

/* Whether it is night at `wall`, in nanoseconds since 1970. The answer holds for `*left` more. */
bool night_includes(struct night night, int64_t wall, int64_t *left);
