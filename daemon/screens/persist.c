#include "daemon/screens/persist.h"

#include <stdlib.h>
#include <string.h>

#include "common/alloc.h"
#include "common/clock.h"
#include "daemon/log.h"
#include "daemon/screens/state_file.h"
#include "daemon/screens/store.h"

/*
 * A deadline is saved on two clocks. Time since boot holds when the calendar is set, as it is at
 * every start of a Raspberry Pi; the calendar serves after another boot.
 */
static json_t *read_boot_id(void)
{
	FILE *file = fopen("/proc/sys/kernel/random/boot_id", "re");
	char id[40];
	bool ok = file && fscanf(file, "%36[0-9a-f-]", id) == 1;

	if (file)
		fclose(file);
	return ok ? json_string(id) : NULL;
}

static char *stored_screen_describe(const struct stored_screen *stored)
{
	json_t *entry = json_pack("{ss ss sO}", "owner", stored->set->owner, "name",
	                          stored->screen.name, "screen", stored->source.json);

	if (stored->screen.expires != NEVER) {
		int64_t left = stored->screen.expires - clock_now();

		json_object_set_new(
			entry, "expires",
			json_pack("{so* sI sI}", "boot", read_boot_id(), "boot_ms",
		                  (json_int_t)((clock_read(CLOCK_BOOTTIME) + left) / MILLISECOND),
		                  "unix_ms",
		                  (json_int_t)((clock_read(CLOCK_REALTIME) + left) / MILLISECOND)));
	}
	char *text = json_dumps(entry, JSON_COMPACT);
	json_decref(entry);
	return text;
}

void persist_save(struct hub *hub)
{
	const char *separator = "";
	struct reason why;

	if (!*hub->config->state)
		return;
	struct evbuffer *members = alloc_check(evbuffer_new());
	evbuffer_add_printf(members, "\"screens\":[");
	for (struct screen *screen = NULL; (screen = scene_next(hub->scene, screen));) {
		struct stored_screen *stored = stored_screen_of(screen);

		if (!stored || !stored->set->kept)
			continue;
		if (!stored->saved)
			stored->saved = alloc_check(stored_screen_describe(stored));
		evbuffer_add(members, separator, strlen(separator));
		evbuffer_add(members, stored->saved, strlen(stored->saved));
		separator = ",\n";
	}
	evbuffer_add_printf(members, "]");

	bool failed = !state_file_save(hub->config->state, members, &why);
	if (failed && !hub->save_failed)
		log_error("%s; kept screens will not survive a restart", why.text);
	hub->save_failed = failed;
	evbuffer_free(members);
}

/* Never more than the ttl, however the clocks have moved. */
static bool read_time_left(const struct node *expires, int64_t ttl, int64_t *left)
{
	json_t *boot = read_boot_id();
	bool same_boot = json_equal(boot, json_object_get(expires->value, "boot"));
	const char *key = same_boot ? "boot_ms" : "unix_ms";
	double deadline = 0;

	json_decref(boot);
	if (!node_has(expires, key) || !node_number(expires, key, 0, 9e12, &deadline))
		return false;
	*left = MIN((int64_t)deadline * MILLISECOND -
	                    clock_read(same_boot ? CLOCK_BOOTTIME : CLOCK_REALTIME),
	            ttl);
	return true;
}

static bool entry_restore(struct hub *hub, const struct node *entry)
{
	struct node source = node_member(entry, "screen"), expires = node_member(entry, "expires");
	struct scene_settings largest = *scene_settings(hub->scene);
	const char *owner = "", *name = "";
	int64_t left = NEVER;
	struct draft draft;

	if (!node_has(entry, "owner") || !node_name(entry, "owner", &owner) ||
	    !node_has(entry, "name") || !node_name(entry, "name", &name) ||
	    !node_is_object(&source, draft_members, NULL))
		return false;
	if (strlen(owner) >= SENDER_SIZE)
		return node_fail_member(entry, "owner", ERROR_BAD_VALUE, "too long");
	/* A screen for a larger display is cut off when drawn, not lost. */
	largest.cols = MAX_COLS;
	largest.rows = MAX_ROWS;

	bool ok = draft_read(&draft, &source, NULL, &largest) &&
	          (!draft.content.ttl || read_time_left(&expires, draft.content.ttl, &left));
	if (ok && left > 0) {
		struct screen_set *set = store_kept_set(hub->store, owner);
		struct stored_screen *stored =
			screen_set_put(set, screen_set_find(set, name), name, &draft);

		if (left != NEVER)
			scene_expire_at(hub->scene, &stored->screen, clock_now() + left);
	}
	draft_release(&draft);
	return ok;
}

void persist_restore(struct hub *hub)
{
	struct fault fault;
	struct node state = { .value = state_file_load(hub->config->state), .fault = &fault };
	struct node screens = node_member(&state, "screens");
	bool whole = !state.value || node_is_array(&screens);

	for (size_t i = 0; i < json_array_size(screens.value); i++) {
		struct node entry = node_element(&screens, i);

		whole &= entry_restore(hub, &entry);
	}
	if (!whole) {
		struct reason cause;

		reason_set(&cause, "%s: %s", fault.path, fault.message);
		state_file_set_aside(hub->config->state, cause.text);
	}
	json_decref(state.value);
}
