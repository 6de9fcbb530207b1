#include "daemon/net/lcdproc/item_options.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>

#include "common/alloc.h"
#include "common/names.h"

const char *const checkbox_states[] = { "off", "on", "gray", NULL };

/* One option's value on its way into an item. */
struct assignment {
	struct lcdproc_client *client;
	struct item *item;
	void *field;
	const char *value;
	bool out_of_room; /* the command has been refused for it */
};

bool item_is_destination(const struct lcdproc_client *client, const char *id)
{
	return names_find(item_special_ids, id) >= 0 || item_find(client->menu, id);
}

bool item_store_string(struct lcdproc_client *client, char **field, const char *value)
{
	if (*field && !strcmp(*field, value))
		return true;
	if (!lcdproc_check_room(client, alloc_string_cost(*field), alloc_string_cost(value)))
		return false;
	item_set_string(field, value);
	lcdproc_charge_menu(client);
	client->pace.has_changes = true;
	return true;
}

bool item_store_text(struct lcdproc_client *client, char **field, const char *word)
{
	char *text = encoding_decode(lcdproc_encoding(client), word);
	bool stored = item_store_string(client, field, text);

	free(text);
	return stored;
}

/* Each setter is false if the value is wrong. */
static bool set_text(struct assignment *to)
{
	to->out_of_room = !item_store_text(to->client, to->field, to->value);
	return true;
}

static bool set_previous(struct assignment *to)
{
	if (!item_is_destination(to->client, to->value))
		return false;
	to->out_of_room = !item_store_string(to->client, to->field, to->value);
	return true;
}

static bool set_next(struct assignment *to)
{
	if (to->item->type == ITEM_MENU)
		return false;
	return set_previous(to);
}

static bool set_result(struct assignment *to)
{
	static const char *const results[] = { "none", "close", "quit", NULL };
	int index = names_find(results, to->value);

	if (index < 0)
		return false;
	to->out_of_room = !item_store_string(to->client, to->field, item_special_ids[index]);
	return true;
}

static bool set_flag(struct assignment *to)
{
	if (!strcmp(to->value, "true"))
		*(bool *)to->field = true;
	else if (!strcmp(to->value, "false"))
		*(bool *)to->field = false;
	else
		return false;
	return true;
}

static bool set_state(struct assignment *to)
{
	int state = names_find(checkbox_states, to->value);

	if (state < 0)
		return false;
	*(int *)to->field = state;
	return true;
}

static bool set_number(struct assignment *to)
{
	char *end;
	long long number = strtoll(to->value, &end, 0);

	if (!*to->value || *end)
		return false;
	*(int *)to->field = (int)MAX(MIN(number, INT_MAX), INT_MIN);
	return true;
}

#define ANY_TYPE (~0U)
#define OF(type) (1U << ITEM_##type)
#define AT(member) offsetof(struct item, member)

static const struct item_option {
	const char *name;
	unsigned types; /* of the items that have it, as bits */
	bool (*set)(struct assignment *to);
	size_t offset;
} item_options[] = {
	{ "text", ANY_TYPE, set_text, AT(text) },
	{ "is_hidden", ANY_TYPE, set_flag, AT(hidden) },
	{ "prev", ANY_TYPE, set_previous, AT(previous) },
	{ "next", ANY_TYPE, set_next, AT(next) },
	{ "menu_result", OF(ACTION), set_result, AT(next) },
	{ "value", OF(CHECKBOX), set_state, AT(value) },
	{ "value", OF(RING) | OF(SLIDER) | OF(NUMERIC), set_number, AT(value) },
	{ "value", OF(ALPHA) | OF(IP), set_text, AT(string) },
	{ "allow_gray", OF(CHECKBOX), set_flag, AT(allow_gray) },
	{ "strings", OF(RING), set_text, AT(choices) },
	{ "minvalue", OF(SLIDER) | OF(NUMERIC), set_number, AT(min) },
	{ "maxvalue", OF(SLIDER) | OF(NUMERIC), set_number, AT(max) },
	{ "stepsize", OF(SLIDER), set_number, AT(step) },
	{ "mintext", OF(SLIDER), set_text, AT(min_text) },
	{ "maxtext", OF(SLIDER), set_text, AT(max_text) },
	{ "minlength", OF(ALPHA), set_number, AT(min) },
	{ "maxlength", OF(ALPHA), set_number, AT(max) },
	{ "password_char", OF(ALPHA), set_text, AT(mask) },
	{ "allow_caps", OF(ALPHA), set_flag, AT(allow_capitals) },
	{ "allow_noncaps", OF(ALPHA), set_flag, AT(allow_small) },
	{ "allow_numbers", OF(ALPHA), set_flag, AT(allow_digits) },
	{ "allowed_extra", OF(ALPHA), set_text, AT(allowed_extra) },
	{ "v6", OF(IP), set_flag, AT(v6) },
};

static const struct item_option *item_option_find(const struct item *item, const char *word)
{
	if (*word != '-')
		return NULL;
	for (size_t i = 0; i < COUNT(item_options); i++) {
		const struct item_option *option = &item_options[i];

		if (option->types & 1U << item->type && !strcmp(option->name, word + 1))
			return option;
	}
	return NULL;
}

/* Applies the option that `args` start with, and returns how many words it took: 0 if there is no
 * room. */
static int item_option_apply(struct lcdproc_client *client, struct item *item, char **args)
{
	const struct item_option *option = item_option_find(item, args[0]);

	if (!option) {
		lcdproc_refuse(client, "Not an option of this item: \"%s\"", args[0]);
		return 1;
	}
	if (!args[1]) {
		lcdproc_refuse(client, "-%s requires a parameter", option->name);
		return 1;
	}

	struct assignment assignment = { client, item, (char *)item + option->offset, args[1],
		                         false };

	if (!option->set(&assignment)) {
		lcdproc_refuse(client, "Invalid value for -%s", option->name);
		/* LCDd goes on to read a wrong -menu_result value as an option. */
		return option->set == set_result ? 1 : 2;
	}
	if (assignment.out_of_room)
		return 0;
	if (!encoding_reads_as_utf8(lcdproc_encoding(client), args[1]))
		client->menu_in_bytes = true;
	return 2;
}

bool item_options_apply(struct lcdproc_client *client, struct item *item, char **args)
{
	struct item old;
	int taken = 1;

	memcpy(&old, item, sizeof old);
	while (*args && taken) {
		taken = item_option_apply(client, item, args);
		args += taken;
	}
	if (item->type == ITEM_SLIDER)
		item->value = MAX(MIN(item->value, item->max), item->min);
	if (!SAME_BYTES(old, *item))
		client->pace.has_changes = true;
	return taken > 0;
}
