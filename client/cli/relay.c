#include "client/cli/relay.h"

#include <stdlib.h>
#include <string.h>

#include "client/cli/crop.h"
#include "client/cli/error.h"
#include "client/cli/message.h"
#include "common/clock.h"
#include "common/names.h"

/* The events that we subscribe to for ourselves. The user sees them only if they asked too. */
static const char *const own_events[] = { "removed", "panel", NULL };
static const char *const own_events_of_old[] = { "expired", NULL };

static json_t *users_subscription(const struct relay *relay)
{
	return json_object_get(relay->journal.settings, "subscribe");
}

static enum lcdmux_status subscribe_with(struct relay *relay, json_t *request,
                                         const char *const *kinds, char **reply)
{
	json_auto_t *merged = json_deep_copy(request);

	for (; *kinds; kinds++)
		json_array_append_new(json_object_get(merged, "events"), json_string(*kinds));
	return session_request(relay->session, merged, reply);
}

/* Each `subscribe` replaces the one before, so our own events ride along with the user's. */
static enum lcdmux_status subscribe(struct relay *relay, json_t *request, char **reply)
{
	enum lcdmux_status status = subscribe_with(relay, request, own_events, reply);
	bool refused = status == LCDMUX_REFUSED;

	if (refused) {
		free(*reply);
		status = subscribe_with(relay, request, own_events_of_old, reply);
	}
	if (status == LCDMUX_OK) {
		relay->listening = true;
		relay->old_daemon = refused;
	}
	return status;
}

static void listen_for_removals(struct relay *relay)
{
	if (relay->listening)
		return;

	json_auto_t *request = json_pack("{ss,s[]}", "cmd", "subscribe", "events");
	char *reply;

	subscribe(relay, request, &reply);
	free(reply);
}

static enum lcdmux_status forward(struct relay *relay, json_t *request, char **reply)
{
	if (message_has(request, "cmd", "subscribe"))
		return subscribe(relay, request, reply);
	if (message_has(request, "cmd", "screen"))
		listen_for_removals(relay);
	return session_request(relay->session, request, reply);
}

/* Cuts the screen down if the display has become too small for it. */
static void repeat(struct relay *relay, json_t *request)
{
	struct session *session = relay->session;
	const char *name = message_text(request, "name");
	char *text;
	enum lcdmux_status status = forward(relay, request, &text);
	json_auto_t *reply = json_loads(text, JSON_ALLOW_NUL, NULL);

	json_object_del(relay->cropped, name);
	if (message_is_misfit(reply) && session_ask_size(session)) {
		json_t *dropped = json_object();
		json_auto_t *cropped = crop_screen(request, session->cols, session->rows, dropped);

		json_object_set_new(relay->cropped, name, dropped);
		status = session_request(session, cropped, NULL);
	}
	if (status == LCDMUX_REFUSED) {
		error_print("could not repeat an earlier request: %s", lcdmux_error(session->lcd));
		relay->failed = true;
	}
	free(text);
}

static void repeat_cropped(struct relay *relay)
{
	const char *name;
	json_t *dropped;
	json_auto_t *cropped = json_copy(relay->cropped);

	json_object_foreach(cropped, name, dropped) {
		json_auto_t *screen = journal_screen(&relay->journal, name, clock_now());

		if (screen)
			repeat(relay, screen);
	}
}

void relay_restore(struct relay *relay)
{
	const char *command;
	json_t *request;

	relay->listening = false;
	json_object_foreach(relay->journal.settings, command, request)
		repeat(relay, request);
	if (json_object_size(relay->journal.screens))
		listen_for_removals(relay);

	json_auto_t *list =
		session_ask(relay->session, json_pack("{ss,sb}", "cmd", "list", "removed", true));

	if (!list) /* an older daemon */
		list = session_ask(relay->session, json_pack("{ss}", "cmd", "list"));

	const json_t *removed = json_object_get(list, "removed");

	for (size_t i = 0; i < json_array_size(removed); i++)
		journal_forget(&relay->journal, json_string_value(json_array_get(removed, i)),
		               true);

	json_auto_t *screens =
		journal_missing(&relay->journal, json_object_get(list, "screens"), clock_now());

	for (size_t i = 0; i < json_array_size(screens); i++)
		repeat(relay, json_array_get(screens, i));
}

/* An event that was read along with a reply may be about the screen's earlier self. */
static bool is_back_already(struct relay *relay, const char *name, bool kept)
{
	if (!relay->just_sent || strcmp(relay->just_sent, name) != 0)
		return false;

	json_auto_t *list = session_ask(relay->session, json_pack("{ss}", "cmd", "list"));

	return message_lists_screen(json_object_get(list, "screens"), name, kept);
}

static void take_removal(struct relay *relay, const json_t *event)
{
	const char *name = message_text(event, "screen");
	bool kept = relay->old_daemon ? journal_is_kept(&relay->journal, name)
	                              : message_flag(event, "keep");

	if (!is_back_already(relay, name, kept))
		journal_forget(&relay->journal, name, kept);
}

static void take_message(void *context, const char *text)
{
	struct relay *relay = context;
	json_auto_t *message = json_loads(text, JSON_ALLOW_NUL, NULL);
	const char *event = message_text(message, "event");
	bool is_own = names_find(relay->old_daemon ? own_events_of_old : own_events, event) >= 0;

	if (!is_own || message_lists(json_object_get(users_subscription(relay), "events"), event))
		relay->output(relay->context, text);
	if (is_own && !strcmp(event, "panel"))
		repeat_cropped(relay);
	else if (is_own)
		take_removal(relay, message);
}

void relay_init(struct relay *relay, struct session *session, relay_output *output, void *context)
{
	*relay = (struct relay){
		.session = session, .output = output, .context = context, .cropped = json_object()
	};
	journal_init(&relay->journal);
	lcdmux_set_handler(session->lcd, take_message, relay);
}

void relay_free(struct relay *relay)
{
	journal_clear(&relay->journal);
	json_decref(relay->cropped);
}

/* The request as the daemon is to get it: a `set` must not name a widget that was cropped away. */
static json_t *without_dropped(const struct relay *relay, json_t *request)
{
	json_t *dropped = json_object_get(relay->cropped, message_text(request, "name")), *ignored;
	const char *id;

	if (!dropped || !message_has(request, "cmd", "set"))
		return json_incref(request);

	json_t *copy = json_deep_copy(request);

	json_object_foreach(dropped, id, ignored)
		json_object_del(json_object_get(copy, "widgets"), id);
	return copy;
}

enum lcdmux_status relay_request(struct relay *relay, json_t *request)
{
	char *reply;

	journal_amend(&relay->journal, request);

	json_auto_t *outgoing = without_dropped(relay, request);
	enum lcdmux_status status = forward(relay, outgoing, &reply);

	if (reply)
		relay->output(relay->context, reply);
	free(reply);
	if (status != LCDMUX_OK)
		return status;
	if (message_has(request, "cmd", "screen")) {
		relay->just_sent = message_text(request, "name");
		json_object_del(relay->cropped, relay->just_sent);
	}
	journal_note(&relay->journal, request, clock_now());
	if (relay->just_sent)
		session_dispatch(relay->session);
	relay->just_sent = NULL;
	return status;
}

const char *relay_doubt(const json_t *request)
{
	if (message_has(request, "cmd", "key"))
		return "the reply was lost, so the key may not have been pressed";
	if (message_has(request, "cmd", "notify"))
		return "the reply was lost, so the notification may not have been queued";
	return NULL;
}
