/* The body of an HTTP request, read as the members of one of ours. */
#pragma once

#include <event2/http.h>

#include "daemon/screens/node.h"

/* The largest group of alerts. Any other body is bound by LIMIT_LINE, as on the socket. */
enum { LONGEST_BODY = 768 * 1024 };

struct body {
	struct evkeyvalq *headers;
	const char *bytes;
	size_t size;
	int rows; /* of the display, for plain text */
};

/* Each of these gives `request` its value, which is the caller's to release even on failure. */
typedef bool body_reader(const struct body *body, struct node *request);

body_reader body_read_json;         /* an object, or nothing */
body_reader body_read_screen;       /* an object, a form, or lines of text */
body_reader body_read_light;        /* an object, a form, or a state */
body_reader body_read_notification; /* an object, a form, or text */
