/* Keeps other sites' pages, and anyone without a token, from using the HTTP listener. */
#pragma once

#include "daemon/net/http/connection.h"

/* An `open` resource, the page itself, needs no token and may be linked to from anywhere. */
bool guard_admits(struct http_connection *connection, bool open, const struct node *request);
