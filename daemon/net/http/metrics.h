#pragma once

#include <event2/buffer.h>
#include <jansson.h>

/* Writes an object of whole numbers, from `stats`, in Prometheus's text format. */
void metrics_write(json_t *stats, struct evbuffer *out);
