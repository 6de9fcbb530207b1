#include "daemon/screens/notification.h"

#include <limits.h>
#include <string.h>

#include "common/alloc.h"
#include "common/clock.h"
#include "daemon/scene/pager.h"
#include "daemon/screens/glyphs.h"
#include "daemon/screens/screen_cache.h"
#include "daemon/screens/value.h"
#include "protocol/limits.h"

#define DEFAULT_DURATION (4 * SECOND)

/* Shown for longer than this, a notification is no longer waiting: its reader has begun. */
#define BEGUN_AFTER (500 * MILLISECOND)

enum { MAX_REPEAT = 100 };

const char *const notification_members[] = { "text",   "title", "icon", "level",    "duration",
	                                     "repeat", "hold",  "ttl",  "incident", NULL };

/* What the daemon adds to those in the state file. */
static const char *const progress_members[] = { "count", "read", NULL };

enum level { LEVEL_INFO, LEVEL_WARNING, LEVEL_CRITICAL };

static const char *const level_names[] = { "info", "warning", "critical", NULL };

struct options {
	int level, repeat, count;
	int64_t duration, ttl;
	bool hold, read, of_incident;
};

struct notification {
	struct stored_screen stored; /* first, for its handlers */
	struct options options;
	struct pager pager;
	int passes; /* through all its pages, so far */
};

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

static void append_string(struct text *text, const json_t *string, bool split_kana)
{
	if (string)
		text_append(text, json_string_value(string), json_string_length(string),
		            split_kana);
}

/* The icon, the title and the count make the first line. Without a title, the text follows on. */
static struct text compose(const struct notification *notification,
                           const struct scene_settings *settings)
{
	json_auto_t *members = stored_screen_members(&notification->stored);
	const json_t *title = json_object_get(members, "title");
	struct fault unused;
	struct node icon = { .value = json_object_get(members, "icon"), .fault = &unused };
	struct text text = { 0 };
	char count[24];

	if (icon.value && glyphs_read_name(&icon, NULL, &text))
		text_append_unit(&text, ' ');
	append_string(&text, title, settings->split_kana);
	if (notification->options.count > 1) {
		snprintf(count, sizeof count, "%s(x%d)", json_string_length(title) ? " " : "",
		         notification->options.count);
		text_append(&text, count, strlen(count), false);
		if (!json_string_length(title))
			text_append_unit(&text, ' ');
	}
	if (json_string_length(title) && json_string_length(json_object_get(members, "text"))) {
		if (settings->rows == 1)
			text_append_unit(&text, ':');
		text_append_unit(&text, '\n');
	}
	append_string(&text, json_object_get(members, "text"), settings->split_kana);
	return text;
}

static struct scene *scene_of(const struct notification *notification)
{
	return store_scene(notification->stored.set->store);
}

static void drop_page(struct notification *notification)
{
	widget_free(notification->stored.screen.content.root);
	notification->stored.screen.content.root = NULL;
}

/* Has the page built anew, and given its whole time. */
static void restart_page(struct notification *notification)
{
	drop_page(notification);
	notification->pager.timed = false;
	scene_expire_after_showing(scene_of(notification), &notification->stored.screen, NEVER,
	                           clock_now());
}

static void set_duration(struct stored_screen *stored, int64_t duration)
{
	stored->duration = duration;
	if (!stored->set->revoked)
		stored->screen.content.duration = duration;
}

static void on_prepare(struct stored_screen *stored)
{
	struct notification *notification = (struct notification *)stored;
	struct pager *pager = &notification->pager;
	struct screen *screen = &stored->screen;
	struct scene *scene = scene_of(notification);

	if (pager_follow_settings(pager, scene_settings(scene)))
		restart_page(notification);
	if (screen->content.root)
		return;

	struct text text = compose(notification, scene_settings(scene));
	int64_t scroll_time = pager_build(pager, &text, &screen->content.root);
	int64_t time = MAX(notification->options.duration, scroll_time);

	text_clear(&text);
	/* A held one that fits on a page stands still, and takes turns as any alert does. */
	if (notification->options.read && pager_is_only_page(pager)) {
		set_duration(stored, time);
		scene_pause(scene, screen, false, clock_now());
		return;
	}
	set_duration(stored, DURATION_HOLD);
	if (!pager->timed || pager->scrolls)
		scene_expire_after_showing(scene, screen, time, clock_now());
	pager->timed = true;
	scene_pause(scene, screen, true, clock_now());
	store_turn_page(stored->set->store);
}

static void set_member(struct notification *notification, const char *key, json_t *value)
{
	json_auto_t *members = stored_screen_members(&notification->stored);

	json_object_set_new(members, key, value);
	stored_screen_repack(&notification->stored, members);
}

static void leave_queue(struct notification *notification)
{
	struct screen_set *set = notification->stored.set;

	if (!notification->options.read)
		set->unread--;
	if (set->last_notification == notification)
		set->last_notification = NULL;
}

static void take_place(struct notification *notification)
{
	struct content *content = &notification->stored.screen.content;
	bool read = notification->options.read;
	int level = notification->options.level;

	content->urgency = read ? 0 : level + 1;
	content->light = read ? LIGHT_ON : LIGHT_AUTO; /* it has blinked already */
	content->style.has_color = content->color_is_signal = level != LEVEL_INFO;
	content->style.color = level == LEVEL_CRITICAL ? RED : AMBER;
	content->wakes_at_night = level == LEVEL_CRITICAL && !read;
}

static void start_holding(struct notification *notification)
{
	leave_queue(notification);
	notification->options.read = true;
	set_member(notification, "read", json_true());
	take_place(notification);
	scene_reclassify(scene_of(notification), &notification->stored.screen, clock_now());
}

/* Moves on from a page that has had its time. False once the notification is over. */
static bool turn_page(struct notification *notification)
{
	restart_page(notification);
	if (pager_turn(&notification->pager))
		return true;
	if (notification->options.read) {
		scene_end_turn(scene_of(notification), &notification->stored.screen);
		return true;
	}
	notification->passes++;
	if (notification->passes < notification->options.repeat)
		return true;
	if (notification->options.hold)
		start_holding(notification);
	return notification->options.hold;
}

/* A dismissal is remembered among the set's removals, as NAME@INCIDENT. False if that is too long.
 */
static bool dismissal_name(char key[LIMIT_NAME + 1], const char *name, const json_t *members)
{
	const char *incident = json_string_value(json_object_get(members, "incident"));

	return name && incident &&
	       snprintf(key, LIMIT_NAME + 1, "%s@%s", name, incident) <= LIMIT_NAME;
}

static void note_dismissal(struct stored_screen *stored)
{
	json_auto_t *members = stored_screen_members(stored);
	char key[LIMIT_NAME + 1];

	if (dismissal_name(key, stored->screen.name, members))
		screen_set_note_removed(stored->set, key);
}

static bool on_notify(struct stored_screen *stored, enum screen_event event)
{
	struct notification *notification = (struct notification *)stored;

	if (event == SCREEN_HIDDEN)
		drop_page(notification);
	if (event == SCREEN_DISMISSED)
		note_dismissal(stored);
	if (event == SCREEN_EXPIRED && clock_now() < stored->screen.expires)
		return !turn_page(notification);
	return true;
}

static void on_release(struct stored_screen *stored)
{
	leave_queue((struct notification *)stored);
}

static const struct notification_handlers handlers = { on_prepare, on_notify, on_release };

static struct notification *notification_new(struct screen_set *set, const char *name)
{
	struct notification *notification = ALLOC(struct notification);
	struct stored_screen *stored = &notification->stored;

	stored->notification = &handlers;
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
	take_place(notification);
	stored_screen_repack(&notification->stored, members);
}

static struct notification *notification_create(struct screen_set *set, const char *name,
                                                json_t *members, const struct options *options)
{
	struct notification *notification = notification_new(set, name);

	notification_fill(notification, members, options);
	scene_add(scene_of(notification), &notification->stored.screen, clock_now());
	return notification;
}

static bool is_waiting(const struct notification *notification)
{
	return !notification->options.read && !notification->passes && !notification->pager.start &&
	       scene_age(scene_of(notification), &notification->stored.screen, clock_now()) <
	               BEGUN_AFTER;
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
		leave_queue(old);
		notification_fill(old, members, options);
		restart_page(old);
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
	leave_queue(old);
	notification_fill(old, members, &options);
	restart_page(old);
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

	if (options.of_incident && !dismissal_name(key, name, members)) {
		node_fail_member(request, "incident", ERROR_BAD_VALUE,
		                 "an incident needs a name, and the two take less than %d bytes",
		                 LIMIT_NAME);
		return NULL;
	}
	if (!options.of_incident && is_repeat_of(notification, name, members)) {
		notification->options.count++;
		notification->stored.calendar_deadline = 0;
		set_member(notification, "count", json_integer(notification->options.count));
		restart_page(notification);
	} else {
		notification = notification_queue(set, name, members, &options, request);
	}
	if (!notification)
		return NULL;
	scene_expire_at(scene_of(notification), &notification->stored.screen,
	                options.ttl ? clock_now() + options.ttl : NEVER);
	return &notification->stored;
}

bool notification_was_dismissed(const struct screen_set *set, const json_t *request)
{
	char key[LIMIT_NAME + 1];

	return dismissal_name(key, json_string_value(json_object_get(request, "name")), request) &&
	       json_object_get(set->removed, key);
}

void notification_resolve(struct screen_set *set, const char *name)
{
	struct stored_screen *stored = notification_find(set, name);
	char prefix[LIMIT_NAME + 2];

	if (stored)
		stored_screen_remove(stored);
	snprintf(prefix, sizeof prefix, "%s@", name);
	screen_set_forget_removed(set, prefix);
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

static struct notification *shown_notification(const struct scene *scene)
{
	struct stored_screen *stored = stored_screen_of(scene_shown(scene));

	return stored && stored->notification ? (struct notification *)stored : NULL;
}

void notification_page_on_glass(struct scene *scene)
{
	struct notification *notification = shown_notification(scene);

	if (notification && notification->stored.screen.paused)
		scene_pause(scene, &notification->stored.screen, false, clock_now());
}

/* Nobody knows how long the panel had been gone when that was noticed, so the page starts again. */
void notification_page_lost(struct scene *scene)
{
	struct notification *notification = shown_notification(scene);

	if (notification)
		restart_page(notification);
}
