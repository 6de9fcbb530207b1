#include "daemon/input/keys.h"

#include <stdlib.h>
#include <string.h>

#include "common/alloc.h"
#include "common/clock.h"

struct reservation {
	struct key_holder *holder;
	bool exclusive;
	LIST_ENTRY(reservation) link;
	char key[];
};

struct keys {
	struct hub *hub;
	struct display_watcher watcher;
	LIST_HEAD(, reservation) reservations;
};

struct keys *keys_new(struct hub *hub)
{
	struct keys *keys = ALLOC(struct keys);

	keys->hub = hub;
	keys->watcher = (struct display_watcher){ .press = keys_press, .context = keys };
	display_watch(hub->display, &keys->watcher);
	return keys;
}

void keys_free(struct keys *keys)
{
	display_unwatch(&keys->watcher);
	free(keys);
}

/* The first reservation of the key after `previous`, which may be NULL. */
static struct reservation *keys_next(const struct keys *keys, const struct reservation *previous,
                                     const char *key)
{
	struct reservation *next =
		previous ? LIST_NEXT(previous, link) : LIST_FIRST(&keys->reservations);

	while (next && strcmp(next->key, key) != 0)
		next = LIST_NEXT(next, link);
	return next;
}

void keys_press(void *context, const char *key)
{
	const struct keys *keys = context;
	const struct reservation *reservation = keys_next(keys, NULL, key);
	struct hub *hub = keys->hub;
	int64_t now = clock_now();

	scene_wake(hub->scene, now);
	display_refresh(hub->display);

	struct screen *shown = scene_shown(hub->scene);
	if (reservation && reservation->exclusive) {
		reservation->holder->press(reservation->holder->context, key);
		return;
	}
	if (menu_press(hub->menu, key, now) ||
	    (shown && shown->handlers->press && shown->handlers->press(shown, key)))
		return;
	if (!scene_press(hub->scene, key) && !strcmp(key, "Escape"))
		menu_open(hub->menu, NULL, now);
}

bool keys_is_free(const struct keys *keys, const struct key_holder *holder, const char *key)
{
	for (const struct reservation *each = NULL; (each = keys_next(keys, each, key));)
		if (each->holder != holder)
			return false;
	return true;
}

bool keys_is_reserved(const struct keys *keys, const struct key_holder *holder, const char *key)
{
	for (const struct reservation *each = NULL; (each = keys_next(keys, each, key));)
		if (each->holder == holder)
			return true;
	return false;
}

bool keys_reserve(struct keys *keys, struct key_holder *holder, const char *key, bool exclusive)
{
	const struct reservation *other = keys_next(keys, NULL, key);
	size_t size = strlen(key) + 1;

	if (other && (exclusive || other->exclusive))
		return false;
	if (keys_is_reserved(keys, holder, key))
		return true;
	if (holder->count == LIMIT_KEYS || size > LIMIT_NAME + 1)
		return false;

	struct reservation *reservation = alloc_zeroed(1, sizeof *reservation + size);
	reservation->holder = holder;
	reservation->exclusive = exclusive;
	memcpy(reservation->key, key, size);
	LIST_INSERT_HEAD(&keys->reservations, reservation, link);
	holder->count++;
	return true;
}

void keys_release(struct keys *keys, struct key_holder *holder, const char *key)
{
	for (struct reservation *each = LIST_FIRST(&keys->reservations), *next;
	     each && holder->count; each = next) {
		next = LIST_NEXT(each, link);
		if (each->holder == holder && (!key || !strcmp(each->key, key))) {
			LIST_REMOVE(each, link);
			holder->count--;
			free(each);
		}
	}
}
