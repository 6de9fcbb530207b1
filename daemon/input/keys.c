#include "daemon/input/keys.h"

#include <search.h>
#include <stdlib.h>
#include <string.h>

#include "common/alloc.h"
#include "common/clock.h"
#include "common/names.h"
#include "protocol/key.h"
#include "protocol/limits.h"

/* The most that a reservation takes, with a key of its own that has the longest name. */
enum { RESERVATION_BYTES = 288 };

/* A key that somebody has reserved. */
struct reserved_key {
	char *name;                   /* first, so that a pointer to a name finds it in the tree */
	struct key_holder *exclusive; /* or NULL */
	int holders;
};

struct reservation {
	struct reserved_key *key;
	LIST_ENTRY(reservation) link;
};

struct keys {
	struct scene *scene;
	struct menu *menu;
	struct display *display;
	struct budget *budget;
	struct key_roles roles;
	struct display_watcher watcher;
	bool (*listen)(void *context, const char *key);
	void *listener;
	void *reserved; /* a tree of struct reserved_key */
};

struct keys *keys_new(struct scene *scene, struct menu *menu, struct display *display,
                      struct budget *budget)
{
	struct keys *keys = ALLOC(struct keys);

	*keys = (struct keys){ .scene = scene,
		               .menu = menu,
		               .display = display,
		               .budget = budget,
		               .watcher = { .press = keys_press, .context = keys } };
	display_watch(display, &keys->watcher);
	return keys;
}

void keys_free(struct keys *keys)
{
	display_unwatch(&keys->watcher);
	free(keys);
}

void keys_set_roles(struct keys *keys, const struct key_roles *roles)
{
	keys->roles = *roles;
}

void keys_set_listener(struct keys *keys, bool (*listen)(void *context, const char *key),
                       void *context)
{
	keys->listen = listen;
	keys->listener = context;
}

static struct reserved_key *keys_find(const struct keys *keys, const char *name)
{
	struct reserved_key **found = tfind(&name, &keys->reserved, names_compare);

	return found ? *found : NULL;
}

/* What a key does that neither a client nor an open menu has taken. False if it has no job. */
static bool keys_act(struct keys *keys, const char *key, int64_t now)
{
	int in_menu = key_role_in_menu(&keys->roles, key);
	int in_rotation = key_role_in_rotation(&keys->roles, key);

	if (in_menu == KEY_ESCAPE) {
		if (!scene_press(keys->scene, key_names[KEY_ESCAPE]))
			menu_open(keys->menu, NULL, now);
	} else if (in_rotation >= 0) {
		scene_press(keys->scene, key_names[in_rotation]);
	} else if (in_menu == KEY_UP || in_menu == KEY_DOWN) {
		scene_press(keys->scene, key_names[in_menu == KEY_UP ? KEY_LEFT : KEY_RIGHT]);
	} else if (!strcmp(key, key_names[KEY_ESCAPE])) {
		/* It dismisses an alert, whichever key has the menu. */
		scene_press(keys->scene, key);
	} else {
		return in_menu >= 0;
	}
	return true;
}

bool keys_route(struct keys *keys, const char *key)
{
	const struct reserved_key *reserved = keys_find(keys, key);
	int in_menu = key_role_in_menu(&keys->roles, key);
	int64_t now = clock_now();

	scene_wake(keys->scene, now);
	display_refresh(keys->display);

	struct screen *shown = scene_shown(keys->scene);

	if (reserved && reserved->exclusive) {
		reserved->exclusive->press(reserved->exclusive->context, key);
		return true;
	}
	if (in_menu >= 0 && menu_press(keys->menu, key_names[in_menu], now))
		return true;
	if (shown && shown->handlers->press && shown->handlers->press(shown, key))
		return true;

	bool heard = keys->listen(keys->listener, key);
	bool acted = keys_act(keys, key, now);

	return heard || acted;
}

bool keys_wake(struct keys *keys)
{
	display_refresh(keys->display);
	if (!scene_is_asleep(keys->scene))
		return false;
	scene_wake(keys->scene, clock_now());
	return true;
}

void keys_press(void *context, const char *key)
{
	if (!keys_wake(context))
		keys_route(context, key);
}

bool keys_repeats(const struct keys *keys, const char *key)
{
	int role = key_role_in_menu(&keys->roles, key);

	return menu_is_open(keys->menu) && (role == KEY_UP || role == KEY_DOWN);
}

bool keys_can_dismiss(const struct keys *keys)
{
	const struct screen *shown = scene_shown(keys->scene);

	return shown && shown->content.priority >= PRIORITY_ALERT;
}

bool keys_is_reserved(const struct keys *keys, const struct key_holder *holder, const char *key)
{
	const struct reserved_key *reserved = keys_find(keys, key);
	const struct reservation *reservation;

	LIST_FOREACH(reservation, &holder->reservations, link)
		if (reservation->key == reserved)
			return true;
	return false;
}

bool keys_is_free(const struct keys *keys, const struct key_holder *holder, const char *key)
{
	const struct reserved_key *reserved = keys_find(keys, key);

	return !reserved || (reserved->holders == 1 && keys_is_reserved(keys, holder, key));
}

bool keys_have_room(const struct keys *keys, const struct key_holder *holder, size_t count)
{
	return budget_has_room(keys->budget, holder->bytes, holder->bytes,
	                       count * RESERVATION_BYTES);
}

bool keys_reserve(struct keys *keys, struct key_holder *holder, const char *key, bool exclusive)
{
	struct reserved_key *reserved = keys_find(keys, key);

	if (reserved && (exclusive || reserved->exclusive))
		return false;
	if (keys_is_reserved(keys, holder, key))
		return true;
	if (holder->count == LIMIT_KEYS || strlen(key) > LIMIT_NAME ||
	    !keys_have_room(keys, holder, (size_t)holder->count + 1))
		return false;
	if (!reserved) {
		reserved = ALLOC(struct reserved_key);
		*reserved = (struct reserved_key){ .name = alloc_string(key),
			                           .exclusive = exclusive ? holder : NULL };
		alloc_check(tsearch(reserved, &keys->reserved, names_compare));
	}

	struct reservation *reservation = ALLOC(struct reservation);

	reservation->key = reserved;
	LIST_INSERT_HEAD(&holder->reservations, reservation, link);
	reserved->holders++;
	holder->count++;
	budget_charge(keys->budget, &holder->bytes, 0, RESERVATION_BYTES);
	return true;
}

static void reservation_free(struct keys *keys, struct key_holder *holder,
                             struct reservation *reservation)
{
	struct reserved_key *reserved = reservation->key;

	LIST_REMOVE(reservation, link);
	free(reservation);
	holder->count--;
	budget_charge(keys->budget, &holder->bytes, RESERVATION_BYTES, 0);
	reserved->holders--;
	if (reserved->holders)
		return;
	tdelete(reserved, &keys->reserved, names_compare);
	free(reserved->name);
	free(reserved);
}

void keys_release(struct keys *keys, struct key_holder *holder, const char *key)
{
	for (struct reservation *each = LIST_FIRST(&holder->reservations), *next; each;
	     each = next) {
		next = LIST_NEXT(each, link);
		if (!key || !strcmp(each->key->name, key))
			reservation_free(keys, holder, each);
	}
}
