/* HTTP bodies. An input is a query, then header lines, then a blank line and the body. */
#include <event2/keyvalq_struct.h>
#include <stdlib.h>
#include <string.h>

#include "common/alloc.h"
#include "daemon/net/http/body.h"
#include "daemon/net/http/notify.h"
#include "tests/fuzz/world.h"

/* Returns the query, which is the start of `head`. */
static const char *read_head(char *head, struct evkeyvalq *headers)
{
	const char *query = strsep(&head, "\n");

	while (head) {
		char *value = strsep(&head, "\n");
		const char *name = strsep(&value, ":");

		if (value)
			evhttp_add_header(headers, name, value);
	}
	return query;
}

static void send_body(struct hub *hub, const struct body *body, const char *query)
{
	static const struct peer_handlers handlers = { 0 };
	struct peer peer = { .hub = hub, .handlers = &handlers };
	struct reply reply = reply_new(NULL);
	struct session session;
	struct fault fault;
	struct node request = { .fault = &fault };

	peer.identity = (struct identity){ .sender = "local", .ceiling = PRIORITY_INPUT };
	session_init(&session, &peer, (struct sink){ 0 });
	/* Twice, since a repeat takes other paths, and the first may have been dismissed. */
	if (body_read_notification(body, &request)) {
		notify_run(&session, &request, body->headers, query, &reply);
		world_wait(hub, SECOND);
		if (body->size % 2)
			keys_route(hub->keys, "Escape");
		notify_run(&session, &request, body->headers, query, &reply);
	}
	json_decref(request.value);
	request.value = NULL;
	body_read_screen(body, &request);
	json_decref(request.value);
	session_end(&session);
	reply_free(&reply);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	static struct hub *hub;
	const char *text = (const char *)data, *blank = memmem(text, size, "\n\n", 2);
	struct evkeyvalq headers = TAILQ_HEAD_INITIALIZER(headers);

	if (!blank)
		return 0;
	if (!hub)
		hub = world_new(world_config(0));

	char *head = alloc_check(strndup(text, (size_t)(blank - text)));
	struct body body = { &headers, blank + 2, size - (size_t)(blank + 2 - text), 4 };

	send_body(hub, &body, read_head(head, &headers));
	world_empty(hub);
	evhttp_clear_headers(&headers);
	free(head);
	return 0;
}
