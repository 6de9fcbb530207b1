#include "daemon/net/json/store.h"

#include <stdlib.h>
#include <string.h>

#include "daemon/alloc.h"
#include "daemon/clock.h"
#include "daemon/net/json/feed.h"

enum { RECORD_BYTES = 512 }; /* what even an empty screen counts as */

struct store {
	struct hub *hub;
	LIST_HEAD(, shelf) shelves;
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
	for (struct shelf *shelf = LIST_FIRST(&store->shelves), *next; shelf; shelf = next) {
		next = LIST_NEXT(shelf, link);
		shelf_clear(shelf);
		free(shelf);
	}
	event_free(store->turn_end);
	free(store);
}

void store_touch(struct store *store)
{
	store->hub->unsaved = true;
	event_active(store->turn_end, 0, 0);
}

struct shelf *store_shelf(struct store *store, const char *sender)
{
	struct shelf *shelf;

	LIST_FOREACH(shelf, &store->shelves, link)
		if (!strcmp(shelf->owner, sender))
			return shelf;
	shelf = ALLOC(struct shelf);
	*shelf = (struct shelf){ .hub = store->hub, .kept = true };
	snprintf(shelf->owner, sizeof shelf->owner, "%s", sender);
	LIST_INSERT_HEAD(&store->shelves, shelf, link);
	return shelf;
}

struct record *store_find(struct store *store, const char *owner, const char *name)
{
	for (struct screen *screen = NULL; (screen = scene_next(store->hub->scene, screen));) {
		struct record *record = record_of(screen);

		if (record && !strcmp(screen->name, name) &&
		    (owner ? !strcmp(screen->owner, owner) : record->shelf->kept))
			return record;
	}
	return NULL;
}

static void record_notify(struct screen *screen, enum screen_event event)
{
	struct record *record = (struct record *)screen;
	struct feed *feed = record->shelf->hub->feed;

	if (event == SCREEN_VISIBLE || event == SCREEN_HIDDEN) {
		feed_tell(feed, record, event == SCREEN_VISIBLE ? EVENT_VISIBLE : EVENT_HIDDEN,
		          NULL);
	} else {
		feed_tell(feed, record, EVENT_EXPIRED, NULL);
		record_remove(record);
	}
}

static bool record_press(struct screen *screen, const char *key)
{
	const struct record *record = (struct record *)screen;

	return feed_tell(record->shelf->hub->feed, record, EVENT_KEY, key);
}

static const struct screen_handlers handlers = { record_notify, record_press };

struct record *record_of(struct screen *screen)
{
	return screen->handlers == &handlers ? (struct record *)screen : NULL;
}

struct record *shelf_find(const struct shelf *shelf, const char *name)
{
	return (struct record *)directory_find(&shelf->screens, name);
}

static size_t record_bytes(const struct record *record)
{
	return record && record->source.json ? RECORD_BYTES + record->source.weight : 0;
}

/* Takes note that a record now counts as `bytes` on its shelf, rather than `old`. */
static void record_changed(struct record *record, size_t old, size_t bytes)
{
	struct shelf *shelf = record->shelf;

	hub_charge(shelf->hub, &shelf->bytes, old, bytes);
	free(record->saved);
	record->saved = NULL;
	if (shelf->kept)
		store_touch(shelf->hub->store);
}

/* Either shelf may be NULL. */
static void record_move(struct record *record, struct shelf *shelf)
{
	if (record->shelf) {
		directory_remove(&record->shelf->screens, &record->screen);
		record_changed(record, record_bytes(record), 0);
	}
	record->shelf = shelf;
	if (shelf) {
		record->screen.owner = shelf->owner;
		directory_add(&shelf->screens, &record->screen);
		record_changed(record, 0, record_bytes(record));
	}
}

void record_remove(struct record *record)
{
	scene_remove(record->shelf->hub->scene, &record->screen);
	record_move(record, NULL);
	content_free(&record->screen.content);
	json_decref(record->source.json);
	free(record->screen.name);
	free(record);
}

void shelf_clear(struct shelf *shelf)
{
	for (struct screen *screen; (screen = directory_any(&shelf->screens));)
		record_remove((struct record *)screen);
}

bool shelf_has_room(const struct shelf *shelf, const struct record *record,
                    const struct draft *draft, const struct node *request)
{
	if (!record && shelf->screens.count >= LIMIT_SCREENS)
		return node_fail_member(request, "name", ERROR_LIMIT,
		                        "a sender has at most %d screens", LIMIT_SCREENS);
	return hub_has_room(shelf->hub, shelf->bytes, record_bytes(record),
	                    RECORD_BYTES + draft->weight) ||
	       node_fail(request, ERROR_LIMIT,
	                 "screens take at most %d bytes for one sender, and %d for all",
	                 LIMIT_SENDER_BYTES, LIMIT_TOTAL_BYTES);
}

struct record *shelf_put(struct shelf *shelf, struct record *record, const char *name,
                         struct draft *draft)
{
	size_t old = record_bytes(record);

	if (!record) {
		record = ALLOC(struct record);
		record->screen =
			(struct screen){ .name = alloc_string(name), .handlers = &handlers };
	}
	if (record->shelf != shelf)
		record_move(record, shelf);
	draft_commit(draft, &record->source, &record->screen.content);
	record_changed(record, old, record_bytes(record));
	(old ? scene_update : scene_add)(shelf->hub->scene, &record->screen, clock_now());
	return record;
}
