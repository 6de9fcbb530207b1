/* Building the `screen` requests that several commands share. */
#pragma once

#include <jansson.h>

#include "client/cli/session.h"

/* A request without content, from the screen options. `ttl` is the default, or 0 for none. */
json_t *screen_from_options(const struct call *call, int64_t ttl);

/* A copy of `screen` with one member set, whose `value` it takes over. */
json_t *screen_with(json_t *screen, const char *member, json_t *value);

/* The widgets for a label, a reading, and a bar that is `fraction` full; on two rows if there are.
 */
json_t *screen_gauge(const struct session *session, const char *label, const char *reading,
                     double fraction);
