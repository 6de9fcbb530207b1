/* The route that takes notifications from any sender. */
#pragma once

#include <event2/http.h>

#include "daemon/net/json/session.h"

/*
 * Carries out what a body asks for, as body_read_notification() has read it. ntfy's headers, and
 * the query, which may be NULL, give the members that it lacks.
 */
bool notify_run(struct session *session, const struct node *body, struct evkeyvalq *headers,
                const char *query, struct reply *reply);
