#include "daemon/net/json/client.h"

#include <stdlib.h>
#include <string.h>

#include "common/alloc.h"
#include "daemon/loop.h"
#include "daemon/net/json/session.h"

enum { TOKEN_TRIES = 3 };

#define LIMIT_REPLY(message)                                                                       \
	"{\"ok\":false,\"error\":{\"code\":\"limit\",\"path\":\"\",\"message\":\"" message "\"}}"  \
	"\n"

struct json_client {
	struct connection *connection;
	struct session session;
	struct display_waiter waiter;
	/* The reply to a `sync`. It waits as text, since a tree of its `id` could be far larger. */
	char *sync_reply;
};

static void json_client_send(void *context, const char *line, size_t size)
{
	connection_send(context, line, size);
}

/* Frees the reply. `fault` is NULL for success. */
static void json_client_reply(struct json_client *client, struct reply *reply,
                              const struct fault *fault)
{
	static const char usual[] = "{\"ok\":true}\n";

	client->session.hub->requests++;
	if (fault) {
		client->session.hub->errors++;
		reply_fail(reply, fault);
	}
	if (reply->screens) {
		struct evbuffer *line = alloc_check(evbuffer_new());

		reply_write(reply, line);
		connection_send_buffer(client->connection, line);
		evbuffer_free(line);
	} else if (json_object_size(reply->members) > 1) {
		sink_send(&client->session.subscriber.sink, json_incref(reply->members));
	} else {
		connection_send(client->connection, usual, strlen(usual));
	}
	reply_free(reply);
}

static char *sync_reply_take(struct json_client *client)
{
	char *text = client->sync_reply;

	client->sync_reply = NULL;
	client->session.peer->request_memory = 0;
	return text;
}

static void on_drawn(void *context)
{
	struct json_client *client = context;
	const char *cause = display_fault(client->session.hub->display);
	char *text = sync_reply_take(client);
	struct reply reply = { .members = json_loads(text, JSON_ALLOW_NUL, NULL) };
	struct fault fault;

	loop_free(text);
	if (cause)
		node_fail(&(struct node){ .fault = &fault }, ERROR_OFFLINE,
		          "the panel is offline: %s", cause);
	json_client_reply(client, &reply, cause ? &fault : NULL);
	connection_hold(client->connection, false);
}

static void json_client_await_glass(struct json_client *client, struct reply *reply)
{
	size_t size = json_dumpb(reply->members, NULL, 0, JSON_COMPACT);

	client->sync_reply = alloc_check(loop_realloc(NULL, size + 1));
	json_dumpb(reply->members, client->sync_reply, size, JSON_COMPACT);
	client->sync_reply[size] = '\0';
	client->session.peer->request_memory = size;
	loop_check_memory();
	reply_free(reply);
	connection_hold(client->connection, true);
	display_await(client->session.hub->display, &client->waiter);
}

static void json_client_line(void *context, char *line, size_t size)
{
	struct json_client *client = context;
	struct fault fault;
	struct node request;

	if (strspn(line, " \t\r") == size)
		return;

	bool ok = node_parse(&request, line, size, &fault);
	struct reply reply = reply_new(request.value);

	if (ok)
		ok = session_request(&client->session, &request, &reply);
	json_decref(request.value);
	if (reply.after_sync) {
		json_client_await_glass(client, &reply);
		return;
	}
	json_client_reply(client, &reply, ok ? NULL : &fault);
	if (client->session.wrong_tokens == TOKEN_TRIES)
		connection_finish(client->connection);
}

static void json_client_overlong(void *context)
{
	struct reply reply = reply_new(NULL);
	struct fault fault;

	node_fail_too_long(&(struct node){ .fault = &fault });
	json_client_reply(context, &reply, &fault);
}

static void json_client_drained(void *context)
{
	struct json_client *client = context;

	events_catch_up(client->session.hub->events, &client->session.subscriber);
}

static void json_client_review(void *context)
{
	struct json_client *client = context;

	session_review(&client->session);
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
	loop_free(sync_reply_take(client));
	session_end(&client->session);
	free(client);
}

const struct line_protocol json_protocol = {
	.open = json_client_open,
	.close = json_client_close,
	.line = json_client_line,
	.overlong = json_client_overlong,
	.drained = json_client_drained,
	.review = json_client_review,
	.too_many = LIMIT_REPLY("too many connections"),
	.no_memory = LIMIT_REPLY("too much memory is tied up in unfinished requests"),
};
