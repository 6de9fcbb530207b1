/* An LCDproc client's menu: its commands, and the events that come of it. */
#include <stdlib.h>
#include <string.h>

#include "common/alloc.h"
#include "common/clock.h"
#include "common/names.h"
#include "daemon/net/lcdproc/commands.h"
#include "daemon/net/lcdproc/item_options.h"

#define TOP_ID "_client_menu_"

static void on_item(void *context, const struct item *item, enum item_event event)
{
	static const char *const names[] = {
		"enter", "leave", "select", "update", "plus", "minus"
	};
	struct lcdproc_client *client = context;

	if (event < ITEM_UPDATE) {
		lcdproc_send(client, "menuevent %s %s", names[event], item->id);
	} else if (item->type == ITEM_CHECKBOX) {
		lcdproc_send(client, "menuevent %s %s %s", names[event], item->id,
		             checkbox_states[item->value]);
	} else if (item->string) {
		char *value = alloc_string(item->string);

		if (client->menu_in_bytes)
			encoding_encode(lcdproc_encoding(client), value);
		lcdproc_send(client, "menuevent %s %s %s", names[event], item->id, value);
		free(value);
		lcdproc_charge_menu(client); /* the editor has replaced the string */
	} else {
		lcdproc_send(client, "menuevent %s %s %d", names[event], item->id, item->value);
	}
}

/* Counts the item itself too. */
static int count_items(const struct item *item)
{
	const struct item *child;
	int count = 1;

	TAILQ_FOREACH(child, &item->children, link)
		count += count_items(child);
	return count;
}

static void menu_changed(struct lcdproc_client *client)
{
	lcdproc_charge_menu(client);
	menu_redraw(client->hub->menu);
}

void lcdproc_remove_menu(struct lcdproc_client *client)
{
	if (client->menu)
		menu_remove(client->hub->menu, client->menu);
	client->menu = NULL;
	menu_changed(client);
}

/* An empty id is the client's top menu. */
static struct item *find_item(const struct lcdproc_client *client, const char *id)
{
	if (!client->menu || !*id)
		return client->menu;
	return item_find(client->menu, id);
}

/* If there is no such item, it refuses the command and returns NULL. */
static struct item *require_item(struct lcdproc_client *client, const char *id)
{
	struct item *item = find_item(client, id);

	if (!item)
		lcdproc_refuse(client, "Cannot find menu item \"%s\"", id);
	return item;
}

/* The same for "MENU ITEM". As in LCDd, the menu must exist, but the item may be in any. */
static struct item *require_menu_and_item(struct lcdproc_client *client, char **args)
{
	if (!*args[1]) {
		lcdproc_refuse(client, "An item's id is not empty");
		return NULL;
	}
	if (!require_item(client, args[0]))
		return NULL;
	return require_item(client, args[1]);
}

static bool is_within_limits(const struct lcdproc_client *client, const struct item *parent,
                             const char *id, int type)
{
	int depth = 0;

	if (strlen(id) > LIMIT_NAME)
		return false;
	if (!client->menu)
		return true;
	for (; parent != client->menu; parent = parent->parent)
		depth++;
	if (type == ITEM_MENU && depth == LIMIT_NESTING)
		return false;
	return count_items(client->menu) <= LIMIT_MENU_ITEMS;
}

/* Refuses the command unless "MENU ITEM TYPE" describes an item that can be added. */
static bool check_new_item(struct lcdproc_client *client, char **args)
{
	const struct item *parent = find_item(client, args[0]);
	int type = names_find(item_type_names, args[2]);

	if (!client->name)
		lcdproc_refuse(client, "A client needs a name before it has a menu");
	else if (*args[0] && (!parent || parent->type != ITEM_MENU))
		lcdproc_refuse(client, "Cannot find menu \"%s\"", args[0]);
	else if (client->menu && item_find(client->menu, args[1]))
		lcdproc_refuse(client, "Item id \"%s\" is in use", args[1]);
	else if (type < 0)
		lcdproc_refuse(client, "Invalid menu item type");
	else if (!is_within_limits(client, parent, args[1], type))
		lcdproc_refuse(
			client,
			"A menu has at most %d items, %d menus deep, with ids of at most %d bytes",
			LIMIT_MENU_ITEMS, LIMIT_NESTING, LIMIT_NAME);
	else
		return true;
	return false;
}

static void add_top_menu(struct lcdproc_client *client)
{
	client->menu = item_new(ITEM_MENU, TOP_ID, NULL);
	item_set_string(&client->menu->text, client->name);
	client->menu->notify = on_item;
	client->menu->context = client;
	menu_attach(client->hub->menu, client->menu, NULL);
}

/* The client's top menu goes with its last item. */
static void remove_item(struct lcdproc_client *client, struct item *item)
{
	if (item != client->menu)
		menu_remove(client->hub->menu, item);
	if (item == client->menu || TAILQ_EMPTY(&client->menu->children))
		lcdproc_remove_menu(client);
	menu_changed(client);
}

/* Applies "[TEXT] [OPTION VALUE...]". If there is no room, it refuses the command. */
static bool fill_new_item(struct lcdproc_client *client, struct item *item, char **args)
{
	const char *text = item->id;

	if (!lcdproc_check_room(client, client->menu_bytes, item_cost(client->menu)))
		return false;
	lcdproc_charge_menu(client);
	if (*args && **args != '-')
		text = *args++;
	if (!item_store_text(client, &item->text, text))
		return false;
	return item_options_apply(client, item, args);
}

void command_menu_add_item(struct lcdproc_client *client, char **args)
{
	if (!check_new_item(client, args))
		return;
	if (!client->menu)
		add_top_menu(client);

	enum item_type type = (enum item_type)names_find(item_type_names, args[2]);
	struct item *item = item_new(type, args[1], find_item(client, args[0]));

	if (!fill_new_item(client, item, args + 3)) {
		remove_item(client, item);
		return;
	}
	menu_changed(client);
	lcdproc_succeed(client);
}

void command_menu_set_item(struct lcdproc_client *client, char **args)
{
	struct item *item = require_menu_and_item(client, args);

	if (!item)
		return;
	if (item_options_apply(client, item, args + 2))
		lcdproc_succeed(client);
	menu_changed(client);
}

void command_menu_del_item(struct lcdproc_client *client, char **args)
{
	struct item *item = require_menu_and_item(client, args);

	if (!item)
		return;
	remove_item(client, item);
	lcdproc_succeed(client);
}

void command_menu_goto(struct lcdproc_client *client, char **args)
{
	if (!strcmp(args[0], GO_OUT)) {
		menu_close(client->hub->menu);
		lcdproc_succeed(client);
		return;
	}

	struct item *item = require_item(client, args[0]);
	const char *previous = args[1];

	if (!item)
		return;
	if (previous && !item_is_destination(client, previous))
		lcdproc_refuse(client, "Cannot find menu item \"%s\"", previous);
	else if (previous && !item_store_string(client, &item->previous, previous))
		return;
	menu_open(client->hub->menu, item, clock_now());
	menu_changed(client);
	lcdproc_succeed(client);
}

void command_menu_set_main(struct lcdproc_client *client, char **args)
{
	bool restores = !strcmp(args[0], "_main_") || (!client->menu && !*args[0]);
	struct item *item = restores ? NULL : require_item(client, args[0]);

	if (!item && !restores)
		return;
	menu_set_main(client->hub->menu, item);
	lcdproc_succeed(client);
}
