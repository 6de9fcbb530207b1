#include "client/mqtt/backlog.h"

#include <stdlib.h>
#include <string.h>
#include <sys/queue.h>

#include "client/cli/error.h"
#include "client/cli/message.h"
#include "client/mqtt/topic.h"
#include "client/mqtt/translate.h"
#include "common/alloc.h"

enum { MOST_BYTES = 2 << 20 };

struct letter {
	TAILQ_ENTRY(letter) link;
	char *topic, *text;
	bool replayed;
	json_t *requests; /* those still to send, once it has been translated */
};

struct backlog {
	TAILQ_HEAD(, letter) letters;
	size_t bytes;
	bool changed_light;
};

struct backlog *backlog_new(void)
{
	struct backlog *backlog = ALLOC(struct backlog);

	TAILQ_INIT(&backlog->letters);
	return backlog;
}

static size_t letter_cost(const char *topic, const char *text)
{
	return alloc_cost(sizeof(struct letter)) + alloc_string_cost(topic) +
	       alloc_string_cost(text);
}

static void drop(struct backlog *backlog, struct letter *letter)
{
	TAILQ_REMOVE(&backlog->letters, letter, link);
	backlog->bytes -= letter_cost(letter->topic, letter->text);
	json_decref(letter->requests);
	free(letter->topic);
	free(letter->text);
	free(letter);
}

void backlog_free(struct backlog *backlog)
{
	for (struct letter *letter = TAILQ_FIRST(&backlog->letters), *next; letter; letter = next) {
		next = TAILQ_NEXT(letter, link);
		drop(backlog, letter);
	}
	free(backlog);
}

static struct letter *find(const struct backlog *backlog, const char *topic)
{
	struct letter *letter;

	TAILQ_FOREACH(letter, &backlog->letters, link)
		if (!strcmp(letter->topic, topic))
			return letter;
	return NULL;
}

void backlog_add(struct backlog *backlog, const char *topic, const char *text, bool replayed)
{
	struct letter *outdated = topic_screen(topic) ? find(backlog, topic) : NULL;

	if (outdated)
		drop(backlog, outdated);
	if (backlog->bytes + letter_cost(topic, text) > MOST_BYTES) {
		error_print("%s: dropped, since too much is waiting for the daemon", topic);
		return;
	}

	struct letter *letter = ALLOC(struct letter);

	*letter = (struct letter){ .topic = alloc_string(topic),
		                   .text = alloc_string(text),
		                   .replayed = replayed };
	TAILQ_INSERT_TAIL(&backlog->letters, letter, link);
	backlog->bytes += letter_cost(topic, text);
}

/* Why a request is not passed on, or NULL. */
static const char *objection(const struct letter *letter, const json_t *request)
{
	if (message_has(request, "cmd", "subscribe") || message_has(request, "cmd", "auth"))
		return "this request is about a connection, and means nothing over MQTT";

	bool is_event = relay_doubt(request) || !strcmp(topic_leaf(letter->topic), TOPIC_NOTIFY);

	if (letter->replayed && is_event)
		return "ignored, since the broker had retained it, and so it is not new";
	return NULL;
}

/* False if it has to be sent again. */
static bool send_request(struct backlog *backlog, const struct letter *letter, struct relay *relay,
                         json_t *request)
{
	if (objection(letter, request)) {
		error_print("%s: %s", letter->topic, objection(letter, request));
		return true;
	}

	/* The daemon keeps the light by itself. The relay's repeat could undo a later local change.
	 */
	bool is_light = message_has(request, "cmd", "backlight");
	enum lcdmux_status status = is_light ? session_request(relay->session, request, NULL)
	                                     : relay_request(relay, request);

	if (status == LCDMUX_DISCONNECTED || status == LCDMUX_TIMEOUT) {
		if (!relay_doubt(request))
			return false;
		error_print("%s: %s", letter->topic, relay_doubt(request));
	} else if (status != LCDMUX_OK && *letter->text) { /* a screen may have gone already */
		error_print("%s: %s", letter->topic, lcdmux_error(relay->session->lcd));
	}
	if (is_light)
		backlog->changed_light = true;
	return true;
}

/* False if some of it has to wait. */
static bool send_letter(struct backlog *backlog, struct letter *letter, struct relay *relay)
{
	struct reason why;

	if (!letter->requests)
		letter->requests =
			translate_message(letter->topic, letter->text, relay->session->rows, &why);
	if (!letter->requests)
		error_print("%s: %s", letter->topic, why.text);
	while (json_array_size(letter->requests)) {
		/* A notification gets only one try, so first see whether the connection has ended.
		 */
		if (!session_dispatch(relay->session))
			return false;
		if (!send_request(backlog, letter, relay, json_array_get(letter->requests, 0)))
			return false;
		json_array_remove(letter->requests, 0);
	}
	return true;
}

bool backlog_deliver(struct backlog *backlog, struct relay *relay)
{
	struct letter *letter = TAILQ_FIRST(&backlog->letters);

	backlog->changed_light = false;
	while (letter && relay->session->connected && send_letter(backlog, letter, relay)) {
		struct letter *next = TAILQ_NEXT(letter, link);

		drop(backlog, letter);
		letter = next;
	}
	return backlog->changed_light;
}
