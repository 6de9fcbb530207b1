/* Each route is a request of the JSON protocol, and a way to present its reply. */
#pragma once

#include "daemon/net/http/connection.h"

/* Answers the connection's request. */
void routes_serve(struct http_connection *connection);
