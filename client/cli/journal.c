#include "client/cli/journal.h"

#include <string.h>

#include "client/cli/message.h"
#include "common/duration.h"
#include "common/macros.h"
#include "common/names.h"

void journal_init(struct journal *journal)
{
	*journal = (struct journal){ json_object(), json_object() };
}

void journal_clear(struct journal *journal)
{
	json_decref(journal->settings);
	json_decref(journal->screens);
}

static json_t *screen_of(const json_t *entry)
{
	return json_object_get(entry, "request");
}

static bool is_kept(const json_t *screen)
{
	return message_flag(screen, "keep");
}

static int64_t time_left(const json_t *entry, int64_t now)
{
	const json_t *expires = json_object_get(entry, "expires");

	return expires ? json_integer_value(expires) - now : NEVER;
}

static void forget_expired(struct journal *journal, int64_t now)
{
	const char *name;
	json_t *entry;
	void *next;

	json_object_foreach_safe(journal->screens, next, name, entry) {
		if (time_left(entry, now) < MILLISECOND)
			json_object_del(journal->screens, name);
	}
}

/* A null takes a member away. */
static void change_member(json_t *object, const char *member, json_t *value)
{
	if (json_is_null(value))
		json_object_del(object, member);
	else
		json_object_set(object, member, value);
}

static void change_members(json_t *object, json_t *changes)
{
	const char *member;
	json_t *value;

	json_object_foreach(changes, member, value)
		change_member(object, member, value);
}

static void patch_widgets(const json_t *widgets, const json_t *changes)
{
	for (size_t i = 0; i < json_array_size(widgets); i++) {
		json_t *widget = json_array_get(widgets, i);

		change_members(widget, json_object_get(changes, message_text(widget, "id")));
		patch_widgets(json_object_get(widget, "widgets"), changes);
	}
}

/* Applies a `set` request to `screen`, as the daemon does. */
static void patch(json_t *screen, json_t *set)
{
	const char *member;
	json_t *value;

	if (json_object_get(set, "glyphs") && !json_is_object(json_object_get(screen, "glyphs")))
		json_object_set_new(screen, "glyphs", json_object());
	json_object_foreach(set, member, value) {
		if (!strcmp(member, "widgets") && json_is_object(value))
			patch_widgets(json_object_get(screen, "widgets"), value);
		else if (!strcmp(member, "glyphs") && json_is_object(value))
			change_members(json_object_get(screen, member), value);
		else if (strcmp(member, "cmd") != 0)
			change_member(screen, member, value);
	}
}

/* 0 for none. It may be a number of seconds, or a text such as "30s". */
static int64_t ttl_of(const json_t *screen)
{
	int64_t ttl = (int64_t)(json_number_value(json_object_get(screen, "ttl")) * SECOND);

	duration_parse(message_text(screen, "ttl"), &ttl);
	return ttl;
}

/* Takes over `screen`. */
static void store(struct journal *journal, json_t *screen, int64_t now)
{
	int64_t ttl = ttl_of(screen);
	json_t *entry = json_pack("{so}", "request", screen);

	if (ttl > 0)
		json_object_set_new(entry, "expires", json_integer(now + ttl));
	json_object_set_new(journal->screens, message_text(screen, "name"), entry);
}

/* The entry that a `set` or a `remove` is about, unless it is another's screen. */
static json_t *entry_for(const struct journal *journal, const json_t *request)
{
	if (json_object_get(request, "owner"))
		return NULL;
	return json_object_get(journal->screens, message_text(request, "name"));
}

void journal_note(struct journal *journal, json_t *request, int64_t now)
{
	static const char *const lasting[] = { "auth", "subscribe", "backlight", "menu", NULL };
	const char *command = message_text(request, "cmd");
	json_t *screen = screen_of(entry_for(journal, request));

	if (names_find(lasting, command) >= 0) {
		json_object_del(request, "open"); /* a menu comes back, but does not open again */
		json_object_set(journal->settings, command, request);
	} else if (!strcmp(command, "screen")) {
		if (!screen)
			forget_expired(journal, now);
		store(journal, json_incref(request), now);
	} else if (!strcmp(command, "set") && screen) {
		patch(screen, request);
		store(journal, json_incref(screen), now);
	} else if (!strcmp(command, "remove") && screen) {
		json_object_del(journal->screens, message_text(request, "name"));
	}
}

void journal_amend(const struct journal *journal, json_t *request)
{
	const json_t *entry = entry_for(journal, request);

	if (json_object_get(entry, "shortened") && !strcmp(message_text(request, "cmd"), "set") &&
	    !json_object_get(request, "ttl"))
		json_object_set(request, "ttl", json_object_get(screen_of(entry), "ttl"));
}

bool journal_is_kept(const struct journal *journal, const char *name)
{
	return is_kept(screen_of(json_object_get(journal->screens, name)));
}

void journal_forget(struct journal *journal, const char *name, bool kept)
{
	if (name && journal_is_kept(journal, name) == kept)
		json_object_del(journal->screens, name);
}

json_t *journal_screen(struct journal *journal, const char *name, int64_t now)
{
	json_t *entry = json_object_get(journal->screens, name);

	if (!entry || time_left(entry, now) < MILLISECOND)
		return NULL;

	json_t *screen = json_copy(screen_of(entry));

	if (time_left(entry, now) != NEVER) {
		json_object_set_new(screen, "ttl",
		                    json_real((double)time_left(entry, now) / SECOND));
		json_object_set_new(entry, "shortened", json_true());
	}
	return screen;
}

json_t *journal_missing(struct journal *journal, const json_t *listed, int64_t now)
{
	json_t *missing = json_array(), *entry;
	const char *name;

	forget_expired(journal, now);
	json_object_foreach(journal->screens, name, entry)
		if (!is_kept(screen_of(entry)) || !message_lists_screen(listed, name, true))
			json_array_append_new(missing, journal_screen(journal, name, now));
	return missing;
}

bool journal_has_private(const struct journal *journal)
{
	const char *name;
	json_t *entry;

	json_object_foreach(journal->screens, name, entry)
		if (!is_kept(screen_of(entry)))
			return true;
	return false;
}
