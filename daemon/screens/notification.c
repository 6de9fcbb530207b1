#include "daemon/screens/notification.h"

#include <limits.h>
#include <string.h>

#include "common/alloc.h"
#include "common/clock.h"
#include "daemon/screens/glyphs.h"
#include "daemon/screens/notification_internal.h"
#include "daemon/screens/screen_cache.h"
#include "daemon/screens/value.h"

#define DEFAULT_DURATION (4 * SECOND)

/* Shown for longer than this, a notification is no longer waiting: its reader has begun. */
#define BEGUN_AFTER (500 * MILLISECOND)

enum { MAX_REPEAT = 100 };

const char *const notification_members[] = { "text",   "title", "icon", "level",    "duration",
	                                     "repeat", "hold",  "ttl",  "incident", NULL };

/* What the daemon adds to those in the state file. */
static const char *const progress_members[] = { "count", "read", NULL };

static const char *const level_names[] = { "info", "warning", "critical", NULL };

static bool read_options(const struct node *members, struct options *options)
{
	struct node icon = node_member(members, "icon"), text = node_member(members, "text");
	struct node title = node_member(members, "title");
	struct text icon_text = { 0 };
	const char *incident = NULL;

	*options = (struct options){ .repeat = 1, .count = 1, .duration = DEFAULT_DURATION };
	if (!title.value && !icon.value && !node_has(members, "text"))
		return false;
	if (text.value && !json_is_string(text.value))
		return node_fail_type(&text, "a string");
	if (title.value && !json_is_string(title.value))
		return node_fail_type(&title, "a string");
	if (icon.value && !glyphs_read_name(&icon, NULL, &icon_text))
		return false;
	text_clear(&icon_text);
	if (!node_name(members, "incident", &incident))
		return false;
	options->of_incident = incident != NULL;
	return node_choice(members, "level", level_names, &options->level) &&
	       node_seconds(members, "duration", 0.01, &options->duration) &&
	       node_seconds(members, "ttl", 0.001, &options->ttl) &&
	       node_int(members, "repeat", 1, MAX_REPEAT, &options->repeat) &&
	       node_flag(members, "hold", &options->hold) &&
	       node_int(members, "count", 1, INT_MAX, &options->count) &&
	       node_flag(members, "read", &options->read);
}

static struct notification *notification_new(struct screen_set *set, const char *name)
{
	struct notification *notification = ALLOC(struct notification);
	struct stored_screen *stored = &notification->stored;

	stored->notification = &notification_handlers;
	stored->priority = stored->screen.content.priority = PRIORITY_ALERT;
	stored->screen.content.continuous = true;
	screen_set_adopt(set, stored, name);
	return notification;
}

/* Gives a notification its text, to be read from the start. */
static void notification_fill(struct notification *notification, json_t *members,
                              const struct options *options)
{
	struct screen_set *set = notification->stored.set;

	notification->options = *options;
	notification->pager = (struct pager){ 0 };
	notification->passes = 0;
	notification->stored.calendar_deadline = 0;
	if (!options->read) {
		set->unread++;
		set->last_notification = notification;
	}
	notification_take_place(notification);
	stored_screen_repack(&notification->stored, members);
}

static struct notification *notification_create(struct screen_set *set, const char *name,
                                                json_t *members, const struct options *options)
{
	struct notification *notification = notification_new(set, name);

	notification_fill(notification, members, options);
	scene_add(notification_scene(notification), &notification->stored.screen, clock_now());
	return notification;
}

static bool is_waiting(const struct notification *notification)
{
	return !notification->options.read && !notification->passes && !notification->pager.start &&
	       scene_age(notification_scene(notification), &notification->stored.screen,
	                 clock_now()) < BEGUN_AFTER;
}

static bool is_repeat_of(const struct notification *last, const char *name, const json_t *members)
{
	if (!last || !is_waiting(last) || last->options.count == INT_MAX)
		return false;
	if (name && strcmp(name, last->stored.screen.name) != 0)
		return false;

	json_auto_t *others = stored_screen_members(&last->stored);

	json_object_del(others, "count");
	return json_equal(others, members);
}

/* A replacement keeps the old one's place in the queue, unless that has begun to be read. */
static struct notification *notification_put(struct screen_set *set, struct notification *old,
                                             const char *name, json_t *members,
                                             const struct options *options)
{
	if (old && is_waiting(old) && old->options.level == options->level) {
		notification_leave_queue(old);
		notification_fill(old, members, options);
		notification_restart_page(old);
		return old;
	}
	if (old)
		stored_screen_free(&old->stored);
	return notification_create(set, name, members, options);
}

/* A new report of an incident changes the words, and not how far it has been read. */
static void notification_update(struct notification *old, json_t *members, struct options options)
{
	json_auto_t *others = stored_screen_members(&old->stored);

	options.read = old->options.read;
	if (options.read)
		json_object_set_new(members, "read", json_true());
	if (options.ttl) {
		old->stored.calendar_deadline = 0;
		store_touch(old->stored.set->store);
	}
	if (json_equal(others, members))
		return;
	notification_leave_queue(old);
	notification_fill(old, members, &options);
	notification_restart_page(old);
}

static bool is_report_of(const struct notification *old, const struct options *options)
{
	return old && old->options.of_incident && options->of_incident &&
	       old->options.level == options->level;
}

static void make_up_name(struct screen_set *set, char *name, size_t size)
{
	do
		snprintf(name, size, "notification-%llu", ++set->names_made_up);
	while (notification_find(set, name) || screen_set_find(set, name));
}

static json_t *copy_members(const struct node *request)
{
	json_t *members = json_object();

	for (const char *const *key = notification_members; *key; key++)
		if (node_member(request, *key).value)
			json_object_set(members, *key, node_member(request, *key).value);
	return members;
}

bool notifications_have_room(const struct screen_set *set, int count, const struct node *request)
{
	if (count && set->unread + count > LIMIT_NOTIFICATIONS)
		return node_fail(request, ERROR_LIMIT,
		                 "a sender has at most %d notifications waiting",
		                 LIMIT_NOTIFICATIONS);
	return true;
}

static struct notification *notification_queue(struct screen_set *set, const char *name,
                                               json_t *members, const struct options *options,
                                               const struct node *request)
{
	struct stored_screen *old = name ? notification_find(set, name) : NULL;
	bool is_report = is_report_of((struct notification *)old, options);
	bool joins_queue = !old || (notification_status(old).read && !is_report);
	char made_up[40];

	if (joins_queue && !notifications_have_room(set, 1, request))
		return NULL;
	if (!name) {
		make_up_name(set, made_up, sizeof made_up);
		name = made_up;
	}
	if (!screen_set_has_room(set, old, name, json_weight(members), request))
		return NULL;
	if (!is_report)
		return notification_put(set, (struct notification *)old, name, members, options);
	notification_update((struct notification *)old, members, *options);
	return (struct notification *)old;
}

struct stored_screen *notification_add(struct screen_set *set, const struct node *request)
{
	struct notification *notification = set->last_notification;
	const char *name = NULL;
	struct options options;

	if (!node_name(request, "name", &name) || !read_options(request, &options))
		return NULL;

	json_auto_t *members = copy_members(request);
	char key[LIMIT_NAME + 1];

	if (options.of_incident && !incident_key(key, name, members)) {
		node_fail_member(request, "incident", ERROR_BAD_VALUE,
		                 "an incident needs a name, and the two take less than %d bytes",
		                 LIMIT_NAME);
		return NULL;
	}
	if (!options.of_incident && is_repeat_of(notification, name, members)) {
		notification->options.count++;
		notification->stored.calendar_deadline = 0;
		notification_set_member(notification, "count",
		                        json_integer(notification->options.count));
		notification_restart_page(notification);
	} else {
		notification = notification_queue(set, name, members, &options, request);
	}
	if (!notification)
		return NULL;
	scene_expire_at(notification_scene(notification), &notification->stored.screen,
	                options.ttl ? clock_now() + options.ttl : NEVER);
	return &notification->stored;
}

struct stored_screen *notification_restore(struct screen_set *set, const char *name,
                                           const struct node *members, int64_t *ttl)
{
	struct stored_screen *old = notification_find(set, name);
	struct options options;

	if (!node_is_object(members, notification_members, progress_members) ||
	    !read_options(members, &options))
		return NULL;
	if (old)
		stored_screen_free(old);
	*ttl = options.ttl;
	return &notification_create(set, name, members->value, &options)->stored;
}

struct stored_screen *notification_find(const struct screen_set *set, const char *name)
{
	return (struct stored_screen *)screen_index_find(&set->notifications, name);
}

struct notification_status notification_status(const struct stored_screen *stored)
{
	const struct options *options = &((const struct notification *)stored)->options;

	return (struct notification_status){ level_names[options->level], options->duration,
		                             options->count, options->read };
}
