/* The `menu` request: a client's whole menu at once, and the events that come of it. */
#include <arpa/inet.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>

#include "common/alloc.h"
#include "common/clock.h"
#include "daemon/net/json/session.h"
#include "daemon/screens/value.h"
#include "protocol/limits.h"

static json_t *item_value(const struct item *item)
{
	if (item->type == ITEM_CHECKBOX && item->value == CHECKBOX_GRAY)
		return json_string("gray");
	if (item->type == ITEM_CHECKBOX)
		return json_boolean(item->value);
	if (item->string)
		return json_lossy_string(item->string);
	return json_integer(item->value);
}

static void on_item(void *context, const struct item *item, enum item_event event)
{
	static const char *const actions[] = { "enter",  "leave",  "select",
		                               "update", "update", "update" };
	const struct session *session = context;

	sink_send(&session->subscriber.sink,
	          json_pack("{ss ss ss so*}", "event", "menu", "action", actions[event], "item",
	                    item->id, "value", event >= ITEM_UPDATE ? item_value(item) : NULL));
}

static bool read_copy(const struct node *node, const char *key, char **field)
{
	const char *value = NULL;
	bool ok = node_string(node, key, &value);

	if (value)
		item_set_string(field, value);
	return ok;
}

static bool read_checkbox(const struct node *node, struct item *item)
{
	const char *word = json_string_value(node_member(node, "value").value);
	bool on = false;

	if (!node_flag(node, "allow_gray", &item->allow_gray))
		return false;
	if (word && !strcmp(word, "gray")) {
		item->value = CHECKBOX_GRAY;
		return true;
	}
	if (!node_flag(node, "value", &on))
		return false;
	item->value = on ? CHECKBOX_ON : CHECKBOX_OFF;
	return true;
}

static bool read_ring(const struct node *node, struct item *item)
{
	struct node choices = node_member(node, "choices");
	size_t count = json_array_size(choices.value), size;

	if (!node_has(node, "choices") || !node_is_array(&choices))
		return false;
	if (!count)
		return node_fail(&choices, ERROR_BAD_VALUE, "a ring needs a choice");

	FILE *joined = alloc_check(open_memstream(&item->choices, &size));
	bool ok = true;
	for (size_t i = 0; ok && i < count; i++) {
		struct node choice = node_element(&choices, i);
		const char *text = "";

		ok = node_as_name(&choice, &text);
		fprintf(joined, "%s%s", i ? "\t" : "", text);
	}
	fclose(joined);
	return ok && node_int(node, "value", 0, (int)count - 1, &item->value);
}

static bool read_range(const struct node *node, struct item *item, int least, int most)
{
	if (!node_int(node, "min", least, most, &item->min) ||
	    !node_int(node, "max", least, most, &item->max))
		return false;
	if (item->min > item->max)
		return node_fail_member(node, "max", ERROR_BAD_VALUE, "max %d is below min %d",
		                        item->max, item->min);
	return true;
}

static bool read_number(const struct node *node, struct item *item)
{
	if (!read_range(node, item, INT_MIN, INT_MAX))
		return false;
	item->value = MAX(MIN(0, item->max), item->min);
	return node_int(node, "value", item->min, item->max, &item->value) &&
	       node_int(node, "step", 1, INT_MAX, &item->step) &&
	       read_copy(node, "min_text", &item->min_text) &&
	       read_copy(node, "max_text", &item->max_text);
}

static bool read_alpha(const struct node *node, struct item *item)
{
	if (node_member(node, "alphabet").value)
		item->allow_capitals = item->allow_digits = false;
	return read_range(node, item, 0, ITEM_LONGEST) && read_copy(node, "value", &item->string) &&
	       read_copy(node, "alphabet", &item->allowed_extra) &&
	       read_copy(node, "mask", &item->mask);
}

static bool read_ip(const struct node *node, struct item *item)
{
	struct in6_addr address;

	if (!node_has(node, "value") || !read_copy(node, "value", &item->string))
		return false;
	item->v6 = strchr(item->string, ':');
	if (inet_pton(item->v6 ? AF_INET6 : AF_INET, item->string, &address) != 1)
		return node_fail_member(node, "value", ERROR_BAD_VALUE,
		                        "expected an IPv4 or IPv6 address");
	return true;
}

static bool read_action(const struct node *node, struct item *item)
{
	int then = 0;

	if (!node_choice(node, "then", NAMES("stay", "back", "close"), &then))
		return false;
	item_set_string(&item->next, item_special_ids[then]);
	return true;
}

static const struct {
	bool (*read)(const struct node *node, struct item *item);
	const char *members[7];
} kinds[] = {
	[ITEM_MENU] = { NULL, { "items" } },
	[ITEM_ACTION] = { read_action, { "then" } },
	[ITEM_CHECKBOX] = { read_checkbox, { "value", "allow_gray" } },
	[ITEM_RING] = { read_ring, { "value", "choices" } },
	[ITEM_SLIDER] = { read_number, { "value", "min", "max", "step", "min_text", "max_text" } },
	[ITEM_NUMERIC] = { read_number, { "value", "min", "max" } },
	[ITEM_ALPHA] = { read_alpha, { "value", "min", "max", "alphabet", "mask" } },
	[ITEM_IP] = { read_ip, { "value" } },
};

/* `ids` collects those of the whole menu. */
static bool read_items(const struct node *owner, struct item *menu, json_t *ids, int depth)
{
	struct node items = node_member(owner, "items");

	if (depth > LIMIT_NESTING)
		return node_fail(owner, ERROR_LIMIT, "menus nest at most %d deep", LIMIT_NESTING);
	if (!node_has(owner, "items") || !node_is_array(&items))
		return false;
	for (size_t i = 0; i < json_array_size(items.value); i++) {
		struct node node = node_element(&items, i);
		int type = node_member(&node, "items").value ? ITEM_MENU : ITEM_ACTION;
		const char *id = "";

		if (!node_choice(&node, "type", item_type_names, &type) ||
		    !node_is_object(&node, kinds[type].members, NAMES("id", "type", "text")) ||
		    !node_has(&node, "id") || !node_name(&node, "id", &id))
			return false;
		if (json_object_get(ids, id))
			return node_fail_member(&node, "id", ERROR_BAD_VALUE,
			                        "two items have the id \"%s\"", id);
		if (json_object_size(ids) == LIMIT_MENU_ITEMS)
			return node_fail(&node, ERROR_LIMIT, "a menu has at most %d items",
			                 LIMIT_MENU_ITEMS);
		json_object_set_new(ids, id, json_true());

		struct item *item = item_new((enum item_type)type, id, menu);
		if (!read_copy(&node, "text", &item->text))
			return false;
		if (type == ITEM_MENU && !read_items(&node, item, ids, depth + 1))
			return false;
		if (type != ITEM_MENU && !kinds[type].read(&node, item))
			return false;
	}
	return true;
}

static bool read_open(const struct node *request, struct item *top, struct item **open)
{
	struct node node = node_member(request, "open");
	const char *id = "";

	if (!node.value || json_is_false(node.value))
		return true;
	if (!json_is_true(node.value) && !node_as_name(&node, &id))
		return false;
	*open = item_find(top, id);
	if (!*open)
		return node_fail(&node, ERROR_NOT_FOUND, "no item has the id \"%s\"", id);
	return true;
}

bool request_menu(struct session *session, const struct node *request, struct reply *reply UNUSED)
{
	struct hub *hub = session->hub;
	struct item *top = item_new(ITEM_MENU, "", NULL), *open = NULL;

	json_t *ids = json_object();

	item_set_string(&top->text, session->peer->identity.sender);
	bool ok = session_may(session, PRIORITY_INPUT, request) &&
	          read_copy(request, "title", &top->text) && read_items(request, top, ids, 0) &&
	          read_open(request, top, &open);
	size_t bytes = item_count(top) ? item_cost(top) : 0;

	json_decref(ids);
	if (ok &&
	    !budget_has_room(&hub->budget, session->screens.bytes, session->menu_bytes, bytes))
		ok = node_fail(request, ERROR_LIMIT,
		               "there is no room for this menu beside the screens");
	if (!ok) {
		item_free(top);
		return false;
	}
	top->notify = on_item;
	top->context = session;
	menu_attach(hub->menu, top, session->menu);
	budget_charge(&hub->budget, &session->screens.bytes, session->menu_bytes, bytes);
	session->menu_bytes = bytes;
	session->menu = item_count(top) ? top : NULL;
	if (!session->menu)
		menu_remove(hub->menu, top);
	else if (open)
		menu_open(hub->menu, open, clock_now());
	return true;
}
