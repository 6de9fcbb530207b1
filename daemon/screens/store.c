#include "daemon/screens/store.h"

#include <stdlib.h>
#include <string.h>

#include "common/alloc.h"
#include "common/clock.h"
#include "daemon/net/json/events.h"

enum { SCREEN_BYTES = 512 }; /* what even an empty screen counts as */

struct store {
	struct hub *hub;
	LIST_HEAD(, screen_set) sets;
	void (*save)(struct hub *hub);
	struct event *turn_end;
};

static void on_turn_end(evutil_socket_t fd UNUSED, short what UNUSED, void *context)
{
	struct store *store = context;

	store->save(store->hub);
	hub_saved(store->hub);
}

struct store *store_new(struct hub *hub, void (*save)(struct hub *hub))
{
	struct store *store = ALLOC(struct store);

	store->hub = hub;
	store->save = save;
	store->turn_end = alloc_check(evtimer_new(hub->base, on_turn_end, store));
	return store;
}

void store_free(struct store *store)
{
	for (struct screen_set *set = LIST_FIRST(&store->sets), *next; set; set = next) {
		next = LIST_NEXT(set, link);
		screen_set_clear(set);
		free(set);
	}
	event_free(store->turn_end);
	free(store);
}

void store_touch(struct store *store)
{
	store->hub->unsaved = true;
	event_active(store->turn_end, 0, 0);
}

struct screen_set *store_kept_set(struct store *store, const char *sender)
{
	struct screen_set *set;

	LIST_FOREACH(set, &store->sets, link)
		if (!strcmp(set->owner, sender))
			return set;
	set = ALLOC(struct screen_set);
	*set = (struct screen_set){ .hub = store->hub, .kept = true };
	snprintf(set->owner, sizeof set->owner, "%s", sender);
	LIST_INSERT_HEAD(&store->sets, set, link);
	return set;
}

struct stored_screen *store_find(struct store *store, const char *owner, const char *name)
{
	for (struct screen *screen = NULL; (screen = scene_next(store->hub->scene, screen));) {
		struct stored_screen *stored = stored_screen_of(screen);

		if (stored && !strcmp(screen->name, name) &&
		    (owner ? !strcmp(screen->owner, owner) : stored->set->kept))
			return stored;
	}
	return NULL;
}

static void stored_screen_notify(struct screen *screen, enum screen_event event)
{
	struct stored_screen *stored = (struct stored_screen *)screen;
	struct events *events = stored->set->hub->events;

	if (event == SCREEN_VISIBLE || event == SCREEN_HIDDEN) {
		events_emit(events, stored, event == SCREEN_VISIBLE ? EVENT_VISIBLE : EVENT_HIDDEN,
		            NULL);
	} else {
		events_emit(events, stored, EVENT_EXPIRED, NULL);
		stored_screen_remove(stored);
	}
}

static bool stored_screen_press(struct screen *screen, const char *key)
{
	const struct stored_screen *stored = (struct stored_screen *)screen;

	return events_emit(stored->set->hub->events, stored, EVENT_KEY, key);
}

static const struct screen_handlers handlers = { .notify = stored_screen_notify,
	                                         .press = stored_screen_press };

struct stored_screen *stored_screen_of(struct screen *screen)
{
	return screen->handlers == &handlers ? (struct stored_screen *)screen : NULL;
}

struct stored_screen *screen_set_find(const struct screen_set *set, const char *name)
{
	return (struct stored_screen *)screen_index_find(&set->screens, name);
}

static size_t stored_screen_bytes(const struct stored_screen *stored)
{
	return stored && stored->source.json ? SCREEN_BYTES + stored->source.weight : 0;
}

/* Takes note that a stored now counts as `bytes` on its set, rather than `old`. */
static void stored_screen_changed(struct stored_screen *stored, size_t old, size_t bytes)
{
	struct screen_set *set = stored->set;

	budget_charge(&set->hub->budget, &set->bytes, old, bytes);
	free(stored->saved);
	stored->saved = NULL;
	if (set->kept)
		store_touch(set->hub->store);
}

/* Either set may be NULL. */
static void stored_screen_move(struct stored_screen *stored, struct screen_set *set)
{
	if (stored->set) {
		screen_index_remove(&stored->set->screens, &stored->screen);
		stored_screen_changed(stored, stored_screen_bytes(stored), 0);
	}
	stored->set = set;
	if (set) {
		stored->screen.owner = set->owner;
		screen_index_add(&set->screens, &stored->screen);
		stored_screen_changed(stored, 0, stored_screen_bytes(stored));
	}
}

void stored_screen_remove(struct stored_screen *stored)
{
	scene_remove(stored->set->hub->scene, &stored->screen);
	stored_screen_move(stored, NULL);
	content_free(&stored->screen.content);
	json_decref(stored->source.json);
	free(stored->screen.name);
	free(stored);
}

void screen_set_clear(struct screen_set *set)
{
	for (struct screen *screen; (screen = screen_index_any(&set->screens));)
		stored_screen_remove((struct stored_screen *)screen);
}

bool screen_set_has_room(const struct screen_set *set, const struct stored_screen *stored,
                         const struct draft *draft, const struct node *request)
{
	if (!stored && set->screens.count >= LIMIT_SCREENS)
		return node_fail_member(request, "name", ERROR_LIMIT,
		                        "a sender has at most %d screens", LIMIT_SCREENS);
	return budget_has_room(&set->hub->budget, set->bytes, stored_screen_bytes(stored),
	                       SCREEN_BYTES + draft->weight) ||
	       node_fail(request, ERROR_LIMIT,
	                 "screens take at most %d bytes for one sender, and %d for all",
	                 LIMIT_SENDER_BYTES, LIMIT_TOTAL_BYTES);
}

struct stored_screen *screen_set_put(struct screen_set *set, struct stored_screen *stored,
                                     const char *name, struct draft *draft)
{
	size_t old = stored_screen_bytes(stored);

	if (!stored) {
		stored = ALLOC(struct stored_screen);
		stored->screen =
			(struct screen){ .name = alloc_string(name), .handlers = &handlers };
	}
	if (stored->set != set)
		stored_screen_move(stored, set);
	draft_commit(draft, &stored->source, &stored->screen.content);
	stored_screen_changed(stored, old, stored_screen_bytes(stored));
	(old ? scene_update : scene_add)(set->hub->scene, &stored->screen, clock_now());
	return stored;
}
