/* The answer to one request. */
#pragma once

#include <event2/buffer.h>

#include "daemon/screens/node.h"

struct reply {
	json_t *members;
	struct evbuffer *screens; /* one more member, from listing_new(); or NULL */
	bool after_sync;          /* it is to be sent only once the glass is up to date */
};

/* A success, which repeats the request's `id`. The request may be NULL. */
struct reply reply_new(const json_t *request);
void reply_free(struct reply *reply);

void reply_fail(struct reply *reply, const struct fault *fault);

/* Adds it to `out` as one line. */
void reply_write(struct reply *reply, struct evbuffer *out);
