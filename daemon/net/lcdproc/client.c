#include "daemon/net/lcdproc/client.h"

#include <inttypes.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>

#include "common/alloc.h"
#include "daemon/loop.h"
#include "daemon/net/lcdproc/commands.h"

enum { LONGEST_REPLY = 1024 };

const struct encoding *lcdproc_encoding(const struct lcdproc_client *client)
{
	return &client->hub->config->lcdproc.encoding;
}

void lcdproc_send(struct lcdproc_client *client, const char *format, ...)
{
	char line[LONGEST_REPLY];
	size_t size = 0;
	va_list args;

	va_start(args, format);
	vsnprintf(line, sizeof line, format, args);
	va_end(args);
	/* A line end in an id that is sent back would forge a second reply. */
	for (; line[size]; size++)
		if (line[size] == '\r' || line[size] == '\n')
			line[size] = ' ';
	line[size] = '\n';
	connection_send(client->connection, line, size + 1);
}

void lcdproc_refuse(struct lcdproc_client *client, const char *format, ...)
{
	char cause[LONGEST_REPLY];
	va_list args;

	va_start(args, format);
	vsnprintf(cause, sizeof cause, format, args);
	va_end(args);
	client->hub->errors++;
	lcdproc_send(client, "huh? %s", cause);
}

void lcdproc_succeed(struct lcdproc_client *client)
{
	static const char line[] = "success\n";

	connection_send(client->connection, line, strlen(line));
}

bool lcdproc_check_room(struct lcdproc_client *client, size_t old, size_t wanted)
{
	if (budget_has_room(&client->hub->budget, client->bytes, old, wanted))
		return true;
	lcdproc_refuse(client, "Too much on this client's screens and menus");
	return false;
}

void lcdproc_charge(struct lcdproc_client *client, size_t old, size_t wanted)
{
	budget_charge(&client->hub->budget, &client->bytes, old, wanted);
	if (old != wanted)
		client->pace.has_changes = true;
}

void lcdproc_charge_menu(struct lcdproc_client *client)
{
	size_t bytes = client->menu ? item_cost(client->menu) : 0;

	lcdproc_charge(client, client->menu_bytes, bytes);
	client->menu_bytes = bytes;
}

static void client_line(void *context, char *line, size_t size UNUSED)
{
	struct lcdproc_client *client = context;
	char *words[MAX_WORDS + 1];

	client->hub->requests++;
	client->pace.has_commands = true;
	if (words_split(line, words))
		command_run(client, words);
	else
		lcdproc_refuse(client, "Could not parse command");
}

/* Whether more input waits in the socket, so that the client did not wait for its replies. */
static bool is_pipelining(struct lcdproc_client *client)
{
	int fd = bufferevent_getfd(connection_peer(client->connection)->stream.buffers), size;

	return !ioctl(fd, FIONREAD, &size) && size > 0;
}

static void client_caught_up(void *context)
{
	struct lcdproc_client *client = context;

	if (!pace_end_round(&client->pace, client->widget_count, clock_now()) ||
	    is_pipelining(client))
		return;
	connection_hold(client->connection, true);
	timer_arm(client->pace_timer, PACE_DELAY);
}

static void on_delay_over(evutil_socket_t fd UNUSED, short what UNUSED, void *context)
{
	struct lcdproc_client *client = context;

	client->pace.last_round = clock_now();
	connection_hold(client->connection, false);
}

static void client_overlong(void *client)
{
	lcdproc_refuse(client, "A line takes at most %d bytes", LIMIT_LINE);
}

static void client_press(void *client, const char *key)
{
	lcdproc_send(client, "key %s", key);
}

static void *client_open(struct connection *connection)
{
	struct lcdproc_client *client = ALLOC(struct lcdproc_client);
	const struct peer *peer = connection_peer(connection);

	client->connection = connection;
	client->hub = peer->hub;
	client->pace_timer = alloc_check(evtimer_new(client->hub->base, on_delay_over, client));
	client->keys = (struct key_holder){ .press = client_press, .context = client };
	snprintf(client->owner, sizeof client->owner, "lcdproc#%" PRIu64, peer->number);
	return client;
}

static void client_close(void *context)
{
	struct lcdproc_client *client = context;

	keys_release(client->hub->keys, &client->keys, NULL);
	lcdproc_remove_menu(client);
	lcdproc_remove_screens(client);
	lcdproc_charge(client, client->bytes, 0); /* for its name */
	event_free(client->pace_timer);
	free(client->name);
	free(client);
}

const struct line_protocol lcdproc_protocol = {
	.open = client_open,
	.close = client_close,
	.line = client_line,
	.overlong = client_overlong,
	.caught_up = client_caught_up,
	.too_many = "huh? Too many connections\n",
	.any_line_end = true,
	.lossy = true,
};
