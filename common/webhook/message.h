/* Gathering a notification from the scattered strings of a webhook's body. */
#pragma once

#include <jansson.h>

#include "common/macros.h"

/* The first of these members that is a string and not empty, or "". The list ends in NULL. */
const char *message_first(const json_t *object, ...) __attribute__((sentinel));

/* A `notify` request. Empty strings and a NULL level are left out. */
json_t *message_new(const char *title, const char *text, const char *level);

/* Adds a line to its text. */
void message_add_line(json_t *message, const char *line);
