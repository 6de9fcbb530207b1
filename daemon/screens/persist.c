/*
 * A deadline is saved on two clocks. Time since boot holds when the calendar is set, as it is at
 * every start of a Raspberry Pi; the calendar serves after another boot.
 */
#include "daemon/screens/persist.h"

#include <stdlib.h>
#include <string.h>

#include "common/alloc.h"
#include "common/clock.h"
#include "daemon/screens/light.h"
#include "daemon/screens/notification.h"
#include "daemon/screens/screen_cache.h"

/* The three clocks at one moment. */
struct clocks {
	int64_t now, boot, calendar;
};

static struct clocks clocks_read(void)
{
	return (struct clocks){ clock_now(), clock_read(CLOCK_BOOTTIME),
		                clock_read(CLOCK_REALTIME) };
}

static struct state_entry screen_entry(struct stored_screen *stored, const struct clocks *clocks)
{
	struct state_entry entry = { .list = stored->notification ? STATE_NOTIFICATIONS
		                                                  : STATE_SCREENS,
		                     .text = json_incref(stored_screen_pack(stored)) };

	if (stored->screen.expires == NEVER)
		return entry;

	int64_t left = MAX(stored->screen.expires - clocks->now, 0);

	entry.boot_ms = (clocks->boot + left) / MILLISECOND;
	entry.by_calendar = stored->calendar_deadline;
	entry.unix_ms = (entry.by_calendar ? stored->calendar_deadline : clocks->calendar + left) /
	                MILLISECOND;
	return entry;
}

/* Takes over an object, and returns it as an entry's text. */
static json_t *entry_text(json_t *object)
{
	char *dumped = alloc_check(json_dumps(object, JSON_COMPACT));
	json_t *text = json_stringn_nocheck(dumped, strlen(dumped) - 1);

	free(dumped);
	json_decref(object);
	return text;
}

static struct state_entry light_entry(const struct store *store)
{
	struct light_override override = scene_light_override(store_scene(store));
	json_t *members = light_describe_override(&override, "state");

	json_object_set_new(members, "owner", json_string(store_light_owner(store)));
	return (struct state_entry){ .list = STATE_LIGHT, .text = entry_text(members) };
}

static struct state_entry removals_entry(struct screen_set *set)
{
	if (!set->removed_entry)
		set->removed_entry = entry_text(json_pack("{ss so}", "owner", set->owner, "names",
		                                          screen_set_removed(set)));
	return (struct state_entry){ .list = STATE_REMOVED,
		                     .text = json_incref(set->removed_entry) };
}

void persist_snapshot(struct store *store, const char *path, struct state_snapshot *snapshot)
{
	const struct scene *scene = store_scene(store);
	struct clocks clocks = clocks_read();
	struct screen_set *set;
	size_t room = 1; /* for the light */

	for (set = store_next_set(store, NULL); set; set = store_next_set(store, set))
		room += (size_t)set->screens.count + (size_t)set->notifications.count + 1;
	*snapshot =
		(struct state_snapshot){ .boot = state_file_boot_id(),
		                         .entries = alloc_zeroed(room, sizeof *snapshot->entries) };
	snprintf(snapshot->path, sizeof snapshot->path, "%s", path);
	for (struct screen *screen = scene_next(scene, NULL); screen;
	     screen = scene_next(scene, screen)) {
		struct stored_screen *stored = stored_screen_of(screen);

		if (stored && stored->set->kept)
			snapshot->entries[snapshot->count++] = screen_entry(stored, &clocks);
	}
	for (set = store_next_set(store, NULL); set; set = store_next_set(store, set))
		if (json_object_size(set->removed))
			snapshot->entries[snapshot->count++] = removals_entry(set);
	if (*store_light_owner(store))
		snapshot->entries[snapshot->count++] = light_entry(store);
}

void persist_release(struct state_snapshot *snapshot)
{
	for (size_t i = 0; i < snapshot->count; i++)
		json_decref(snapshot->entries[i].text);
	free(snapshot->entries);
}

struct restorer {
	struct store *store;
	struct clocks clocks;

	bool damaged; /* some entry could not be restored; the others are */
	struct fault fault;
};

static bool read_deadline(const struct node *expires, const char *key, int64_t *deadline)
{
	double milliseconds = 0;

	if (!node_has(expires, key) || !node_number(expires, key, 0, 9e12, &milliseconds))
		return false;
	*deadline = (int64_t)milliseconds * MILLISECOND;
	return true;
}

/* Gives a screen what is left of its ttl: never more than the whole, however the clocks have moved.
 */
static bool restore_deadline(struct restorer *restorer, struct stored_screen *stored,
                             const struct node *entry, int64_t ttl)
{
	struct node expires = node_member(entry, "expires");
	const char *boot = json_string_value(node_member(&expires, "boot").value);
	bool same_boot = boot && *boot && !strcmp(boot, state_file_boot_id());
	bool by_calendar = !same_boot || json_is_true(node_member(&expires, "by_calendar").value);
	int64_t left = ttl, deadline = 0;

	if (!ttl)
		return true;
	if (same_boot) {
		if (!read_deadline(&expires, "boot_ms", &deadline))
			return false;
		left = MIN(left, deadline - restorer->clocks.boot);
	}
	/* The calendar may not have been set yet, so this deadline is kept for when it is. */
	if (by_calendar) {
		if (!read_deadline(&expires, "unix_ms", &stored->calendar_deadline))
			return false;
		left = MIN(left, stored->calendar_deadline - restorer->clocks.calendar);
	}

	if (left <= 0 && !stored->screen.content.show_whole)
		stored_screen_free(stored);
	else
		scene_expire_at(store_scene(restorer->store), &stored->screen,
		                restorer->clocks.now + MAX(left, 0));
	return true;
}

static struct screen_set *read_owner(struct store *store, const struct node *entry)
{
	const char *owner = "";

	if (!node_has(entry, "owner") || !node_name(entry, "owner", &owner))
		return NULL;
	if (strlen(owner) < SENDER_SIZE)
		return store_kept_set(store, owner);
	node_fail_member(entry, "owner", ERROR_BAD_VALUE, "too long");
	return NULL;
}

static struct stored_screen *screen_restore(struct screen_set *set, const char *name,
                                            const struct node *members, int64_t *ttl)
{
	struct stored_screen *stored = NULL;
	struct draft draft;

	if (!node_is_object(members, draft_members, NULL))
		return NULL;
	if (draft_read_stored(&draft, members, scene_settings(store_scene(set->store)))) {
		*ttl = draft.content.ttl;
		stored = screen_set_put(set, screen_set_find(set, name), name, &draft);
	}
	draft_release(&draft);
	return stored;
}

static bool restore_removals(struct screen_set *set, const struct node *entry)
{
	struct node names = node_member(entry, "names");

	if (!node_is_array(&names))
		return false;
	for (size_t i = 0; i < json_array_size(names.value); i++) {
		struct node element = node_element(&names, i);
		const char *name = "";

		if (!node_as_name(&element, &name))
			return false;
		screen_set_note_removed(set, name);
	}
	return true;
}

static bool restore_light(const struct screen_set *set, const struct node *entry)
{
	struct light_override override = { .state = LIGHT_AUTO };

	if (!light_read_override(entry, &override))
		return false;
	store_override_light(set->store, set->owner, override);
	return true;
}

static bool restore_entry(struct restorer *restorer, enum state_list list, const struct node *entry)
{
	struct screen_set *set = read_owner(restorer->store, entry);
	struct node screen = node_member(entry, "screen");
	struct node notification = node_member(entry, "notification");
	struct stored_screen *stored;
	const char *name = "";
	int64_t ttl = 0;

	if (!set)
		return false;
	if (list == STATE_REMOVED)
		return restore_removals(set, entry);
	if (list == STATE_LIGHT)
		return restore_light(set, entry);
	if (!node_has(entry, "name") || !node_name(entry, "name", &name))
		return false;
	if (list == STATE_SCREENS)
		stored = screen_restore(set, name, &screen, &ttl);
	else
		stored = notification_restore(set, name, &notification, &ttl);
	if (!stored)
		return false;
	if (restore_deadline(restorer, stored, entry, ttl))
		return true;
	stored_screen_free(stored);
	return false;
}

static void on_entry(void *context, enum state_list list, size_t index, json_t *value)
{
	struct restorer *restorer = context;
	struct node root = { .fault = &restorer->fault };
	struct node entries = node_member(&root, state_list_names[list]);
	struct node entry = node_element(&entries, index);

	entry.value = value;
	if (!restore_entry(restorer, list, &entry))
		restorer->damaged = true;
}

bool persist_restore_text(struct store *store, const char *text, size_t size, struct reason *why)
{
	struct restorer restorer = { .store = store, .clocks = clocks_read() };

	if (!state_file_parse(text, size, on_entry, &restorer, why))
		return false;
	if (restorer.damaged)
		return reason_set(why, "%s: %s", restorer.fault.path, restorer.fault.message);
	return true;
}

static bool any_calendar_deadline(const struct scene *scene)
{
	for (struct screen *screen = scene_next(scene, NULL); screen;
	     screen = scene_next(scene, screen))
		if (stored_screen_of(screen) && stored_screen_of(screen)->calendar_deadline)
			return true;
	return false;
}

bool persist_restore(struct store *store, const char *path)
{
	struct state_text text;
	struct reason why;

	if (!state_file_map(path, &text))
		return false;

	bool whole = persist_restore_text(store, text.bytes, text.size, &why);

	state_file_unmap(&text);
	if (!whole)
		state_file_set_aside(path, why.text);
	return !whole || any_calendar_deadline(store_scene(store));
}

void persist_follow_calendar(struct store *store)
{
	struct scene *scene = store_scene(store);
	struct clocks clocks = clocks_read();
	bool any_deadline = false;

	for (struct screen *screen = scene_next(scene, NULL); screen;
	     screen = scene_next(scene, screen)) {
		const struct stored_screen *stored = stored_screen_of(screen);

		if (!stored || !stored->set->kept || screen->expires == NEVER)
			continue;
		any_deadline = true;
		if (stored->calendar_deadline) {
			int64_t left = MAX(stored->calendar_deadline - clocks.calendar, 0);

			scene_expire_at(scene, screen,
			                clocks.now + MIN(left, screen->expires - clocks.now));
		}
	}
	if (any_deadline)
		store_touch(store);
}
