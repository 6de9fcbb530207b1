/* From a message to the daemon's requests. */
#pragma once

#include <jansson.h>

#include "common/reason.h"

/*
 * Returns a new array, which may be empty; or NULL and what is wrong. `text` is UTF-8, and `rows`
 * is the display's.
 */
json_t *translate_message(const char *topic, const char *text, int rows, struct reason *why);
