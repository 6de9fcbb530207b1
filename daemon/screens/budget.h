/* The memory that senders' screens, menus and keys may take. */
#pragma once

#include <stdbool.h>
#include <stddef.h>

struct budget {
	size_t used, limit; /* by all senders together */
};

/* Whether a sender who has `used` bytes may exchange `old` of them for `wanted`. */
bool budget_has_room(const struct budget *budget, size_t used, size_t old, size_t wanted);

/* Makes that exchange, in the sender's `used` and in the total. */
void budget_charge(struct budget *budget, size_t *used, size_t old, size_t wanted);
