#include "daemon/net/json/session.h"

#include <inttypes.h>
#include <string.h>

#include "common/names.h"
#include "daemon/net/json/report.h"

static void on_reserved_key(void *context, const char *key)
{
	struct session *session = context;

	sink_send(&session->subscriber.sink,
	          json_pack("{ss ss so}", "event", event_names[EVENT_KEY], "key", key, "screen",
	                    report_shown(session->hub)));
}

static void session_name_screens(struct session *session)
{
	snprintf(session->screens.owner, sizeof session->screens.owner, "%s#%" PRIu64,
	         session->peer->identity.sender, session->peer->number);
}

void session_init(struct session *session, struct peer *peer, struct sink sink)
{
	*session = (struct session){
		.hub = peer->hub,
		.peer = peer,
		.screens = { .hub = peer->hub },
		.subscriber = { .sink = sink, .peer = peer, .screens = &session->screens },
		.keys = { .press = on_reserved_key, .context = session }
	};
	session_name_screens(session);
}

void session_end(struct session *session)
{
	struct hub *hub = session->hub;

	events_subscribe(hub->events, &session->subscriber, 0, false);
	keys_release(hub->keys, &session->keys, NULL);
	if (session->menu)
		menu_remove(hub->menu, session->menu);
	budget_charge(&hub->budget, &session->screens.bytes, session->menu_bytes, 0);
	screen_set_clear(&session->screens);
}

bool session_may(const struct session *session, enum priority priority, const struct node *node)
{
	enum priority ceiling = session->peer->identity.ceiling;

	return priority <= ceiling ||
	       node_fail(node, ERROR_FORBIDDEN,
	                 "this needs priority %s, and the token allows at most %s",
	                 priority_names[priority], priority_names[ceiling]);
}

static bool request_auth(struct session *session, const struct node *request, json_t *reply UNUSED)
{
	const char *token = "";

	if (!node_has(request, "token") || !node_string(request, "token", &token))
		return false;
	if (!peer_authenticate(session->peer, token)) {
		session->wrong_tokens++;
		return node_fail_member(request, "token", ERROR_UNAUTHORIZED, "the token is wrong");
	}
	session_name_screens(session);
	return true;
}

static bool request_sync(struct session *session, const struct node *request UNUSED,
                         json_t *reply UNUSED)
{
	session->syncing = true;
	return true;
}

static bool request_snapshot(struct session *session, const struct node *request, json_t *reply)
{
	bool dots = false;

	if (!node_flag(request, "dots", &dots))
		return false;
	report_picture(session->hub, dots, reply);
	return true;
}

static bool read_events(const struct node *events, unsigned *mask)
{
	if (!node_is_array(events))
		return false;
	for (size_t i = 0; i < json_array_size(events->value); i++) {
		struct node event = node_element(events, i);
		int kind = 0;

		if (!node_as_choice(&event, event_names, &kind))
			return false;
		*mask |= 1U << kind;
	}
	return true;
}

static bool check_keys(const struct session *session, const struct node *keys)
{
	if (!node_is_array(keys) || !session_may(session, PRIORITY_INPUT, keys))
		return false;
	if (json_array_size(keys->value) > LIMIT_KEYS)
		return node_fail(keys, ERROR_LIMIT, "a connection reserves at most %d keys",
		                 LIMIT_KEYS);
	for (size_t i = 0; i < json_array_size(keys->value); i++) {
		struct node key = node_element(keys, i);
		const char *name = "";

		if (!node_as_name(&key, &name))
			return false;
		if (!keys_is_free(session->hub->keys, &session->keys, name))
			return node_fail(&key, ERROR_FORBIDDEN,
			                 "another client has reserved \"%s\"", name);
	}
	return true;
}

static bool request_subscribe(struct session *session, const struct node *request,
                              json_t *reply UNUSED)
{
	struct node events = node_member(request, "events"), keys = node_member(request, "keys");
	unsigned mask = 0;
	bool dots = false;
	size_t index;
	json_t *key;

	if (!node_has(request, "events") || !read_events(&events, &mask) ||
	    !node_flag(request, "dots", &dots) || (keys.value && !check_keys(session, &keys)))
		return false;
	events_subscribe(session->hub->events, &session->subscriber, mask, dots);
	keys_release(session->hub->keys, &session->keys, NULL);
	json_array_foreach(keys.value, index, key)
		keys_reserve(session->hub->keys, &session->keys, json_string_value(key), true);
	return true;
}

static bool request_key(struct session *session, const struct node *request, json_t *reply UNUSED)
{
	const char *key = "";

	if (!node_has(request, "key") || !node_name(request, "key", &key) ||
	    !session_may(session, PRIORITY_INPUT, request))
		return false;
	keys_press(session->hub->keys, key);
	return true;
}

static bool request_backlight(struct session *session, const struct node *request,
                              json_t *reply UNUSED)
{
	int state = LIGHT_AUTO;

	if (!node_has(request, "state") ||
	    !node_choice(request, "state", NAMES("auto", "on", "off"), &state) ||
	    !session_may(session, PRIORITY_INPUT, request))
		return false;
	scene_override_light(session->hub->scene, (enum light)state);
	return true;
}

/* A command has a handler, or merely reports. */
static const struct command {
	const char *name;
	request_handler *handle;
	void (*report)(struct hub *hub, json_t *reply);
	const char *members[6];
	const char *const *more;
} commands[] = {
	{ "set", request_set, NULL, { "cmd", "id", "name", "owner" }, draft_members },
	{ "screen", request_screen, NULL, { "cmd", "id", "name" }, draft_members },
	{ "remove", request_remove, NULL, { "cmd", "id", "name", "owner" }, NULL },
	{ "sync", request_sync, NULL, { "cmd", "id" }, NULL },
	{ "snapshot", request_snapshot, NULL, { "cmd", "id", "dots" }, NULL },
	{ "info", NULL, report_info, { "cmd", "id" }, NULL },
	{ "list", NULL, report_list, { "cmd", "id" }, NULL },
	{ "stats", NULL, report_stats, { "cmd", "id" }, NULL },
	{ "subscribe", request_subscribe, NULL, { "cmd", "id", "events", "dots", "keys" }, NULL },
	{ "key", request_key, NULL, { "cmd", "id", "key" }, NULL },
	{ "backlight", request_backlight, NULL, { "cmd", "id", "state" }, NULL },
	{ "menu", request_menu, NULL, { "cmd", "id", "title", "items", "open" }, NULL },
	{ "auth", request_auth, NULL, { "cmd", "id", "token" }, NULL },
};

bool session_request(struct session *session, const struct node *request, json_t *reply)
{
	const char *names[COUNT(commands) + 1] = { 0 }, *name = "";
	bool named = node_has(request, "cmd") && node_string(request, "cmd", &name);

	if (!*session->peer->identity.sender && strcmp(name, "auth") != 0)
		return node_fail(request, ERROR_UNAUTHORIZED, "send a token first, with \"auth\"");
	if (!named)
		return false;
	for (size_t i = 0; i < COUNT(commands); i++)
		names[i] = commands[i].name;

	int index = names_find(names, name);
	if (index < 0)
		return node_fail_member(request, "cmd", ERROR_UNKNOWN_COMMAND,
		                        "unknown command \"%.64s\"%s", name,
		                        names_hint(names, name).text);
	const struct command *command = &commands[index];
	if (!node_is_object(request, command->members, command->more))
		return false;
	if (command->report)
		command->report(session->hub, reply);
	return !command->handle || command->handle(session, request, reply);
}
