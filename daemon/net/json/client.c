#include "daemon/net/json/client.h"

#include <stdlib.h>
#include <string.h>

#include "common/alloc.h"
#include "daemon/net/json/session.h"
#include "daemon/screens/value.h"

enum { TOKEN_TRIES = 3 };

struct json_client {
	struct connection *connection;
	struct session session;
	struct display_waiter waiter;
	json_t *awaited; /* the reply to a `sync` */
};

static void json_client_send(void *context, const char *line, size_t size)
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
static void json_client_reply(struct json_client *client, json_t *reply, const struct fault *fault)
{
	static const char usual[] = "{\"ok\":true}\n";

	client->session.hub->requests++;
	if (fault) {
		client->session.hub->errors++;
		json_object_set_new(reply, "ok", json_false());
		json_object_set_new(reply, "error", fault_to_json(fault));
	}
	if (json_object_size(reply) > 1) {
		sink_send(&client->session.subscriber.sink, reply);
	} else {
		connection_send(client->connection, usual, strlen(usual));
		json_decref(reply);
	}
}

static void on_drawn(void *context)
{
	struct json_client *client = context;
	const char *cause = display_fault(client->session.hub->display);
	struct fault fault;

	if (cause)
		node_fail(&(struct node){ .fault = &fault }, ERROR_OFFLINE,
		          "the panel is offline: %s", cause);
	json_client_reply(client, client->awaited, cause ? &fault : NULL);
	client->awaited = NULL;
	connection_hold(client->connection, false);
}

static void json_client_line(void *context, char *line, size_t size)
{
	struct json_client *client = context;
	struct session *session = &client->session;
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
		client->awaited = reply;
		connection_hold(client->connection, true);
		display_await(session->hub->display, &client->waiter);
		return;
	}
	json_client_reply(client, reply, ok ? NULL : &fault);
	if (session->wrong_tokens == TOKEN_TRIES)
		connection_finish(client->connection);
}

static void json_client_overlong(void *context)
{
	struct fault fault;

	node_fail_too_long(&(struct node){ .fault = &fault });
	json_client_reply(context, reply_new(NULL), &fault);
}

static void json_client_drained(void *context)
{
	struct json_client *client = context;

	events_catch_up(client->session.hub->events, &client->session.subscriber);
}

static void *json_client_open(struct connection *connection)
{
	struct json_client *client = ALLOC(struct json_client);

	client->connection = connection;
	client->waiter = (struct display_waiter){ .done = on_drawn, .context = client };
	session_init(&client->session, connection_peer(connection),
	             (struct sink){ json_client_send, connection });
	return client;
}

static void json_client_close(void *context)
{
	struct json_client *client = context;

	display_cancel(&client->waiter);
	json_decref(client->awaited);
	session_end(&client->session);
	free(client);
}

const struct line_protocol json_protocol = {
	.open = json_client_open,
	.close = json_client_close,
	.line = json_client_line,
	.overlong = json_client_overlong,
	.drained = json_client_drained,
	.too_many = "{\"ok\":false,\"error\":{\"code\":\"limit\",\"path\":\"\",\"message\":\"too "
		    "many connections\"}}\n",
};
