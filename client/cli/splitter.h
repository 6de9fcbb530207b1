/*
 * Cuts a stream into requests as it arrives: one a line, pretty-printed, or in an array. After a
 * broken one it finds the start of the next.
 */
#pragma once

#include <jansson.h>

#include "protocol/error.h"

struct parsed {
	json_t *request;     /* NULL if it is broken; only lent */
	enum error code;     /* why */
	const char *fault;   /* the same in words */
	size_t line, column; /* of its start or of the fault, from 1 */
};

struct splitter;

struct splitter *splitter_new(const char *name,
                              void (*take)(void *context, const struct parsed *parsed),
                              void *context);
void splitter_free(struct splitter *splitter);

/* Adds bytes in any encoding that a decoder knows. A `size` of 0 ends the input. */
void splitter_feed(struct splitter *splitter, const void *bytes, size_t size);
