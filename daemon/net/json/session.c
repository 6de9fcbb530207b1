#include "daemon/net/json/session.h"

#include <inttypes.h>
#include <string.h>

#include "common/names.h"
#include "daemon/net/json/report.h"
#include "daemon/screens/light.h"
#include "daemon/screens/notification.h"
#include "protocol/limits.h"

static void on_reserved_key(void *context, const char *key)
{
	struct session *session = context;

	sink_send(&session->subscriber.sink,
	          json_pack("{ss ss so}", "event", event_names[STORE_KEY], "key", key, "screen",
	                    report_shown(session->hub)));
}

static void session_remove_menu(struct session *session)
{
	if (session->menu)
		menu_remove(session->hub->menu, session->menu);
	budget_charge(&session->hub->budget, &session->screens.bytes, session->menu_bytes, 0);
	session->menu = NULL;
	session->menu_bytes = 0;
}

void session_review(struct session *session)
{
	const struct identity *identity = &session->peer->identity;

	snprintf(session->screens.owner, sizeof session->screens.owner, "%s#%" PRIu64,
	         identity->sender, session->peer->number);
	session->screens.ceiling = identity->ceiling;
	session->subscriber.kept = store_kept_set(session->hub->store, identity->sender);
	if (identity->ceiling < PRIORITY_INPUT) {
		keys_release(session->hub->keys, &session->keys, NULL);
		session_remove_menu(session);
	}
}

void session_init(struct session *session, struct peer *peer, struct sink sink)
{
	*session = (struct session){
		.hub = peer->hub,
		.peer = peer,
		.screens = { .store = peer->hub->store },
		.cols = scene_settings(peer->hub->scene)->cols,
		.rows = scene_settings(peer->hub->scene)->rows,
		.subscriber = { .sink = sink, .peer = peer, .screens = &session->screens },
		.keys = { .press = on_reserved_key, .context = session }
	};
	session_review(session);
}

void session_end(struct session *session)
{
	struct hub *hub = session->hub;

	events_subscribe(hub->events, &session->subscriber, 0, false);
	keys_release(hub->keys, &session->keys, NULL);
	session_remove_menu(session);
	screen_set_clear(&session->screens);
}

bool session_may(const struct session *session, enum priority priority, const struct node *node)
{
	enum priority ceiling = session->peer->identity.ceiling;

	if (priority <= ceiling)
		return true;
	return node_fail(node, ERROR_FORBIDDEN,
	                 "this needs priority %s, and the token allows at most %s",
	                 priority_names[priority], priority_names[ceiling]);
}

static bool request_auth(struct session *session, const struct node *request,
                         struct reply *reply UNUSED)
{
	const char *token = "";

	if (!node_has(request, "token") || !node_string(request, "token", &token))
		return false;
	if (!peer_authenticate(session->peer, token)) {
		session->wrong_tokens++;
		return node_fail_member(request, "token", ERROR_UNAUTHORIZED, "the token is wrong");
	}
	session_review(session);
	if (session->screens.screens.count)
		store_apply_ceilings(session->hub->store);
	return true;
}

static bool request_sync(struct session *session UNUSED, const struct node *request UNUSED,
                         struct reply *reply)
{
	reply->after_sync = true;
	return true;
}

static bool request_snapshot(struct session *session, const struct node *request,
                             struct reply *reply)
{
	bool dots = false;

	if (!node_flag(request, "dots", &dots))
		return false;
	report_picture(session->hub, dots, reply->members);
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
	if (!keys_have_room(session->hub->keys, &session->keys, json_array_size(keys->value)))
		return node_fail(keys, ERROR_LIMIT,
		                 "there is no room for these keys beside the screens");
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
                              struct reply *reply UNUSED)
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

static bool request_key(struct session *session, const struct node *request, struct reply *reply)
{
	const char *key = "";

	if (!node_has(request, "key") || !node_name(request, "key", &key) ||
	    !session_may(session, PRIORITY_INPUT, request))
		return false;
	if (!keys_route(session->hub->keys, key))
		json_object_set_new(reply->members, "taken", json_false());
	return true;
}

static bool request_backlight(struct session *session, const struct node *request,
                              struct reply *reply UNUSED)
{
	struct light_override override = scene_light_override(session->hub->scene);

	if (!light_read_override(request, &override) ||
	    !session_may(session, PRIORITY_INPUT, request))
		return false;
	store_override_light(session->hub->store, session->peer->identity.sender, override);
	return true;
}

static bool request_info(struct session *session, const struct node *request UNUSED,
                         struct reply *reply)
{
	session->cols = scene_settings(session->hub->scene)->cols;
	session->rows = scene_settings(session->hub->scene)->rows;
	report_info(session->hub, reply->members);
	return true;
}

static bool request_stats(struct session *session, const struct node *request UNUSED,
                          struct reply *reply)
{
	report_stats(session->hub, reply->members);
	return true;
}

static const struct command {
	const char *name;
	request_handler *handle;
	const char *members[6];
	const char *const *more;
} commands[] = {
	{ "set", request_set, { "cmd", "id", "name", "owner" }, draft_members },
	{ "screen", request_screen, { "cmd", "id", "name" }, draft_members },
	{ "remove", request_remove, { "cmd", "id", "name", "owner" }, NULL },
	{ "notify", request_notify, { "cmd", "id", "name" }, notification_members },
	{ "resolve", request_resolve, { "cmd", "id", "name" }, NULL },
	{ "get", request_get, { "cmd", "id", "name", "owner" }, NULL },
	{ "clear", request_clear, { "cmd", "id" }, NULL },
	{ "sync", request_sync, { "cmd", "id" }, NULL },
	{ "snapshot", request_snapshot, { "cmd", "id", "dots" }, NULL },
	{ "info", request_info, { "cmd", "id" }, NULL },
	{ "list", request_list, { "cmd", "id", "removed" }, NULL },
	{ "stats", request_stats, { "cmd", "id" }, NULL },
	{ "subscribe", request_subscribe, { "cmd", "id", "events", "dots", "keys" }, NULL },
	{ "key", request_key, { "cmd", "id", "key" }, NULL },
	{ "backlight", request_backlight, { "cmd", "id", "state", "brightness", "color" }, NULL },
	{ "menu", request_menu, { "cmd", "id", "title", "items", "open" }, NULL },
	{ "auth", request_auth, { "cmd", "id", "token" }, NULL },
};

bool session_request(struct session *session, const struct node *request, struct reply *reply)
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
	if (!node_is_object(request, commands[index].members, commands[index].more))
		return false;
	return commands[index].handle(session, request, reply);
}
