#include "daemon/screens/store.h"

#include <stdlib.h>
#include <string.h>

#include "common/alloc.h"
#include "common/clock.h"
#include "daemon/screens/screen_cache.h"
#include "daemon/screens/value.h"
#include "protocol/limits.h"

/* What even an empty screen counts as, which covers a name of usual length. */
enum { SCREEN_BYTES = 512, USUAL_NAME = 16 };

/* Unpacked screens take up to eight times their weight, and so a quarter as much as all packed. */
enum { CACHE_SHARE = 32 };

enum { REMOVALS_REMEMBERED = 256 };

#define REVOKED_TURN (4 * SECOND)

struct store {
	struct scene *scene;
	struct budget *budget;
	struct store_hooks hooks;
	LIST_HEAD(, screen_set) sets;
	struct screen_cache cache;
	char light_owner[SENDER_SIZE];
	uint64_t version;
	size_t superseded; /* bytes of packed screens that only a running save still holds */
};

struct store *store_new(struct scene *scene, struct budget *budget, struct store_hooks hooks)
{
	struct store *store = ALLOC(struct store);

	*store = (struct store){ .scene = scene, .budget = budget, .hooks = hooks };
	screen_cache_init(&store->cache, scene);
	return store;
}

void store_free(struct store *store)
{
	for (struct screen_set *set = LIST_FIRST(&store->sets), *next; set; set = next) {
		next = LIST_NEXT(set, link);
		set->kept = false; /* freeing its screens is no change to save */
		screen_set_clear(set);
		json_decref(set->removed);
		json_decref(set->removed_entry);
		free(set);
	}
	free(store);
}

struct scene *store_scene(const struct store *store)
{
	return store->scene;
}

void store_override_light(struct store *store, const char *sender, struct light_override override)
{
	bool overrides = override.state != LIGHT_AUTO || override.style.has_level ||
	                 override.style.has_color;

	if (!overrides && !*store->light_owner)
		return;
	snprintf(store->light_owner, sizeof store->light_owner, "%s", overrides ? sender : "");
	scene_override_light(store->scene, override);
	store_touch(store);
}

const char *store_light_owner(const struct store *store)
{
	return store->light_owner;
}

uint64_t store_version(const struct store *store)
{
	return store->version;
}

void store_touch(struct store *store)
{
	store->version++;
	store->hooks.changed(store->hooks.context);
}

void store_saved(struct store *store)
{
	store->superseded = 0;
}

void store_turn_page(struct store *store)
{
	store->hooks.page_turned(store->hooks.context);
}

struct screen_set *store_next_set(const struct store *store, const struct screen_set *set)
{
	return set ? LIST_NEXT(set, link) : LIST_FIRST(&store->sets);
}

struct screen_set *store_kept_set(struct store *store, const char *sender)
{
	struct screen_set *set;

	LIST_FOREACH(set, &store->sets, link)
		if (!strcmp(set->owner, sender))
			return set;
	set = ALLOC(struct screen_set);
	*set = (struct screen_set){
		.store = store, .kept = true, .ceiling = PRIORITY_INPUT, .removed = json_object()
	};
	snprintf(set->owner, sizeof set->owner, "%s", sender);
	LIST_INSERT_HEAD(&store->sets, set, link);
	return set;
}

struct stored_screen *store_find(const struct store *store, const char *owner, const char *name)
{
	for (struct screen *screen = scene_next(store->scene, NULL); screen;
	     screen = scene_next(store->scene, screen)) {
		struct stored_screen *stored = stored_screen_of(screen);

		if (!stored || strcmp(screen->name, name) != 0)
			continue;
		if (owner ? !strcmp(screen->owner, owner) : stored->set->kept)
			return stored;
	}
	return NULL;
}

struct stored_screen *screen_set_find(const struct screen_set *set, const char *name)
{
	return (struct stored_screen *)screen_index_find(&set->screens, name);
}

static void removals_changed(struct screen_set *set)
{
	json_decref(set->removed_entry);
	set->removed_entry = NULL;
}

void screen_set_note_removed(struct screen_set *set, const char *name)
{
	json_object_set_new_nocheck(set->removed, name, json_true());
	if (json_object_size(set->removed) > REMOVALS_REMEMBERED)
		json_object_del(set->removed, json_object_iter_key(json_object_iter(set->removed)));
	removals_changed(set);
}

void screen_set_forget_removed(struct screen_set *set, const char *prefix)
{
	size_t size = strlen(prefix);
	const char *name;
	json_t *value;
	void *next;

	json_object_foreach_safe(set->removed, next, name, value) {
		if (strncmp(name, prefix, size) != 0)
			continue;
		json_object_del(set->removed, name);
		removals_changed(set);
		store_touch(set->store);
	}
}

json_t *screen_set_removed(const struct screen_set *set)
{
	json_t *names = json_array(), *value;
	const char *name;

	json_object_foreach(set->removed, name, value)
		json_array_append_new(names, json_string_nocheck(name));
	return names;
}

/* A long name is held twice, and in JSON it may be twice as long. */
static size_t screen_bytes(const char *name, size_t weight)
{
	return SCREEN_BYTES + 3 * (MAX(strlen(name), USUAL_NAME) - USUAL_NAME) + weight;
}

bool screen_set_has_room(const struct screen_set *set, const struct stored_screen *old,
                         const char *name, size_t weight, const struct node *request)
{
	const struct store *store = set->store;

	if (!old && set->screens.count + set->notifications.count >= LIMIT_SCREENS)
		return node_fail_member(request, "name", ERROR_LIMIT,
		                        "a sender has at most %d screens", LIMIT_SCREENS);
	if (!budget_has_room(store->budget, set->bytes, old ? old->bytes : 0,
	                     screen_bytes(name, weight)))
		return node_fail(request, ERROR_LIMIT,
		                 "screens take at most %d bytes for one sender, and %zu for all",
		                 LIMIT_SENDER_BYTES, store->budget->limit);
	if (set->kept && store->superseded > store->budget->limit / 8)
		return node_fail(request, ERROR_LIMIT,
		                 "kept screens are changing faster than they can be saved");
	return true;
}

/* Takes note that a screen has changed, and now counts as `bytes`. */
static void stored_screen_changed(struct stored_screen *stored, size_t bytes)
{
	struct screen_set *set = stored->set;

	if (stored->packed && stored->packed->refcount > 1)
		set->store->superseded += stored->bytes;
	json_decref(stored->packed);
	stored->packed = NULL;
	budget_charge(set->store->budget, &set->bytes, stored->bytes, bytes);
	stored->bytes = bytes;
	if (set->kept)
		store_touch(set->store);
}

void stored_screen_repack(struct stored_screen *stored, json_t *members)
{
	stored_screen_changed(stored, screen_bytes(stored->screen.name, json_weight(members)));
	stored_screen_pack_members(stored, members);
}

static struct screen_index *index_of(const struct stored_screen *stored)
{
	return stored->notification ? &stored->set->notifications : &stored->set->screens;
}

static void stored_screen_leave_set(struct stored_screen *stored)
{
	screen_index_remove(index_of(stored), &stored->screen);
	stored_screen_changed(stored, 0);
}

static void stored_screen_join_set(struct stored_screen *stored, struct screen_set *set)
{
	stored->set = set;
	stored->screen.owner = set->owner;
	screen_index_add(index_of(stored), &stored->screen);
	if (!stored->notification && !json_object_del(set->removed, stored->screen.name))
		removals_changed(set);
}

void stored_screen_free(struct stored_screen *stored)
{
	struct store *store = stored->set->store;

	scene_remove(store->scene, &stored->screen);
	if (stored->notification)
		stored->notification->release(stored);
	stored_screen_leave_set(stored);
	screen_cache_drop(&store->cache, stored);
	free(stored->screen.name);
	free(stored);
}

static bool stored_screen_emit(const struct stored_screen *stored, enum store_event event,
                               const char *key)
{
	const struct store_hooks *hooks = &stored->set->store->hooks;

	return hooks->emit(hooks->context, stored, event, key);
}

void stored_screen_remove(struct stored_screen *stored)
{
	stored_screen_emit(stored, STORE_REMOVED, NULL);
	if (stored->set->kept && !stored->notification)
		screen_set_note_removed(stored->set, stored->screen.name);
	stored_screen_free(stored);
}

struct stored_screen *screen_set_any(const struct screen_set *set)
{
	return (struct stored_screen *)screen_index_any(set->screens.count ? &set->screens
	                                                                   : &set->notifications);
}

void screen_set_clear(struct screen_set *set)
{
	while (screen_set_any(set))
		stored_screen_free(screen_set_any(set));
}

void stored_screen_unpack(struct stored_screen *stored)
{
	struct store *store = stored->set->store;

	store->cache.limit = store->budget->limit / CACHE_SHARE;
	screen_cache_unpack(&store->cache, stored);
}

static void on_notify(struct screen *screen, enum screen_event event)
{
	struct stored_screen *stored = (struct stored_screen *)screen;

	if (stored->notification && !stored->notification->notify(stored, event))
		return;
	switch (event) {
	case SCREEN_VISIBLE:
		stored_screen_emit(stored, STORE_VISIBLE, NULL);
		break;
	case SCREEN_HIDDEN:
		stored_screen_emit(stored, STORE_HIDDEN, NULL);
		break;
	case SCREEN_EXPIRED:
		stored_screen_emit(stored, STORE_EXPIRED, NULL);
		stored_screen_free(stored);
		break;
	case SCREEN_DISMISSED:
		stored_screen_emit(stored, STORE_EXPIRED, NULL);
		stored_screen_remove(stored);
		break;
	}
}

/* A notification's keys are the daemon's, so that Escape always dismisses it. */
static bool on_press(struct screen *screen, const char *key)
{
	const struct stored_screen *stored = (struct stored_screen *)screen;

	return !stored->notification && stored_screen_emit(stored, STORE_KEY, key);
}

static void on_prepare(struct screen *screen)
{
	struct stored_screen *stored = (struct stored_screen *)screen;

	if (stored->notification)
		stored->notification->prepare(stored);
	else
		stored_screen_unpack(stored);
}

static const struct screen_handlers handlers = { .notify = on_notify,
	                                         .press = on_press,
	                                         .prepare = on_prepare };

struct stored_screen *stored_screen_of(struct screen *screen)
{
	if (!screen || screen->handlers != &handlers)
		return NULL;
	return (struct stored_screen *)screen;
}

void screen_set_adopt(struct screen_set *set, struct stored_screen *stored, const char *name)
{
	stored->screen.name = alloc_string(name);
	stored->screen.handlers = &handlers;
	stored_screen_join_set(stored, set);
}

/* Sets the priority at which it is shown. A revoked sender's screen cannot hold the display. */
static void stored_screen_rank(struct stored_screen *stored, enum priority priority)
{
	struct content *content = &stored->screen.content;

	content->priority = priority;
	content->duration = stored->duration;
	if (stored->set->revoked) {
		content->priority = MIN(priority, PRIORITY_BACKGROUND);
		content->duration = REVOKED_TURN;
	}
}

void store_apply_ceilings(struct store *store)
{
	/* A copy of the list, since a screen that changes class moves in it. */
	struct screen **screens = alloc_zeroed(scene_count(store->scene), sizeof(struct screen *));
	size_t count = 0;
	int64_t now = clock_now();

	for (struct screen *screen = scene_next(store->scene, NULL); screen;
	     screen = scene_next(store->scene, screen))
		screens[count++] = screen;
	for (size_t i = 0; i < count; i++) {
		struct stored_screen *stored = stored_screen_of(screens[i]);

		if (!stored)
			continue;
		stored_screen_rank(stored, MIN(stored->priority, stored->set->ceiling));
		scene_reclassify(store->scene, screens[i], now);
	}
	free(screens);
}

struct stored_screen *screen_set_put(struct screen_set *set, struct stored_screen *stored,
                                     const char *name, struct draft *draft)
{
	struct store *store = set->store;
	bool is_new = !stored;
	enum priority priority = draft_priority(draft, stored ? &stored->screen.content : NULL);

	if (is_new) {
		stored = ALLOC(struct stored_screen);
		screen_set_adopt(set, stored, name);
	} else if (stored->set != set) {
		stored_screen_leave_set(stored);
		stored_screen_join_set(stored, set);
	}
	stored->priority = draft->content.priority;
	stored->duration = draft->content.duration;
	stored->calendar_deadline = 0;
	stored_screen_changed(stored, screen_bytes(name, draft->weight));
	store->cache.limit = store->budget->limit / CACHE_SHARE;
	screen_cache_commit(&store->cache, stored, draft);
	stored_screen_rank(stored, priority);
	if (is_new)
		scene_add(store->scene, &stored->screen, clock_now());
	else
		scene_update(store->scene, &stored->screen, clock_now());
	return stored;
}
