#include "client/mqtt/bridge.h"

#include <stdlib.h>
#include <string.h>

#include "client/cli/error.h"
#include "client/cli/message.h"
#include "client/mqtt/backlog.h"
#include "client/mqtt/publisher.h"
#include "client/mqtt/retained.h"
#include "client/mqtt/topic.h"
#include "common/clock.h"
#include "common/decode.h"
#include "common/names.h"

/* MQTT does not say when the retained messages have all come. This long a pause has to. */
#define REPLAY_PAUSE (2 * SECOND)
/* Longer than either half of a blink, which is no news. */
#define LIGHT_SETTLE SECOND

enum { LONGEST_MESSAGE = 1 << 20 };

struct bridge {
	const struct settings *settings;
	char *status_topic;
	struct broker *broker;
	struct publisher *publisher;
	struct retained retained;
	int64_t replay_ends; /* or NEVER */
	struct backlog *backlog;
	struct session session;
	struct relay relay;
};

static void subscribe_to_board(struct bridge *bridge, const char *board)
{
	char *filter = topic_new(board, "#");

	broker_subscribe(bridge->broker, filter);
	free(filter);
}

static void on_broker_connected(void *context)
{
	struct bridge *bridge = context;

	/* In this order, the board's own screen replaces everyone's of the same name. */
	subscribe_to_board(bridge, TOPIC_EVERYONE);
	subscribe_to_board(bridge, bridge->settings->board);
	publisher_announce(bridge->publisher);
	retained_begin_replay(&bridge->retained);
	bridge->replay_ends = clock_now() + REPLAY_PAUSE;
}

/* Returns UTF-8 with no blanks at its end, to free(); or NULL after logging why not. */
static char *decode_payload(const struct publication *publication)
{
	char cause[256] = "it is longer than 1 MiB";
	char *text = NULL;

	if (publication->size <= LONGEST_MESSAGE)
		text = decode_bytes(publication->payload, publication->size, cause, sizeof cause);
	if (!text) {
		error_print("%s: %s", publication->topic, cause);
		return NULL;
	}
	for (size_t size = strlen(text); size && strchr(" \t\n", text[size - 1]); size--)
		text[size - 1] = '\0';
	return text;
}

/* Our own messages come back to us. Only a request that somebody else put there is of interest. */
static bool is_echo(const char *topic, const char *text)
{
	static const char *const outgoing[] = { TOPIC_STATUS, TOPIC_LIGHT, TOPIC_KEY, NULL };

	return names_find(outgoing, topic_leaf(topic)) >= 0 && !strstr(text, "\"cmd\"");
}

static void on_publication(void *context, const struct publication *publication)
{
	struct bridge *bridge = context;
	const char *topic = publication->topic;
	char *text = decode_payload(publication);

	if (publication->replayed && bridge->replay_ends != NEVER)
		bridge->replay_ends = clock_now() + REPLAY_PAUSE;
	if (!text)
		return;
	if (topic_screen(topic))
		retained_note(&bridge->retained, topic, text, publication->replayed);
	else if (!is_echo(topic, text))
		backlog_add(bridge->backlog, topic, text, publication->replayed);
	else if (!publication->replayed && !strcmp(text, STATUS_OFFLINE))
		publisher_deny_offline(bridge->publisher);
	free(text);
}

static void apply_screen(void *context, const char *topic, const char *text, bool replayed)
{
	const struct bridge *bridge = context;

	backlog_add(bridge->backlog, topic, text, replayed);
}

static void recall_screen(void *context, const char *topic)
{
	const struct bridge *bridge = context;

	broker_recall(bridge->broker, topic);
}

static void on_daemon_message(void *context, const char *text)
{
	struct bridge *bridge = context;
	json_auto_t *message = json_loads(text, JSON_ALLOW_NUL, NULL);

	if (message_has(message, "event", "frame"))
		publisher_set_light(bridge->publisher, message, clock_now() + LIGHT_SETTLE);
	else if (message_has(message, "event", "press"))
		publisher_press(bridge->publisher, message_text(message, "key"));
	else if (message_has(message, "event", "panel"))
		json_unpack(message, "{si}", "rows", &bridge->session.rows);
}

static void report_light_now(struct bridge *bridge)
{
	json_auto_t *picture = session_ask(&bridge->session, json_pack("{ss}", "cmd", "snapshot"));

	if (picture)
		publisher_set_light(bridge->publisher, picture, 0);
	publisher_run(bridge->publisher, clock_now());
}

static void on_daemon_connected(struct bridge *bridge)
{
	relay_restore(&bridge->relay);
	report_light_now(bridge);
}

static void start(struct bridge *bridge, const struct call *call)
{
	json_auto_t *events =
		json_pack("{ss,s[sss]}", "cmd", "subscribe", "events", "frame", "press", "panel");

	bridge->status_topic = topic_new(bridge->settings->board, TOPIC_STATUS);
	bridge->broker =
		broker_new(bridge->settings, bridge->status_topic, STATUS_OFFLINE,
	                   (struct broker_handlers){ on_broker_connected, on_publication, bridge });
	bridge->publisher = publisher_new(bridge->broker, bridge->settings);
	bridge->backlog = backlog_new();
	retained_init(&bridge->retained,
	              (struct retained_handlers){ apply_screen, recall_screen, bridge });

	session_init(&bridge->session, call);
	session_catch_signals(&bridge->session, NULL);
	relay_init(&bridge->relay, &bridge->session, on_daemon_message, bridge);
	/* From the journal, the subscription is sent on every new connection. */
	journal_note(&bridge->relay.journal, events, clock_now());
	if (session_try_to_follow(&bridge->session))
		on_daemon_connected(bridge);
	else
		error_print("%s; trying again", lcdmux_error(bridge->session.lcd));
}

static void stop(struct bridge *bridge)
{
	relay_free(&bridge->relay);
	session_close(&bridge->session);
	retained_free(&bridge->retained);
	backlog_free(bridge->backlog);
	publisher_free(bridge->publisher);
	broker_free(bridge->broker);
	free(bridge->status_topic);
}

/* Does all that is due, and returns when more will be. */
static int64_t work(struct bridge *bridge)
{
	broker_run(bridge->broker);
	if (!broker_is_connected(bridge->broker))
		bridge->replay_ends = NEVER;
	if (clock_now() >= bridge->replay_ends) {
		bridge->replay_ends = NEVER;
		retained_end_replay(&bridge->retained);
	}
	if (backlog_deliver(bridge->backlog, &bridge->relay))
		report_light_now(bridge);
	publisher_set_online(bridge->publisher, bridge->session.connected);
	publisher_run(bridge->publisher, clock_now());
	return MIN(bridge->replay_ends,
	           MIN(broker_due(bridge->broker), publisher_due(bridge->publisher)));
}

void bridge_run(const struct settings *settings)
{
	const struct call call = { .options = { [OPT_CONNECT] = settings->daemon.address,
		                                [OPT_TOKEN_FILE] = settings->daemon.token_file,
		                                [OPT_CA_FILE] = settings->daemon.ca_file } };
	struct bridge bridge = { .settings = settings, .replay_ends = NEVER };

	start(&bridge, &call);
	for (enum wake wake = WAKE_TIME; wake != WAKE_QUIT;) {
		int64_t due = work(&bridge);

		wake = session_wait(&bridge.session, broker_fd(bridge.broker), due);
		if (wake == WAKE_BACK)
			on_daemon_connected(&bridge);
	}
	stop(&bridge);
}
