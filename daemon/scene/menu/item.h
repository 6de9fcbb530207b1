/* The tree of a client's menu: plain data that a translator fills in. All text is UTF-8. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <sys/queue.h>

enum item_type {
	ITEM_MENU,
	ITEM_ACTION,
	ITEM_CHECKBOX,
	ITEM_RING,
	ITEM_SLIDER, /* this and those below open an editor */
	ITEM_NUMERIC,
	ITEM_ALPHA,
	ITEM_IP,
};

/* In that order, ending in NULL. */
extern const char *const item_type_names[];

enum item_event { ITEM_ENTER, ITEM_LEAVE, ITEM_SELECT, ITEM_UPDATE, ITEM_PLUS, ITEM_MINUS };
enum { CHECKBOX_OFF, CHECKBOX_ON, CHECKBOX_GRAY };
enum { ITEM_LONGEST = 128 }; /* characters that an editor can hold */

/* Special ids, which a key may lead to instead of an item. */
#define GO_NOWHERE "_none_"
#define GO_BACK "_close_"
#define GO_OUT "_quit_"

/* Those three in that order, ending in NULL. */
extern const char *const item_special_ids[];

struct item {
	enum item_type type;
	int selected; /* among the children that are not hidden */
	char *id, *text;
	char *previous, *next; /* the ids that Escape and Enter lead to, or NULL */

	int value;                 /* a checkbox's state, a ring's index, or a number */
	int min, max, step;        /* of a number; for alpha, of its length */
	char *choices;             /* of a ring, with tabs between */
	char *min_text, *max_text; /* at the ends of a slider */
	char *string;              /* the value of alpha and ip */
	char *mask;                /* shown for each character of a password */
	char *allowed_extra;
	bool allow_capitals, allow_small, allow_digits;
	bool allow_gray, v6, hidden;

	/* Set on a client's top menu. */
	void (*notify)(void *context, const struct item *item, enum item_event event);
	void *context;

	struct item *parent;
	TAILQ_HEAD(items, item) children;
	TAILQ_ENTRY(item) link;
};

/* With its type's defaults, and its id for text. `parent` may be NULL. */
struct item *item_new(enum item_type type, const char *id, struct item *parent);

/* Takes it from its parent, and frees its children too. */
void item_free(struct item *item);

void item_adopt(struct item *parent, struct item *child);

/* Replaces one of an item's strings with a copy of `value`. */
void item_set_string(char **field, const char *value);

/* What an item and all beneath it take on the heap. */
size_t item_cost(const struct item *item);

/* Searches `item` and all beneath it. */
struct item *item_find(struct item *item, const char *id);

bool item_is_within(const struct item *item, const struct item *ancestor);
bool item_opens(const struct item *item);

/* Children that are not hidden. */
int item_count(const struct item *menu);
struct item *item_child(const struct item *menu, int index);

/* A number after a change, kept in the item's range. With `wraps`, one end leads to the other. */
int item_change_number(const struct item *item, int number, int64_t change, bool wraps);

int item_count_choices(const struct item *ring);

/* The length of a ring's choice, which starts at *start, or -1 past the last. */
int item_choice(const struct item *ring, int index, const char **start);
