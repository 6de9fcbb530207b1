/* The commands `screen_set` and `backlight`. */
#include <string.h>

#include "common/clock.h"
#include "common/names.h"
#include "daemon/net/lcdproc/commands.h"
#include "daemon/net/lcdproc/screens.h"

/* False if the word is no mode of the backlight. */
static bool light_request_change(struct light_request *request, const char *word)
{
	static const enum light opposites[] = {
		[LIGHT_AUTO] = LIGHT_AUTO, [LIGHT_ON] = LIGHT_OFF, [LIGHT_OFF] = LIGHT_ON
	};

	if (!strcmp(word, "on"))
		*request = (struct light_request){ .light = LIGHT_ON };
	else if (!strcmp(word, "off"))
		*request = (struct light_request){ .light = LIGHT_OFF };
	else if (!strcmp(word, "toggle"))
		request->light = opposites[request->light];
	else if (!strcmp(word, "blink"))
		request->blink = (struct blink){ .period = 16 * TICK, .length = 2 * TICK };
	else if (!strcmp(word, "flash"))
		request->blink = (struct blink){ .period = 8 * TICK, .length = TICK };
	else
		return false;
	return true;
}

/* The client's other screens take it up when they are next drawn. */
void command_backlight(struct lcdproc_client *client, char **args)
{
	struct screen *shown = scene_shown(client->hub->scene);
	struct light_request old = client->light;

	light_request_change(&client->light, args[0]);
	if (old.light != client->light.light || old.blink.period != client->light.blink.period)
		client->pace.has_changes = true;
	if (shown && shown->owner == client->owner)
		lcdproc_screen_update((struct lcdproc_screen *)shown);
	lcdproc_succeed(client);
}

/* Each setter is true if the client is to hear "success". LCDd says that of many bad values too. */
static bool set_name(struct lcdproc_screen *screen UNUSED, const char *value UNUSED)
{
	return true; /* LCDd shows it only in a menu of its own */
}

/* From a name, or from the older protocol's number. -1 if it is neither. */
static int priority_parse(const char *value)
{
	int number = word_number(value);

	if (number <= 0)
		return names_find(priority_names, value);
	if (number <= 64)
		return PRIORITY_FOREGROUND;
	if (number < 192)
		return PRIORITY_INFO;
	return PRIORITY_BACKGROUND;
}

static bool set_priority(struct lcdproc_screen *screen, const char *value)
{
	int priority = priority_parse(value);

	if (priority < 0) {
		lcdproc_refuse(screen->client, "invalid argument at -priority");
		return false;
	}
	screen->base.content.priority = (enum priority)priority;
	return true;
}

static bool set_if_positive(int *field, const char *value)
{
	if (word_number(value) > 0)
		*field = word_number(value);
	return true;
}

static bool set_duration(struct lcdproc_screen *screen, const char *value)
{
	return set_if_positive(&screen->duration, value);
}

static bool set_width(struct lcdproc_screen *screen, const char *value)
{
	return set_if_positive(&screen->width, value);
}

static bool set_height(struct lcdproc_screen *screen, const char *value)
{
	return set_if_positive(&screen->height, value);
}

static bool set_timeout(struct lcdproc_screen *screen, const char *value)
{
	if (word_number(value) > 0)
		scene_expire_after_showing(screen->client->hub->scene, &screen->base,
		                           word_number(value) * TICK, clock_now());
	return true;
}

static bool set_heartbeat(struct lcdproc_screen *screen, const char *value)
{
	static const char *const requests[] = { "open", "on", "off", NULL };
	int request = names_find(requests, value);

	if (request >= 0)
		screen->heartbeat_request = (enum heartbeat_request)request;
	return true;
}

static bool set_backlight(struct lcdproc_screen *screen, const char *value)
{
	if (!strcmp(value, "open"))
		screen->light = (struct light_request){ 0 };
	else if (!light_request_change(&screen->light, value))
		lcdproc_refuse(screen->client, "unknown backlight mode");
	return true;
}

static bool set_cursor(struct lcdproc_screen *screen, const char *value)
{
	enum { OFF, UNDER, ON, BLOCK };
	static const char *const shapes[] = { "off", "under", "on", "block", NULL };
	int shape = names_find(shapes, value);

	if (shape >= 0) {
		screen->base.content.cursor.underline = shape == UNDER;
		screen->base.content.cursor.blink = shape == ON || shape == BLOCK;
	}
	return true;
}

static bool set_cursor_place(struct lcdproc_screen *screen, int *field, int size, const char *value)
{
	if (word_number(value) < 1 || word_number(value) > size) {
		lcdproc_refuse(screen->client, "Cursor position outside screen");
		return false;
	}
	*field = word_number(value) - 1;
	return true;
}

static bool set_cursor_x(struct lcdproc_screen *screen, const char *value)
{
	int width =
		screen->width ? screen->width : scene_settings(screen->client->hub->scene)->cols;

	return set_cursor_place(screen, &screen->base.content.cursor.col, width, value);
}

static bool set_cursor_y(struct lcdproc_screen *screen, const char *value)
{
	int height =
		screen->height ? screen->height : scene_settings(screen->client->hub->scene)->rows;

	return set_cursor_place(screen, &screen->base.content.cursor.row, height, value);
}

static const struct screen_option {
	const char *name;
	bool (*set)(struct lcdproc_screen *screen, const char *value);
} screen_options[] = {
	{ "name", set_name },           { "priority", set_priority },
	{ "duration", set_duration },   { "timeout", set_timeout },
	{ "wid", set_width },           { "hgt", set_height },
	{ "heartbeat", set_heartbeat }, { "backlight", set_backlight },
	{ "cursor", set_cursor },       { "cursor_x", set_cursor_x },
	{ "cursor_y", set_cursor_y },
};

static const struct screen_option *screen_option_find(const char *word)
{
	for (size_t i = 0; i < COUNT(screen_options); i++)
		if (word_is_option(word, screen_options[i].name))
			return &screen_options[i];
	return NULL;
}

/* Each option gets a reply of its own. */
void command_screen_set(struct lcdproc_client *client, char **args)
{
	struct lcdproc_screen *screen = lcdproc_screen_require(client, args[0]);
	struct lcdproc_screen old;

	if (!screen)
		return;
	memcpy(&old, screen, sizeof old);
	for (args++; *args; args++) {
		const struct screen_option *option = screen_option_find(*args);

		if (!option) {
			lcdproc_refuse(client, "invalid parameter \"%s\"", *args);
		} else if (!args[1]) {
			lcdproc_refuse(client, "-%s requires a parameter", option->name);
		} else {
			args++;
			if (option->set(screen, *args))
				lcdproc_succeed(client);
		}
	}
	/* A timeout that is merely renewed is no change. */
	old.base.age = screen->base.age;
	old.base.max_age = screen->base.max_age;
	if (!SAME_BYTES(old, *screen))
		client->pace.has_changes = true;
	lcdproc_screen_update(screen);
}
