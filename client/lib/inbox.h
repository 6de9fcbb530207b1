/* What the daemon sent: cut into lines, and sorted into the awaited reply and the rest. */
#pragma once

#include <stddef.h>
#include <sys/queue.h>

#include "common/reason.h"

/* Replies come in the order of the requests, so counting them tells which is whose. */
struct inbox {
	uint64_t replies; /* so far */
	uint64_t awaited; /* the number of the reply to put in `reply`, or 0 */
	char *reply;
	bool queueing; /* whether anyone wants the rest */
	STAILQ_HEAD(, message) queue;
	size_t queued_bytes;
	char *line; /* not yet complete */
	size_t line_size;
};

/* Empties an inbox, which may be all zeros, for a new connection. */
void inbox_reset(struct inbox *inbox);

/* False if the connection cannot go on. */
bool inbox_add(struct inbox *inbox, const char *bytes, size_t size, struct reason *why);

/* The oldest message in the queue, to free(), or NULL. */
char *inbox_take(struct inbox *inbox);
