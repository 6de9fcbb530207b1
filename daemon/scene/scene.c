#include "daemon/scene/scene.h"

#include <stdlib.h>

#include "common/alloc.h"
#include "common/macros.h"
#include "common/names.h"
#include "daemon/scene/ambience.h"
#include "daemon/scene/builtin_screens.h"
#include "protocol/key.h"

#define DEFAULT_TURN (4 * SECOND)

struct class
{
	TAILQ_HEAD(screens, screen) screens;
	struct screen *turn; /* remembered while a higher class has the display */
};

struct scene {
	struct scene_settings settings;
	struct class classes[PRIORITY_COUNT];
	size_t count;
	struct screen idle;
	struct screen *shown; /* NULL while `idle` is, and between a removal and the next render */
	struct screen *held;  /* by the Enter key */
	int64_t time;
	int64_t first_expiry; /* no later than any screen's, so that renewing a ttl costs nothing */
	struct ambience ambience;
	void (*changed)(void *context);
	void *context;
};

static void scene_changed(const struct scene *scene)
{
	if (scene->changed)
		scene->changed(scene->context);
}

/* Only the screen on the display grows older. */
static void scene_pass_time(struct scene *scene, int64_t now)
{
	struct screen *screen = scene->shown ? scene->shown : &scene->idle;

	screen->age += now - scene->time;
	scene->time = now;
}

struct scene *scene_new(const struct scene_settings *settings, int64_t now)
{
	struct scene *scene = ALLOC(struct scene);

	for (int i = 0; i < PRIORITY_COUNT; i++)
		TAILQ_INIT(&scene->classes[i].screens);
	scene->time = now;
	scene->first_expiry = scene->idle.max_age = NEVER;
	ambience_wake(&scene->ambience, now);
	scene_configure(scene, settings);
	return scene;
}

void scene_free(struct scene *scene)
{
	content_free(&scene->idle.content);
	free(scene);
}

void scene_configure(struct scene *scene, const struct scene_settings *settings)
{
	scene->settings = *settings;
	content_free(&scene->idle.content);
	scene->idle.content = builtin_idle(settings);
	scene_changed(scene);
}

const struct scene_settings *scene_settings(const struct scene *scene)
{
	return &scene->settings;
}

void scene_on_change(struct scene *scene, void (*changed)(void *context), void *context)
{
	scene->changed = changed;
	scene->context = context;
}

/* The screen after this one in its class, or before it, going round at the ends. */
static struct screen *class_neighbour(const struct class *class, const struct screen *screen,
                                      bool forwards)
{
	struct screen *neighbour;

	if (forwards) {
		neighbour = TAILQ_NEXT(screen, link);
		return neighbour ? neighbour : TAILQ_FIRST(&class->screens);
	}
	neighbour = TAILQ_PREV(screen, screens, link);
	return neighbour ? neighbour : TAILQ_LAST(&class->screens, screens);
}

static void class_rotate(struct class *class, bool forwards)
{
	struct screen *next = class_neighbour(class, class->turn, forwards);

	if (next != class->turn)
		next->turn_began = next->age;
	class->turn = next;
}

static void class_join(struct scene *scene, struct screen *screen)
{
	struct class *class = &scene->classes[screen->content.priority];

	screen->class = screen->content.priority;
	screen->turn_began = screen->raised = screen->age;
	TAILQ_INSERT_TAIL(&class->screens, screen, link);
	if (!class->turn)
		class->turn = screen;
}

static void class_leave(struct scene *scene, struct screen *screen)
{
	struct class *class = &scene->classes[screen->class];

	if (class->turn == screen)
		class_rotate(class, true);
	if (class->turn == screen)
		class->turn = NULL;
	if (scene->held == screen)
		scene->held = NULL;
	TAILQ_REMOVE(&class->screens, screen, link);
}

void scene_add(struct scene *scene, struct screen *screen, int64_t now)
{
	screen->age = 0;
	screen->max_age = NEVER;
	scene->count++;
	class_join(scene, screen);
	scene_update(scene, screen, now);
}

void scene_update(struct scene *scene, struct screen *screen, int64_t now)
{
	scene_pass_time(scene, now);
	if (screen->class != screen->content.priority) {
		class_leave(scene, screen);
		class_join(scene, screen);
	}
	scene_expire_at(scene, screen, screen->content.ttl ? now + screen->content.ttl : NEVER);
}

void scene_bring_forward(struct scene *scene, struct screen *screen)
{
	scene->classes[screen->class].turn = screen;
	scene_changed(scene);
}

void scene_expire_at(struct scene *scene, struct screen *screen, int64_t when)
{
	screen->expires = when;
	scene->first_expiry = MIN(scene->first_expiry, when);
	scene_changed(scene);
}

void scene_expire_after_showing(struct scene *scene, struct screen *screen, int64_t time,
                                int64_t now)
{
	scene_pass_time(scene, now);
	screen->max_age = screen->age + time;
	scene_changed(scene);
}

static void scene_show(struct scene *scene, struct screen *screen)
{
	struct screen *old = scene->shown;

	if (old == screen)
		return;
	scene->shown = screen;
	if (old)
		old->handlers->notify(old, SCREEN_HIDDEN);
	if (screen)
		screen->handlers->notify(screen, SCREEN_VISIBLE);
}

void scene_remove(struct scene *scene, struct screen *screen)
{
	if (scene->shown == screen)
		scene_show(scene, NULL);
	class_leave(scene, screen);
	scene->count--;
	scene_changed(scene);
}

static void scene_expire(struct scene *scene, int64_t now)
{
	if (scene->shown && scene->shown->age >= scene->shown->max_age)
		scene->shown->handlers->notify(scene->shown, SCREEN_EXPIRED);
	if (now < scene->first_expiry)
		return;
	scene->first_expiry = NEVER;
	for (struct screen *screen = scene_next(scene, NULL), *next; screen; screen = next) {
		next = scene_next(scene, screen);
		if (now >= screen->expires)
			screen->handlers->notify(screen, SCREEN_EXPIRED);
		else
			scene->first_expiry = MIN(scene->first_expiry, screen->expires);
	}
}

/* The screen whose turn it is in the highest class, or else the idle one. */
static struct screen *scene_choose(struct scene *scene)
{
	for (int i = PRIORITY_COUNT - 1; i > PRIORITY_HIDDEN; i--)
		if (scene->classes[i].turn)
			return scene->classes[i].turn;
	return &scene->idle;
}

static struct drawing scene_draw(const struct scene *scene, struct screen *screen, int64_t wall,
                                 struct frame *frame)
{
	if (screen->handlers && screen->handlers->prepare)
		screen->handlers->prepare(screen);

	const struct content *content = &screen->content;
	struct drawing drawing = { .frame = frame,
		                   .glyphs = content->glyphs,
		                   .split_kana = scene->settings.split_kana,
		                   .wall = wall,
		                   .now = screen->age,
		                   .rewound = content->continuous ? 0 : screen->turn_began,
		                   .next = NEVER };

	frame_init(frame, scene->settings.cols, scene->settings.rows);
	struct canvas canvas = canvas_whole(&drawing);
	widget_draw(content->root, &canvas);
	if (content->cursor.row < frame->rows && content->cursor.col < frame->cols)
		frame->cursor = content->cursor;
	return drawing;
}

/* The age at which a screen must make way. */
static int64_t scene_turn_end(const struct scene *scene, const struct screen *screen, int64_t pass)
{
	const struct screens *peers = &scene->classes[screen->class].screens;
	int64_t duration = screen->content.duration;

	if (screen == &scene->idle || screen == scene->held || duration == DURATION_HOLD ||
	    !TAILQ_NEXT(TAILQ_FIRST(peers), link))
		return NEVER;
	return screen->turn_began +
	       (duration == DURATION_AUTO ? MAX(DEFAULT_TURN, pass) : duration);
}

int64_t scene_render(struct scene *scene, struct moment moment, struct frame *frame)
{
	int64_t now = moment.now;

	scene_pass_time(scene, now);
	scene_expire(scene, now);

	/* Only a drawing tells how long a screen's scrolling takes, and so its turn. */
	struct screen *screen = scene_choose(scene);
	struct drawing drawing = scene_draw(scene, screen, moment.wall, frame);
	if (screen->age >= scene_turn_end(scene, screen, drawing.pass)) {
		class_rotate(&scene->classes[screen->class], true);
		screen = scene_choose(scene);
		drawing = scene_draw(scene, screen, moment.wall, frame);
	}
	scene_show(scene, screen == &scene->idle ? NULL : screen);

	int64_t next = ambience_apply(&scene->ambience, &scene->settings, screen, now, frame);
	int64_t turn_end = scene_turn_end(scene, screen, drawing.pass);
	int64_t age = MIN(MIN(drawing.next, screen->max_age), turn_end);

	next = MIN(next, scene->first_expiry);
	return age == NEVER ? next : MIN(next, now + (age - screen->age));
}

struct screen *scene_shown(const struct scene *scene)
{
	return scene->shown;
}

struct screen *scene_next(const struct scene *scene, const struct screen *screen)
{
	struct screen *next = screen ? TAILQ_NEXT(screen, link) : NULL;

	for (int i = screen ? (int)screen->class : PRIORITY_COUNT; !next && i-- > 0;)
		next = TAILQ_FIRST(&scene->classes[i].screens);
	return next;
}

size_t scene_count(const struct scene *scene)
{
	return scene->count;
}

void scene_override_light(struct scene *scene, enum light light)
{
	scene->ambience.override = light;
	scene_changed(scene);
}

void scene_wake(struct scene *scene, int64_t now)
{
	ambience_wake(&scene->ambience, now);
	scene_changed(scene);
}

bool scene_press(struct scene *scene, const char *name)
{
	struct screen *shown = scene->shown;
	int key = names_find(key_names, name);

	if (!shown)
		return false;

	struct class *class = &scene->classes[shown->class];

	if (key == KEY_LEFT || key == KEY_RIGHT) {
		class_rotate(class, key == KEY_RIGHT);
		if (scene->held == shown)
			scene->held = class->turn;
	} else if (key == KEY_ENTER) {
		scene->held = scene->held == shown ? NULL : shown;
	} else if (key == KEY_ESCAPE && shown->content.priority == PRIORITY_ALERT) {
		shown->handlers->notify(shown, SCREEN_DISMISSED);
	} else {
		return false;
	}
	scene_changed(scene);
	return true;
}
