#include "daemon/scene/menu/item.h"

#include <stdlib.h>
#include <string.h>

#include "common/alloc.h"
#include "common/macros.h"

#define STRINGS_OF(item)                                                                           \
	(item)->id, (item)->text, (item)->previous, (item)->next, (item)->choices,                 \
		(item)->min_text, (item)->max_text, (item)->string, (item)->mask,                  \
		(item)->allowed_extra

const char *const item_type_names[] = { "menu",    "action", "checkbox", "ring", "slider",
	                                "numeric", "alpha",  "ip",       NULL };

const char *const item_special_ids[] = { GO_NOWHERE, GO_BACK, GO_OUT, NULL };

struct item *item_new(enum item_type type, const char *id, struct item *parent)
{
	struct item *item = ALLOC(struct item);

	*item = (struct item){ .type = type,
		               .id = alloc_string(id),
		               .text = alloc_string(id),
		               .value = type == ITEM_SLIDER ? 25 : 0,
		               .max = type == ITEM_ALPHA ? 10 : 100,
		               .step = 1,
		               .allow_capitals = true,
		               .allow_digits = true };
	if (type == ITEM_IP)
		item->string = alloc_string("192.168.1.245");
	if (type == ITEM_ALPHA) {
		item->string = alloc_string("");
		item->allowed_extra = alloc_string("-./");
	}
	TAILQ_INIT(&item->children);
	if (parent)
		item_adopt(parent, item);
	return item;
}

static void item_destroy(struct item *item)
{
	char *strings[] = { STRINGS_OF(item) };

	for (struct item *child = TAILQ_FIRST(&item->children), *next; child; child = next) {
		next = TAILQ_NEXT(child, link);
		item_destroy(child);
	}
	for (size_t i = 0; i < COUNT(strings); i++)
		free(strings[i]);
	free(item);
}

void item_free(struct item *item)
{
	if (item->parent)
		TAILQ_REMOVE(&item->parent->children, item, link);
	item_destroy(item);
}

void item_adopt(struct item *parent, struct item *child)
{
	child->parent = parent;
	TAILQ_INSERT_TAIL(&parent->children, child, link);
}

void item_set_string(char **field, const char *value)
{
	free(*field);
	*field = value ? alloc_string(value) : NULL;
}

size_t item_cost(const struct item *item)
{
	const char *strings[] = { STRINGS_OF(item) };
	const struct item *child;
	size_t cost = alloc_cost(sizeof *item);

	for (size_t i = 0; i < COUNT(strings); i++)
		cost += alloc_string_cost(strings[i]);
	TAILQ_FOREACH(child, &item->children, link)
		cost += item_cost(child);
	return cost;
}

struct item *item_find(struct item *item, const char *id)
{
	struct item *child;

	if (!strcmp(item->id, id))
		return item;
	TAILQ_FOREACH(child, &item->children, link) {
		struct item *found = item_find(child, id);

		if (found)
			return found;
	}
	return NULL;
}

bool item_is_within(const struct item *item, const struct item *ancestor)
{
	while (item && item != ancestor)
		item = item->parent;
	return item;
}

bool item_opens(const struct item *item)
{
	return item->type == ITEM_MENU || item->type >= ITEM_SLIDER;
}

int item_count(const struct item *menu)
{
	const struct item *child;
	int count = 0;

	TAILQ_FOREACH(child, &menu->children, link)
		if (!child->hidden)
			count++;
	return count;
}

struct item *item_child(const struct item *menu, int index)
{
	struct item *child;

	TAILQ_FOREACH(child, &menu->children, link)
		if (!child->hidden && index-- == 0)
			return child;
	return NULL;
}

int item_change_number(const struct item *item, int number, int64_t change, bool wraps)
{
	int64_t changed = number + change;

	if (wraps && change > 0 && number == item->max)
		changed = item->min;
	else if (wraps && change < 0 && number == item->min)
		changed = item->max;
	return (int)MAX(MIN(changed, item->max), item->min);
}

int item_count_choices(const struct item *ring)
{
	int count = 1;

	for (const char *at = ring->choices; *at; at++)
		if (*at == '\t')
			count++;
	return count;
}

int item_choice(const struct item *ring, int index, const char **start)
{
	const char *choice = ring->choices;

	if (!choice || index < 0)
		return -1;
	for (; index > 0; index--) {
		choice = strchr(choice, '\t');
		if (!choice)
			return -1;
		choice++;
	}
	*start = choice;
	return (int)strcspn(choice, "\t");
}
