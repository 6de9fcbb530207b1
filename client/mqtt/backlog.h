/* Messages on their way to the daemon. While it is away they wait here, in order. */
#pragma once

#include "client/cli/relay.h"

struct backlog *backlog_new(void);
void backlog_free(struct backlog *backlog);

/* A screen's message takes the place of one that still waits on its topic. */
void backlog_add(struct backlog *backlog, const char *topic, const char *text, bool replayed);

/* Sends all that the daemon will take now, and logs what is bad. True if that included the light.
 */
bool backlog_deliver(struct backlog *backlog, struct relay *relay);
