/* One HTTP connection. */
#pragma once

#include <event2/http.h>

#include "daemon/net/json/session.h"

/* A body may be UTF-16, and one that is a little too long should get an error of ours. */
enum { LONGEST_BODY = 2 * LIMIT_LINE + 2, LONGEST_HEADERS = 16 * 1024 };

struct visitor {
	struct peer peer; /* first, for its drop() */
	struct session session;
	struct evhttp_connection *connection; /* NULL until it is admitted */
	struct evhttp_request *request;       /* whose answer is not yet complete */
	int status;
	struct deferral answer;
	struct event *judge; /* admits it, or turns it out */
	LIST_ENTRY(visitor) link;
};

/* Sends the response in the request's output buffer, once the kept screens are saved. */
void visitor_answer(struct visitor *visitor, int status, const char *type);

/* Starts a response of server-sent events, to which the session's events go. */
void visitor_stream(struct visitor *visitor);

/* Answers visitor->request. In routes.c. */
void routes_serve(struct visitor *visitor);
