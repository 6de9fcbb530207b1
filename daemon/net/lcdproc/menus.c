#include <limits.h>
#include <stdlib.h>
#include <string.h>

#include "common/alloc.h"
#include "common/clock.h"
#include "common/names.h"
#include "daemon/net/lcdproc/client.h"

#define TOP_ID "_client_menu_"
enum { ITEM_BYTES = 256 };

static const char *const states[] = { "off", "on", "gray", NULL };

static void on_item(void *context, const struct item *item, enum item_event event)
{
	static const char *const kinds[] = {
		"enter", "leave", "select", "update", "plus", "minus"
	};
	struct client *client = context;

	if (event < ITEM_UPDATE) {
		client_say(client, "menuevent %s %s", kinds[event], item->id);
	} else if (item->type == ITEM_CHECKBOX || item->string) {
		char *value = alloc_string(item->string ? item->string : states[item->value]);

		if (client->menu_latin1)
			word_to_latin1(value);
		client_say(client, "menuevent %s %s %s", kinds[event], item->id, value);
		free(value);
	} else {
		client_say(client, "menuevent %s %s %d", kinds[event], item->id, item->value);
	}
}

/* What an item and all beneath it take. */
struct tally {
	int items;
	size_t bytes;
};

static void item_tally(const struct item *item, struct tally *tally)
{
	const struct item *child;

	tally->items++;
	tally->bytes += ITEM_BYTES + item_text_size(item);
	TAILQ_FOREACH(child, &item->children, link)
		item_tally(child, tally);
}

static struct tally menu_tally(const struct client *client)
{
	struct tally tally = { 0 };

	if (client->menu)
		item_tally(client->menu, &tally);
	return tally;
}

/* Whether the menu may grow by these words. */
static bool menu_has_room(struct client *client, char **words)
{
	size_t bytes = ITEM_BYTES;

	for (; *words; words++)
		bytes += 2 * strlen(*words);
	return client_has_room(client, 0, bytes);
}

static void menu_changed(struct client *client)
{
	size_t bytes = menu_tally(client).bytes;

	budget_charge(&client->hub->budget, &client->bytes, client->menu_bytes, bytes);
	client->menu_bytes = bytes;
	menu_redraw(client->hub->menu);
}

void client_remove_menu(struct client *client)
{
	if (client->menu)
		menu_remove(client->hub->menu, client->menu);
	client->menu = NULL;
	menu_changed(client);
}

static struct item *menu_find(const struct client *client, const char *id)
{
	return !client->menu || !*id ? client->menu : item_find(client->menu, id);
}

static struct item *menu_require(struct client *client, const char *id)
{
	struct item *item = menu_find(client, id);

	if (!item)
		client_refuse(client, "Cannot find menu item \"%s\"", id);
	return item;
}

/* Each of these stores a value in a field, and is false if the value will not do. */
static bool take_text(void *field, const char *value)
{
	free(*(char **)field);
	*(char **)field = word_to_utf8(value);
	return true;
}

static bool take_id(void *field, const char *value)
{
	item_set_string(field, value);
	return true;
}

static bool take_result(void *field, const char *value)
{
	static const char *const results[] = { "none", "close", "quit", NULL };
	int index = names_find(results, value);

	return index >= 0 && take_id(field, item_ways[index]);
}

static bool take_flag(void *field, const char *value)
{
	bool valid = !strcmp(value, "true") || !strcmp(value, "false");

	if (valid)
		*(bool *)field = *value == 't';
	return valid;
}

static bool take_state(void *field, const char *value)
{
	int state = names_find(states, value);

	if (state >= 0)
		*(int *)field = state;
	return state >= 0;
}

static bool take_number(void *field, const char *value)
{
	char *end;
	long long number = strtoll(value, &end, 0);

	if (*value && !*end)
		*(int *)field = (int)MAX(MIN(number, INT_MAX), INT_MIN);
	return *value && !*end;
}

#define OF(type) (1U << ITEM_##type)
#define AT(member) offsetof(struct item, member)

static const struct option {
	const char *name;
	unsigned types;
	bool (*take)(void *field, const char *value);
	size_t offset;
} options[] = {
	{ "text", ~0U, take_text, AT(text) },
	{ "is_hidden", ~0U, take_flag, AT(hidden) },
	{ "prev", ~0U, take_id, AT(previous) },
	{ "next", ~0U, take_id, AT(next) },
	{ "menu_result", OF(ACTION), take_result, AT(next) },
	{ "value", OF(CHECKBOX), take_state, AT(value) },
	{ "value", OF(RING) | OF(SLIDER) | OF(NUMERIC), take_number, AT(value) },
	{ "value", OF(ALPHA) | OF(IP), take_text, AT(string) },
	{ "allow_gray", OF(CHECKBOX), take_flag, AT(allow_gray) },
	{ "strings", OF(RING), take_text, AT(choices) },
	{ "minvalue", OF(SLIDER) | OF(NUMERIC), take_number, AT(min) },
	{ "maxvalue", OF(SLIDER) | OF(NUMERIC), take_number, AT(max) },
	{ "stepsize", OF(SLIDER), take_number, AT(step) },
	{ "mintext", OF(SLIDER), take_text, AT(min_text) },
	{ "maxtext", OF(SLIDER), take_text, AT(max_text) },
	{ "minlength", OF(ALPHA), take_number, AT(min) },
	{ "maxlength", OF(ALPHA), take_number, AT(max) },
	{ "password_char", OF(ALPHA), take_text, AT(mask) },
	{ "allow_caps", OF(ALPHA), take_flag, AT(allow_capitals) },
	{ "allow_noncaps", OF(ALPHA), take_flag, AT(allow_small) },
	{ "allow_numbers", OF(ALPHA), take_flag, AT(allow_digits) },
	{ "allowed_extra", OF(ALPHA), take_text, AT(allowed_extra) },
	{ "v6", OF(IP), take_flag, AT(v6) },
};

static const struct option *option_find(const struct item *item, const char *word)
{
	for (size_t i = 0; *word == '-' && i < COUNT(options); i++)
		if (options[i].types & 1U << item->type && !strcmp(options[i].name, word + 1))
			return &options[i];
	return NULL;
}

static bool option_take(const struct client *client, const struct option *option, struct item *item,
                        const char *value)
{
	if (option->take == take_id && names_find(item_ways, value) < 0 &&
	    !item_find(client->menu, value))
		return false;
	if (option->offset == AT(next) && item->type == ITEM_MENU)
		return false;
	return option->take((char *)item + option->offset, value);
}

static bool item_set_options(struct client *client, struct item *item, char **words)
{
	for (; *words; words++) {
		const struct option *option = option_find(item, *words);

		if (!option) {
			client_refuse(client, "Not an option of this item: \"%s\"", *words);
		} else if (!words[1]) {
			client_refuse(client, "-%s requires a parameter", option->name);
		} else if (!option_take(client, option, item, *++words)) {
			client_refuse(client, "Invalid value for -%s", option->name);
			/* LCDd tries this one value as an option too. */
			words -= option->take == take_result;
		} else {
			client->menu_latin1 |= !word_is_utf8(*words);
		}
	}
	if (item->type == ITEM_SLIDER)
		item->value = MAX(MIN(item->value, item->max), item->min);
	menu_changed(client);
	return client_succeed(client);
}

static int item_depth(const struct item *item)
{
	return item->notify ? 0 : 1 + item_depth(item->parent);
}

bool menu_add_item(struct client *client, char **words, int count UNUSED)
{
	struct item *parent = menu_find(client, words[0]);
	int type = names_find(item_type_names, words[2]);

	if (!client->name)
		return client_refuse(client, "A client needs a name before it has a menu");
	if (*words[0] && (!parent || parent->type != ITEM_MENU))
		return client_refuse(client, "Cannot find menu \"%s\"", words[0]);
	if (client->menu && item_find(client->menu, words[1]))
		return client_refuse(client, "Item id \"%s\" is in use", words[1]);
	if (type < 0)
		return client_refuse(client, "Invalid menu item type");
	if (menu_tally(client).items > LIMIT_MENU_ITEMS || strlen(words[1]) > LIMIT_NAME ||
	    (parent && type == ITEM_MENU && item_depth(parent) == LIMIT_NESTING))
		return client_refuse(
			client,
			"A menu has at most %d items, %d menus deep, with ids of at most %d bytes",
			LIMIT_MENU_ITEMS, LIMIT_NESTING, LIMIT_NAME);
	if (!menu_has_room(client, words))
		return false;
	if (!parent) {
		parent = client->menu = item_new(ITEM_MENU, TOP_ID, NULL);
		item_set_string(&parent->text, client->name);
		parent->notify = on_item;
		parent->context = client;
		menu_attach(client->hub->menu, parent, NULL);
	}
	struct item *item = item_new((enum item_type)type, words[1], parent);
	bool has_text = words[3] && *words[3] != '-';

	take_text(&item->text, has_text ? words[3] : words[1]);
	return item_set_options(client, item, words + 3 + has_text);
}

/* The item of "MENU ITEM". As in LCDd, the menu must exist, but the item may be in any. */
static struct item *menu_require_pair(struct client *client, char **words)
{
	if (!*words[1])
		client_refuse(client, "An item's id is not empty");
	return *words[1] && menu_require(client, words[0]) ? menu_require(client, words[1]) : NULL;
}

bool menu_set_item(struct client *client, char **words, int count UNUSED)
{
	struct item *item = menu_require_pair(client, words);

	return item && menu_has_room(client, words) && item_set_options(client, item, words + 2);
}

bool menu_del_item(struct client *client, char **words, int count UNUSED)
{
	struct item *item = menu_require_pair(client, words);

	if (!item)
		return false;
	if (item != client->menu)
		menu_remove(client->hub->menu, item);
	if (item == client->menu || TAILQ_EMPTY(&client->menu->children))
		client_remove_menu(client);
	menu_changed(client);
	return client_succeed(client);
}

bool menu_goto(struct client *client, char **words, int count)
{
	if (!strcmp(words[0], GO_OUT)) {
		menu_close(client->hub->menu);
		return client_succeed(client);
	}
	struct item *item = menu_require(client, words[0]);
	if (!item || !menu_has_room(client, words))
		return false;
	if (count > 1 && !option_take(client, option_find(item, "-prev"), item, words[1]))
		client_refuse(client, "Cannot find menu item \"%s\"", words[1]);
	menu_open(client->hub->menu, item, clock_now());
	menu_changed(client);
	return client_succeed(client);
}

bool menu_make_main(struct client *client, char **words, int count UNUSED)
{
	struct item *item = NULL;

	if (strcmp(words[0], "_main_") != 0 && (client->menu || *words[0]) &&
	    !(item = menu_require(client, words[0])))
		return false;
	menu_set_main(client->hub->menu, item);
	return client_succeed(client);
}
