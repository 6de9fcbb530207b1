#include "tests/unit/stage.h"

#include <stdlib.h>
#include <string.h>
#include <utf8proc.h>

#include "common/alloc.h"
#include "daemon/screens/value.h"
#include "tests/unit/unit.h"

struct stage *stage_new(struct scene_settings settings)
{
	struct stage *stage = ALLOC(struct stage);

	if (!settings.cols) {
		settings.cols = 20;
		settings.rows = 4;
	}
	if (!settings.light.color)
		settings.light = (struct backlight){ FULL_LIGHT, WHITE };
	setenv("TZ", "UTC0", true);
	stage->moment =
		(struct moment){ 1000 * SECOND, INT64_C(1797770096) * SECOND }; /* 12:34:56 */
	stage->scene = scene_new(&settings, stage->moment.now);
	return stage;
}

static void actor_remove(struct actor *actor)
{
	scene_remove(actor->stage->scene, &actor->screen);
	content_free(&actor->screen.content);
	free(actor->screen.name);
	json_decref(actor->source.json);
	*actor = (struct actor){ 0 };
}

void stage_free(struct stage *stage)
{
	for (size_t i = 0; i < COUNT(stage->actors); i++)
		if (stage->actors[i].source.json)
			actor_remove(&stage->actors[i]);
	scene_free(stage->scene);
	free(stage);
}

static void actor_notify(struct screen *screen, enum screen_event event)
{
	struct actor *actor = (struct actor *)screen;
	char *events = actor->stage->events;
	size_t used = strlen(events);

	snprintf(events + used, sizeof actor->stage->events - used, "%c%s", "+-xx"[event],
	         screen -> name);
	if (event >= SCREEN_EXPIRED)
		actor_remove(actor);
}

static struct actor *stage_find(struct stage *stage, const char *name)
{
	struct actor *vacant = stage->actors;

	for (struct actor *actor = stage->actors; actor < stage->actors + COUNT(stage->actors);
	     actor++) {
		if (!actor->source.json)
			vacant = actor;
		else if (!strcmp(actor->screen.name, name))
			return actor;
	}
	return vacant;
}

static void stage_put(struct stage *stage, const char *name, const char *json, bool amend)
{
	static const struct screen_handlers handlers = { .notify = actor_notify };
	struct actor *actor = stage_find(stage, name);
	char *text = alloc_string(json);
	bool fresh = !actor->source.json;
	struct fault fault;
	struct node request;
	struct draft draft;

	for (char *quote = text; (quote = strchr(quote, '\''));)
		*quote = '"';
	if (!node_parse(&request, text, strlen(text), &fault) ||
	    !draft_read(&draft, &request, amend ? &actor->source : NULL,
	                scene_settings(stage->scene)))
		fail_msg("%s: %s: %s", json, fault.path, fault.message);
	if (fresh)
		*actor = (struct actor){ .screen = { .name = alloc_string(name),
			                             .handlers = &handlers },
			                 .stage = stage };
	draft_commit(&draft, &actor->source, &actor->screen.content);
	(fresh ? scene_add : scene_update)(stage->scene, &actor->screen, stage->moment.now);
	assert_int_equal(actor->source.weight, json_weight(actor->source.json));
	draft_release(&draft);
	json_decref(request.value);
	free(text);
}

void stage_screen(struct stage *stage, const char *name, const char *json)
{
	stage_put(stage, name, json, false);
}

void stage_set(struct stage *stage, const char *name, const char *json)
{
	stage_put(stage, name, json, true);
}

void stage_remove(struct stage *stage, const char *name)
{
	actor_remove(stage_find(stage, name));
}

static void stage_render(struct stage *stage)
{
	stage->next = scene_render(stage->scene, stage->moment, &stage->frame);
	assert_true(stage->next > stage->moment.now);
}

static void stage_advance(struct stage *stage, int64_t until)
{
	stage->moment.wall += until - stage->moment.now;
	stage->moment.now = until;
}

int stage_wait(struct stage *stage, double seconds)
{
	int64_t end = stage->moment.now + (int64_t)(seconds * 1e9 + 0.5);
	int wakes = 0;

	for (stage_render(stage); stage->next <= end; wakes++) {
		stage_advance(stage, stage->next);
		stage_render(stage);
	}
	stage_advance(stage, end);
	return wakes;
}

const char *stage_look(struct stage *stage)
{
	char *end = stage->text;

	stage_render(stage);
	for (int row = 0; row < stage->frame.rows; row++) {
		for (int col = 0; col < stage->frame.cols; col++)
			end += utf8proc_encode_char((int32_t)stage->frame.cells[row][col].ch,
			                            (uint8_t *)end);
		while (end > stage->text && end[-1] == ' ')
			end--;
		*end++ = '|';
	}
	while (end > stage->text && end[-1] == '|')
		end--;
	*end = '\0';
	return stage->text;
}

const char *stage_events(struct stage *stage)
{
	stage_render(stage);
	memcpy(stage->text, stage->events, sizeof stage->events);
	*stage->events = '\0';
	return stage->text;
}
