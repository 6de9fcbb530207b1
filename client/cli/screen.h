/* Building the `screen` requests that several commands share. */
#pragma once

#include <jansson.h>

#include "client/cli/session.h"

/* A time as a JSON number. */
json_t *screen_seconds(int64_t time);

/* Sets the members for --brightness and --color, where those were given. */
void screen_add_light(const struct call *call, json_t *request);

/* A request without content, from the screen options. `ttl` is the default, or 0 for none. */
json_t *screen_from_options(const struct call *call, int64_t ttl);

/* A copy of `screen` with one member set, whose `value` it takes over. */
json_t *screen_with(json_t *screen, const char *member, json_t *value);

#define SCREEN_BIG_CHARACTERS "0123456789:.- "

/* The columns that a `big` widget needs. 0 if it cannot draw this text, or not in `room` columns.
 */
int screen_big_width(const char *text, int room);

/* The widgets for a label, a reading, and a bar that is `fraction` full, on one or two rows. */
json_t *screen_gauge(const struct session *session, const char *label, const char *reading,
                     double fraction);

/* Sends `screen` as a kept one, takes it over, and closes the session. Returns an exit status. */
int screen_keep(struct session *session, json_t *screen);
