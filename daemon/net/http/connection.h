/* One HTTP connection, under the same rules as all other peers. */
#pragma once

#include <event2/http.h>

#include "daemon/net/http/body.h"
#include "daemon/net/json/session.h"
#include "daemon/screens/saver.h"
#include "protocol/limits.h"

enum { LONGEST_HEADERS = 16 * 1024 };

enum { HTTP_READ = EVHTTP_REQ_GET | EVHTTP_REQ_HEAD };

struct http_connection {
	struct peer peer; /* first, for its handlers */
	struct session session;
	struct evhttp_connection *http;
	struct evhttp_request *request; /* whose answer is not yet complete */
	int status;
	uint64_t store_version; /* when that request came */
	struct saver_waiter save;
	struct event *overrun;   /* drops it for sending too much */
	struct event *heartbeat; /* of a stream of events; else NULL */
	bool dropped;            /* by us, rather than by libevent */
};

/* Takes charge of a new connection of libevent's. If that is refused, the caller must close it. */
bool http_connection_open(struct hub *hub, struct evhttp_connection *http, struct stream stream);

/* NULL if it has not been opened. */
struct http_connection *http_connection_find(const struct hub *hub,
                                             const struct evhttp_connection *http);

/* Takes on a request that has arrived whole. */
void http_connection_begin(struct http_connection *connection, struct evhttp_request *request);

/* Sends the response in the request's output buffer, once what the request changed is saved. */
void http_connection_answer(struct http_connection *connection, int status, const char *type);

/* Starts a response of server-sent events, to which the session's events go. */
void http_connection_stream(struct http_connection *connection);
