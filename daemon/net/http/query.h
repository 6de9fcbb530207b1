/* The members of a request that a URI's query gives. */
#pragma once

#include <event2/http.h>

#include "daemon/screens/node.h"

/*
 * Adds them to `members`. A query that does not parse is an error, and if `strict` so is a
 * parameter that is unknown: it may be a misspelt `owner`, without which another screen would be
 * changed.
 */
bool query_read(const struct evhttp_uri *uri, bool strict, json_t *members,
                const struct node *request);
