#include "daemon/net/lcdproc/item_options.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>

#include "common/names.h"

const char *const checkbox_states[] = { "off", "on", "gray", NULL };

/* One option's value on its way into an item. */
struct assignment {
	struct lcdproc_client *client;
	struct item *item;
	void *field;
	const char *value;
};

bool item_is_destination(const struct lcdproc_client *client, const char *id)
{
	return names_find(item_special_ids, id) >= 0 || item_find(client->menu, id);
}

/* Each setter is false if the value is wrong. */
static bool set_text(const struct assignment *to)
{
	char **field = to->field;

	free(*field);
	*field = word_to_utf8(to->value);
	return true;
}

static bool set_previous(const struct assignment *to)
{
	if (!item_is_destination(to->client, to->value))
		return false;
	item_set_string(to->field, to->value);
	return true;
}

static bool set_next(const struct assignment *to)
{
	if (to->item->type == ITEM_MENU)
		return false;
	return set_previous(to);
}

static bool set_result(const struct assignment *to)
{
	static const char *const results[] = { "none", "close", "quit", NULL };
	int index = names_find(results, to->value);

	if (index < 0)
		return false;
	item_set_string(to->field, item_special_ids[index]);
	return true;
}

static bool set_flag(const struct assignment *to)
{
	if (!strcmp(to->value, "true"))
		*(bool *)to->field = true;
	else if (!strcmp(to->value, "false"))
		*(bool *)to->field = false;
	else
		return false;
	return true;
}

static bool set_state(const struct assignment *to)
{
	int state = names_find(checkbox_states, to->value);

	if (state < 0)
		return false;
	*(int *)to->field = state;
	return true;
}

static bool set_number(const struct assignment *to)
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
	bool (*set)(const struct assignment *to);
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

/* Applies the option that `args` start with, and returns how many words it took. */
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

	struct assignment assignment = { client, item, (char *)item + option->offset, args[1] };

	if (!option->set(&assignment)) {
		lcdproc_refuse(client, "Invalid value for -%s", option->name);
		/* LCDd goes on to read a wrong -menu_result value as an option. */
		return option->set == set_result ? 1 : 2;
	}
	if (!word_is_utf8(args[1]))
		client->menu_latin1 = true;
	return 2;
}

void item_options_apply(struct lcdproc_client *client, struct item *item, char **args)
{
	while (*args)
		args += item_option_apply(client, item, args);
	if (item->type == ITEM_SLIDER)
		item->value = MAX(MIN(item->value, item->max), item->min);
}
