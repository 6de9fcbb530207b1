#include <stdlib.h>
#include <string.h>

#include "common/alloc.h"
#include "common/clock.h"
#include "common/names.h"
#include "daemon/net/lcdproc/page.h"

enum { PAGE_BYTES = 1024, USUAL_TICKS = 32 };

struct page *page_find(struct client *client, const char *id)
{
	struct page *page = (struct page *)screen_index_find(&client->screens, id);

	if (!page)
		client_refuse(client, "Unknown screen id");
	return page;
}

struct motion page_motion(enum motion_kind kind, int speed)
{
	int64_t step = speed < 0 ? TICK : speed * TICK;

	return (struct motion){
		.kind = kind, .step = step, .pause = step, .stride = speed < 0 ? -speed : 1
	};
}

void page_update(struct page *page)
{
	struct content *content = &page->screen.content;
	const struct wish *client = &page->client->wish;
	const struct wish *wish = client->light || client->blink.period ? client : &page->wish;
	struct scene *scene = page->client->hub->scene;
	bool rotates =
		content->priority == PRIORITY_INFO || content->priority == PRIORITY_FOREGROUND;

	content->duration = rotates ? page->duration * TICK : DURATION_HOLD;
	content->blink = wish->blink;
	content->light = wish->light || !wish->blink.period ? wish->light : LIGHT_OFF;
	/* These clients raise everyday screens to `alert`, and do not expect it to blink. */
	if (!content->light && content->priority == PRIORITY_ALERT)
		content->light = LIGHT_ON;
	page->body->area_rows = MAX(page->height, 1);
	page->body->motion.step = page->body->motion.pause =
		MAX(page->duration / page->body->area_rows, 1) * TICK;

	bool stays =
		scene_shown(scene) == &page->screen && content->priority == PRIORITY_BACKGROUND;
	scene_update(scene, &page->screen, clock_now());
	if (stays)
		scene_bring_forward(scene, &page->screen);
}

static void page_remove(struct page *page)
{
	struct client *client = page->client;

	scene_remove(client->hub->scene, &page->screen);
	screen_index_remove(&client->screens, &page->screen);
	page_forget_parts(page, NULL);
	client_charge(client, PAGE_BYTES, 0);
	content_free(&page->screen.content);
	free(page->screen.name);
	free(page);
}

static void page_notify(struct screen *screen, enum screen_event event)
{
	struct page *page = (struct page *)screen;

	if (event == SCREEN_EXPIRED) {
		page_remove(page);
	} else if (event == SCREEN_DISMISSED) { /* its client still expects the id to be known */
		screen->content.priority = PRIORITY_HIDDEN;
		page_update(page);
	} else {
		client_say(page->client, "%s %s", event == SCREEN_VISIBLE ? "listen" : "ignore",
		           screen->name);
	}
}

static bool page_press(struct screen *screen, const char *key)
{
	struct client *client = ((struct page *)screen)->client;
	bool reserved = keys_is_reserved(client->hub->keys, &client->keys, key);

	if (reserved)
		client->keys.press(client, key);
	return reserved;
}

/* A heart that opens for two ticks in eight, not drawn until the screen asks for it. */
static void page_add_heartbeat(struct page *page)
{
	static const struct cell beats[] = {
		{ .ch = U'♥' }, { .ch = U'♥' }, { .ch = U'♥' }, { .ch = U'♡' }
	};
	struct content *content = &page->screen.content;

	content->glyph_count = 1;
	content->glyphs = ALLOC(struct glyph);
	*content->glyphs =
		(struct glyph){ memcpy(alloc_zeroed(1, sizeof beats), beats, sizeof beats),
		                COUNT(beats), 2 * TICK };
	page->heartbeat = widget_add(content->root, widget_new(WIDGET_NOTHING, (struct box){ 0 }));
	page->heartbeat->align = ALIGN_RIGHT;
	text_append_unit(&page->heartbeat->text, TEXT_GLYPH);
}

bool screen_add(struct client *client, char **words, int count UNUSED)
{
	static const struct screen_handlers handlers = { .notify = page_notify,
		                                         .press = page_press };

	if (screen_index_find(&client->screens, words[0]))
		return client_refuse(client, "Screen already exists");
	if (client->screens.count == LIMIT_SCREENS || strlen(words[0]) > LIMIT_NAME)
		return client_refuse(
			client, "A client has at most %d screens, with ids of at most %d bytes",
			LIMIT_SCREENS, LIMIT_NAME);
	if (!client_charge(client, 0, PAGE_BYTES))
		return false;

	struct page *page = ALLOC(struct page);
	*page = (struct page){ .screen = { .name = alloc_string(words[0]),
		                           .owner = client->owner,
		                           .handlers = &handlers,
		                           .content = content_empty() },
		               .client = client,
		               .duration = USUAL_TICKS };
	TAILQ_INIT(&page->parts);
	page->screen.content.continuous = true;
	page->body =
		widget_add(page->screen.content.root, widget_new(WIDGET_FRAME, (struct box){ 0 }));
	page->body->motion = page_motion(MOTION_REWIND, 1);
	page_add_heartbeat(page);
	screen_index_add(&client->screens, &page->screen);
	scene_add(client->hub->scene, &page->screen, clock_now());
	page_update(page);
	return client_succeed(client);
}

bool screen_del(struct client *client, char **words, int count UNUSED)
{
	struct page *page = page_find(client, words[0]);

	if (!page)
		return false;
	page_remove(page);
	return client_succeed(client);
}

void client_remove_screens(struct client *client)
{
	for (struct screen *screen; (screen = screen_index_any(&client->screens));)
		page_remove((struct page *)screen);
}

static bool wish_change(struct wish *wish, const char *word)
{
	if (!strcmp(word, "on") || !strcmp(word, "off"))
		*wish = (struct wish){ .light = !strcmp(word, "on") ? LIGHT_ON : LIGHT_OFF };
	else if (!strcmp(word, "toggle"))
		wish->light = !wish->light              ? LIGHT_AUTO
		              : wish->light == LIGHT_ON ? LIGHT_OFF
		                                        : LIGHT_ON;
	else if (!strcmp(word, "blink"))
		wish->blink = (struct blink){ 16 * TICK, 2 * TICK };
	else if (!strcmp(word, "flash"))
		wish->blink = (struct blink){ 8 * TICK, TICK };
	else
		return false;
	return true;
}

bool client_backlight(struct client *client, char **words, int count UNUSED)
{
	wish_change(&client->wish, words[0]);
	for (struct screen *screen = NULL; (screen = scene_next(client->hub->scene, screen));)
		if (screen->owner == client->owner)
			page_update((struct page *)screen);
	return client_succeed(client);
}

/* Each of these is false if it refused the value, in place of the usual "success". */
static bool set_name(struct page *page UNUSED, const char *value UNUSED)
{
	return true; /* LCDd shows it only in a menu of its own */
}

static bool set_priority(struct page *page, const char *value)
{
	int number = word_number(value), named = names_find(priority_names, value);

	if (number > 0)
		named = number <= 64   ? PRIORITY_FOREGROUND
		        : number < 192 ? PRIORITY_INFO
		                       : PRIORITY_BACKGROUND;
	if (named < 0)
		return client_refuse(page->client, "invalid argument at -priority");
	page->screen.content.priority = (enum priority)named;
	return true;
}

static bool set_if_positive(int *field, const char *value)
{
	if (word_number(value) > 0)
		*field = word_number(value);
	return true;
}

static bool set_duration(struct page *page, const char *value)
{
	return set_if_positive(&page->duration, value);
}

static bool set_width(struct page *page, const char *value)
{
	return set_if_positive(&page->width, value);
}

static bool set_height(struct page *page, const char *value)
{
	return set_if_positive(&page->height, value);
}

static bool set_timeout(struct page *page, const char *value)
{
	if (word_number(value) > 0)
		scene_expire_after_showing(page->client->hub->scene, &page->screen,
		                           word_number(value) * TICK, clock_now());
	return true;
}

static bool set_heartbeat(struct page *page, const char *value)
{
	if (!strcmp(value, "on"))
		page->heartbeat->type = WIDGET_TEXT;
	else if (!strcmp(value, "off") || !strcmp(value, "open"))
		page->heartbeat->type = WIDGET_NOTHING;
	return true;
}

static bool set_backlight(struct page *page, const char *value)
{
	if (!strcmp(value, "open"))
		page->wish = (struct wish){ 0 };
	else if (!wish_change(&page->wish, value))
		client_refuse(page->client, "unknown backlight mode");
	return true;
}

static bool set_cursor(struct page *page, const char *value)
{
	static const char *const shapes[] = { "off", "under", "on", "block", NULL };
	int shape = names_find(shapes, value);

	if (shape >= 0) {
		page->screen.content.cursor.underline = shape == 1;
		page->screen.content.cursor.blink = shape > 1;
	}
	return true;
}

static bool set_cursor_place(struct page *page, int *field, int size, const char *value)
{
	if (word_number(value) < 1 || word_number(value) > size)
		return client_refuse(page->client, "Cursor position outside screen");
	*field = word_number(value) - 1;
	return true;
}

static bool set_cursor_x(struct page *page, const char *value)
{
	int width = page->width ? page->width : scene_settings(page->client->hub->scene)->cols;

	return set_cursor_place(page, &page->screen.content.cursor.col, width, value);
}

static bool set_cursor_y(struct page *page, const char *value)
{
	int height = page->height ? page->height : scene_settings(page->client->hub->scene)->rows;

	return set_cursor_place(page, &page->screen.content.cursor.row, height, value);
}

static const struct {
	const char *name;
	bool (*set)(struct page *page, const char *value);
} options[] = {
	{ "name", set_name },           { "priority", set_priority },
	{ "duration", set_duration },   { "timeout", set_timeout },
	{ "wid", set_width },           { "hgt", set_height },
	{ "heartbeat", set_heartbeat }, { "backlight", set_backlight },
	{ "cursor", set_cursor },       { "cursor_x", set_cursor_x },
	{ "cursor_y", set_cursor_y },
};

bool screen_set(struct client *client, char **words, int count)
{
	struct page *page = page_find(client, words[0]);

	for (int at = 1; page && at < count; at++) {
		size_t i = 0;

		while (i < COUNT(options) && !word_is_option(words[at], options[i].name))
			i++;
		if (i == COUNT(options))
			client_refuse(client, "invalid parameter \"%s\"", words[at]);
		else if (++at == count)
			client_refuse(client, "-%s requires a parameter", options[i].name);
		else if (options[i].set(page, words[at]))
			client_succeed(client);
	}
	if (page)
		page_update(page);
	return true;
}
