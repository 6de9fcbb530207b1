/* Making and measuring JSON values. */
#pragma once

#include "daemon/screens/node.h"

/* The `error` member of a reply. */
json_t *fault_to_json(const struct fault *fault);

/* A string even from bytes that are not valid UTF-8, which come out as '?'. */
json_t *json_lossy_string(const char *bytes);

/* The value on one line, with a line end in place of the NUL, to free(). */
char *json_to_line(const json_t *value, size_t *size);

/* The bytes of its keys and strings, and `per_value` for each value in it. */
size_t json_measure(json_t *value, size_t per_value);

/* What it counts against its sender's bytes. That is no less than it takes as compact JSON. */
size_t json_weight(json_t *value);
