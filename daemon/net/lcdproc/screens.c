#include "daemon/net/lcdproc/screens.h"

#include <stdlib.h>
#include <string.h>

#include "common/alloc.h"
#include "common/clock.h"
#include "daemon/net/lcdproc/commands.h"
#include "daemon/net/lcdproc/widgets.h"

enum { INDEX_NODE_BYTES = 32 };

struct lcdproc_screen *lcdproc_screen_require(struct lcdproc_client *client, const char *id)
{
	struct screen *base = screen_index_find(&client->screens, id);

	if (!base)
		lcdproc_refuse(client, "Unknown screen id");
	return (struct lcdproc_screen *)base;
}

/* What the client asks for all its screens goes before what one screen asks. */
static void screen_apply_light(struct lcdproc_screen *screen)
{
	struct content *content = &screen->base.content;
	const struct light_request *request = &screen->client->light;

	if (request->light == LIGHT_AUTO && !request->blink.period)
		request = &screen->light;
	content->blink = request->blink;
	content->light = request->light;
	if (content->light != LIGHT_AUTO)
		return;
	if (content->blink.period)
		content->light = LIGHT_OFF;
	else if (content->priority == PRIORITY_ALERT)
		content->light =
			LIGHT_ON; /* clients raise ordinary screens to it, and expect no blinking */
}

static void screen_apply_duration(struct lcdproc_screen *screen)
{
	struct content *content = &screen->base.content;
	struct widget *body = screen->body;
	int64_t duration = screen->duration * TICK;

	if (!duration)
		duration = scene_settings(screen->client->hub->scene)->turn;
	if (content->priority == PRIORITY_INFO || content->priority == PRIORITY_FOREGROUND)
		content->duration = duration;
	else
		content->duration = DURATION_HOLD;
	/* A screen that is taller than the display scrolls through once in each turn. */
	body->area_rows = MAX(screen->height, 1);
	body->motion.step = MAX(duration / TICK / body->area_rows, 1) * TICK;
	body->motion.pause = body->motion.step;
}

static bool has_heartbeat(const struct lcdproc_screen *screen)
{
	enum heartbeat_rule rule = screen->client->hub->config->lcdproc.heartbeat;

	if (rule == HEARTBEAT_OPT_IN)
		return screen->heartbeat_request == HEARTBEAT_ON;
	if (rule == HEARTBEAT_OPT_OUT)
		return screen->heartbeat_request != HEARTBEAT_OFF;
	return rule == HEARTBEAT_ALWAYS;
}

void lcdproc_screen_update(struct lcdproc_screen *screen)
{
	struct scene *scene = screen->client->hub->scene;
	struct screen *base = &screen->base;

	screen_apply_light(screen);
	screen_apply_duration(screen);
	scene_update(scene, base, clock_now());
	/* As in LCDd, a screen that is lowered to `background` while it is shown stays up. */
	if (scene_shown(scene) == base && base->content.priority == PRIORITY_BACKGROUND)
		scene_bring_forward(scene, base);
}

static void screen_free(struct lcdproc_screen *screen)
{
	content_free(&screen->base.content);
	free(screen->base.name);
	free(screen);
}

static void screen_remove(struct lcdproc_screen *screen)
{
	struct lcdproc_client *client = screen->client;

	scene_remove(client->hub->scene, &screen->base);
	screen_index_remove(&client->screens, &screen->base);
	lcdproc_widgets_release(screen, NULL);
	lcdproc_charge(client, screen->bytes, 0);
	screen_free(screen);
}

static void on_screen_event(struct screen *base, enum screen_event event)
{
	struct lcdproc_screen *screen = (struct lcdproc_screen *)base;

	switch (event) {
	case SCREEN_VISIBLE:
		lcdproc_send(screen->client, "listen %s", base->name);
		break;
	case SCREEN_HIDDEN:
		lcdproc_send(screen->client, "ignore %s", base->name);
		break;
	case SCREEN_EXPIRED:
		screen_remove(screen);
		break;
	case SCREEN_DISMISSED: /* only hidden, since its client will go on using the id */
		base->content.priority = PRIORITY_HIDDEN;
		lcdproc_screen_update(screen);
		break;
	}
}

static bool on_screen_key(struct screen *base, const char *key)
{
	struct lcdproc_client *client = ((struct lcdproc_screen *)base)->client;

	if (!keys_is_reserved(client->hub->keys, &client->keys, key))
		return false;
	client->keys.press(client, key);
	return true;
}

/* Catches up with a reload, or with the client's `backlight`, only when the screen is drawn. */
static void on_screen_draw(struct screen *base)
{
	struct lcdproc_screen *screen = (struct lcdproc_screen *)base;

	screen_apply_light(screen);
	screen_apply_duration(screen);
	screen->heartbeat->type = has_heartbeat(screen) ? WIDGET_TEXT : WIDGET_NOTHING;
	lcdproc_widgets_refit(screen);
}

/* A heart that opens for two ticks in eight. */
static void screen_add_heartbeat(struct lcdproc_screen *screen)
{
	static const struct cell beats[] = {
		{ .ch = U'♥' }, { .ch = U'♥' }, { .ch = U'♥' }, { .ch = U'♡' }
	};
	struct content *content = &screen->base.content;
	struct cell *frames = alloc_zeroed(1, sizeof beats);

	memcpy(frames, beats, sizeof beats);
	content->glyph_count = 1;
	content->glyphs = ALLOC(struct glyph);
	*content->glyphs =
		(struct glyph){ .frames = frames, .count = COUNT(beats), .interval = 2 * TICK };
	screen->heartbeat =
		widget_add(content->root, widget_new(WIDGET_NOTHING, (struct box){ 0 }));
	screen->heartbeat->align = ALIGN_RIGHT;
	text_append_unit(&screen->heartbeat->text, TEXT_GLYPH);
}

static struct lcdproc_screen *screen_new(struct lcdproc_client *client, const char *id)
{
	static const struct screen_handlers handlers = { .notify = on_screen_event,
		                                         .press = on_screen_key,
		                                         .prepare = on_screen_draw };
	struct lcdproc_screen *screen = ALLOC(struct lcdproc_screen);

	screen->base = (struct screen){ .name = alloc_string(id),
		                        .owner = client->owner,
		                        .handlers = &handlers,
		                        .content = content_empty() };
	screen->base.content.continuous = true;
	screen->client = client;
	TAILQ_INIT(&screen->widgets);
	screen->body =
		widget_add(screen->base.content.root, widget_new(WIDGET_FRAME, (struct box){ 0 }));
	screen->body->motion = lcdproc_motion(MOTION_REWIND, 1);
	screen_add_heartbeat(screen);
	screen->bytes = alloc_cost(sizeof *screen) + alloc_string_cost(id) +
	                content_cost(&screen->base.content) + INDEX_NODE_BYTES;
	return screen;
}

void command_screen_add(struct lcdproc_client *client, char **args)
{
	const char *id = args[0];

	if (screen_index_find(&client->screens, id)) {
		lcdproc_refuse(client, "Screen already exists");
		return;
	}
	if (client->screens.count == LIMIT_SCREENS || strlen(id) > LIMIT_NAME) {
		lcdproc_refuse(client,
		               "A client has at most %d screens, with ids of at most %d bytes",
		               LIMIT_SCREENS, LIMIT_NAME);
		return;
	}

	struct lcdproc_screen *screen = screen_new(client, id);

	if (!lcdproc_check_room(client, 0, screen->bytes)) {
		screen_free(screen);
		return;
	}
	lcdproc_charge(client, 0, screen->bytes);
	screen_index_add(&client->screens, &screen->base);
	scene_add(client->hub->scene, &screen->base, clock_now());
	lcdproc_screen_update(screen);
	lcdproc_succeed(client);
}

void command_screen_del(struct lcdproc_client *client, char **args)
{
	struct lcdproc_screen *screen = lcdproc_screen_require(client, args[0]);

	if (!screen)
		return;
	screen_remove(screen);
	lcdproc_succeed(client);
}

void lcdproc_remove_screens(struct lcdproc_client *client)
{
	while (client->screens.count)
		screen_remove((struct lcdproc_screen *)screen_index_any(&client->screens));
}
