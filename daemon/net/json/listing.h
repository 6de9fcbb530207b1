/* The `screens` of a `list`. It may be megabytes long, so it is written as text, with no tree. */
#pragma once

#include <event2/buffer.h>
#include <jansson.h>

#include "daemon/net/hub.h"

/* What it says of one screen, as a new object. */
json_t *listing_entry(const struct hub *hub, struct screen *screen);

/* A buffer with the array, to free. NULL if the output of all clients has no room for it. */
struct evbuffer *listing_new(struct hub *hub);
