#include "daemon/net/json/lines.h"

#include <stdlib.h>
#include <string.h>

#include "daemon/alloc.h"
#include "daemon/net/json/session.h"
#include "daemon/net/json/value.h"

enum { TOKEN_TRIES = 3 };

struct speaker {
	struct connection *connection;
	struct session session;
	struct display_waiter waiter;
	json_t *awaited; /* the reply to a `sync` */
};

static void speaker_send(void *context, const char *line, size_t size)
{
	connection_send(context, line, size);
}

static json_t *reply_new(json_t *id)
{
	json_t *reply = json_object();

	if (id)
		json_object_set_nocheck(reply, "id", id);
	json_object_set_new_nocheck(reply, "ok", json_true());
	return reply;
}

/* `fault` is NULL for success. */
static void speaker_reply(struct speaker *speaker, json_t *reply, const struct fault *fault)
{
	static const char usual[] = "{\"ok\":true}\n";

	speaker->session.hub->requests++;
	if (fault) {
		speaker->session.hub->errors++;
		json_object_set_new(reply, "ok", json_false());
		json_object_set_new(reply, "error", fault_to_json(fault));
	}
	if (json_object_size(reply) > 1) {
		outlet_send(&speaker->session.subscriber.outlet, reply);
	} else {
		connection_send(speaker->connection, usual, strlen(usual));
		json_decref(reply);
	}
}

static void on_drawn(void *context)
{
	struct speaker *speaker = context;
	const char *cause = display_fault(speaker->session.hub->display);
	struct fault fault;

	if (cause)
		node_fail(&(struct node){ .fault = &fault }, ERROR_OFFLINE,
		          "the panel is offline: %s", cause);
	speaker_reply(speaker, speaker->awaited, cause ? &fault : NULL);
	speaker->awaited = NULL;
	connection_hold(speaker->connection, false);
}

static void speaker_line(void *context, char *line, size_t size)
{
	struct speaker *speaker = context;
	struct session *session = &speaker->session;
	struct fault fault;
	struct node request;

	if (strspn(line, " \t\r") == size)
		return;
	bool ok = node_parse(&request, line, size, &fault);
	json_t *reply = reply_new(json_object_get(request.value, "id"));

	ok = ok && session_request(session, &request, reply);
	json_decref(request.value);
	if (session->syncing) {
		session->syncing = false;
		speaker->awaited = reply;
		connection_hold(speaker->connection, true);
		display_await(session->hub->display, &speaker->waiter);
		return;
	}
	speaker_reply(speaker, reply, ok ? NULL : &fault);
	if (session->wrong_tokens == TOKEN_TRIES)
		connection_finish(speaker->connection);
}

static void speaker_overlong(void *context)
{
	struct fault fault;

	node_fail_too_long(&(struct node){ .fault = &fault });
	speaker_reply(context, reply_new(NULL), &fault);
}

static void speaker_drained(void *context)
{
	struct speaker *speaker = context;

	feed_catch_up(speaker->session.hub->feed, &speaker->session.subscriber);
}

static void *speaker_open(struct connection *connection)
{
	struct speaker *speaker = ALLOC(struct speaker);

	speaker->connection = connection;
	speaker->waiter = (struct display_waiter){ .done = on_drawn, .context = speaker };
	session_init(&speaker->session, connection_peer(connection),
	             (struct outlet){ speaker_send, connection });
	return speaker;
}

static void speaker_close(void *context)
{
	struct speaker *speaker = context;

	display_cancel(&speaker->waiter);
	json_decref(speaker->awaited);
	session_end(&speaker->session);
	free(speaker);
}

const struct dialect json_dialect = {
	.open = speaker_open,
	.close = speaker_close,
	.line = speaker_line,
	.overlong = speaker_overlong,
	.drained = speaker_drained,
	.too_many = "{\"ok\":false,\"error\":{\"code\":\"limit\",\"path\":\"\",\"message\":\"too "
		    "many connections\"}}\n",
};
