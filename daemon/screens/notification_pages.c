/* Showing a notification: a page at a time, and then holding it or letting it go. */
#include <string.h>

#include "common/clock.h"
#include "daemon/screens/glyphs.h"
#include "daemon/screens/notification_internal.h"
#include "daemon/screens/screen_cache.h"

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

struct scene *notification_scene(const struct notification *notification)
{
	return store_scene(notification->stored.set->store);
}

static void drop_page(struct notification *notification)
{
	widget_free(notification->stored.screen.content.root);
	notification->stored.screen.content.root = NULL;
}

void notification_restart_page(struct notification *notification)
{
	drop_page(notification);
	notification->pager.timed = false;
	scene_expire_after_showing(notification_scene(notification), &notification->stored.screen,
	                           NEVER, clock_now());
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
	struct scene *scene = notification_scene(notification);

	if (pager_follow_settings(pager, scene_settings(scene)))
		notification_restart_page(notification);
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

void notification_set_member(struct notification *notification, const char *key, json_t *value)
{
	json_auto_t *members = stored_screen_members(&notification->stored);

	json_object_set_new(members, key, value);
	stored_screen_repack(&notification->stored, members);
}

void notification_leave_queue(struct notification *notification)
{
	struct screen_set *set = notification->stored.set;

	if (!notification->options.read)
		set->unread--;
	if (set->last_notification == notification)
		set->last_notification = NULL;
}

void notification_take_place(struct notification *notification)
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
	notification_leave_queue(notification);
	notification->options.read = true;
	notification_set_member(notification, "read", json_true());
	notification_take_place(notification);
	scene_reclassify(notification_scene(notification), &notification->stored.screen,
	                 clock_now());
}

/* Moves on from a page that has had its time. False once the notification is over. */
static bool turn_page(struct notification *notification)
{
	notification_restart_page(notification);
	if (pager_turn(&notification->pager))
		return true;
	if (notification->options.read) {
		scene_end_turn(notification_scene(notification), &notification->stored.screen);
		return true;
	}
	notification->passes++;
	if (notification->passes < notification->options.repeat)
		return true;
	if (notification->options.hold)
		start_holding(notification);
	return notification->options.hold;
}

static bool on_notify(struct stored_screen *stored, enum screen_event event)
{
	struct notification *notification = (struct notification *)stored;

	if (event == SCREEN_HIDDEN)
		drop_page(notification);
	if (event == SCREEN_DISMISSED)
		incident_note_dismissal(stored);
	if (event == SCREEN_EXPIRED && clock_now() < stored->screen.expires)
		return !turn_page(notification);
	return true;
}

static void on_release(struct stored_screen *stored)
{
	notification_leave_queue((struct notification *)stored);
}

const struct notification_handlers notification_handlers = { on_prepare, on_notify, on_release };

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
		notification_restart_page(notification);
}
