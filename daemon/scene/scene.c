#include "daemon/scene/scene.h"

#include <stdio.h>
#include <stdlib.h>

#include "common/alloc.h"
#include "common/macros.h"
#include "common/names.h"
#include "daemon/scene/backlight.h"
#include "daemon/scene/builtin_screens.h"
#include "daemon/scene/screensaver.h"
#include "protocol/key.h"

#define DEFAULT_TURN (4 * SECOND)

/* A class for each priority, and between the last two, one that is a queue and does not rotate. */
enum { CLASS_URGENT = PRIORITY_ALERT + 1, CLASS_INPUT, CLASSES };

/* Owners hear of each expiry, so a crowd of them is spread over several renders. */
enum { EXPIRIES_AT_ONCE = 64 };

struct class
{
	TAILQ_HEAD(screens, screen) screens;
	struct screen *turn; /* remembered while a higher class has the display */
};

struct scene {
	struct scene_settings settings;
	struct class classes[CLASSES];
	size_t count;
	struct screen idle;
	char address[48];     /* for the idle screen */
	struct screen *shown; /* NULL while `idle` is, and between a removal and the next render */
	struct screen *held;  /* by the Enter key */
	bool started;         /* by the Enter key, where the rotation is manual */
	int64_t time;
	int64_t first_expiry; /* no later than any screen's, so that renewing a ttl costs nothing */
	struct backlight_state backlight;
	struct screensaver saver;
	void (*changed)(void *context);
	void *context;
};

void scene_invalidate(const struct scene *scene)
{
	if (scene->changed)
		scene->changed(scene->context);
}

/* Only the screen on the display grows older. */
static void scene_pass_time(struct scene *scene, int64_t now)
{
	struct screen *screen = scene->shown ? scene->shown : &scene->idle;

	if (!screen->paused)
		screen->age += now - scene->time;
	scene->time = now;
}

struct scene *scene_new(const struct scene_settings *settings, int64_t now)
{
	struct scene *scene = ALLOC(struct scene);

	for (int i = 0; i < CLASSES; i++)
		TAILQ_INIT(&scene->classes[i].screens);
	scene->time = now;
	scene->first_expiry = scene->idle.max_age = NEVER;
	scene->backlight.woken_at = scene->saver.still_since = now;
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
	scene->idle.content = builtin_idle(settings, scene->address);
	scene_invalidate(scene);
}

void scene_set_address(struct scene *scene, const char *address)
{
	struct scene_settings settings = scene->settings;

	snprintf(scene->address, sizeof scene->address, "%s", address);
	scene_configure(scene, &settings);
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

static int class_of(const struct content *content)
{
	if (content->priority == PRIORITY_INPUT)
		return CLASS_INPUT;
	if (content->priority == PRIORITY_ALERT && content->urgency)
		return CLASS_URGENT;
	return (int)content->priority;
}

static void class_join(struct scene *scene, struct screen *screen)
{
	screen->class = class_of(&screen->content);
	screen->turn_began = screen->raised = screen->age;

	struct class *class = &scene->classes[screen->class];
	struct screen *before = TAILQ_LAST(&class->screens, screens);

	while (screen->class == CLASS_URGENT && before &&
	       before->content.urgency < screen->content.urgency)
		before = TAILQ_PREV(before, screens, link);
	if (before) {
		TAILQ_INSERT_AFTER(&class->screens, before, screen, link);
	} else {
		TAILQ_INSERT_HEAD(&class->screens, screen, link);
		class->turn = screen;
	}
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
	screen->paused = screen->seen = false;
	screen->max_age = NEVER;
	scene->count++;
	class_join(scene, screen);
	scene_update(scene, screen, now);
}

void scene_reclassify(struct scene *scene, struct screen *screen, int64_t now)
{
	scene_pass_time(scene, now);
	if (screen->class != class_of(&screen->content)) {
		class_leave(scene, screen);
		class_join(scene, screen);
	}
	scene_invalidate(scene);
}

void scene_update(struct scene *scene, struct screen *screen, int64_t now)
{
	scene_reclassify(scene, screen, now);
	scene_expire_at(scene, screen, screen->content.ttl ? now + screen->content.ttl : NEVER);
}

void scene_bring_forward(struct scene *scene, struct screen *screen)
{
	scene->classes[screen->class].turn = screen;
	scene_invalidate(scene);
}

void scene_raise(struct scene *scene, struct screen *screen, int64_t now)
{
	scene_pass_time(scene, now);
	screen->raised = screen->age;
	screen->seen = false;
	scene_invalidate(scene);
}

void scene_end_turn(struct scene *scene, const struct screen *screen)
{
	struct class *class = &scene->classes[screen->class];

	if (class->turn == screen && !scene_is_held(scene, screen))
		class_rotate(class, true);
	scene_invalidate(scene);
}

void scene_pause(struct scene *scene, struct screen *screen, bool paused, int64_t now)
{
	scene_pass_time(scene, now);
	screen->paused = paused;
	scene_invalidate(scene);
}

void scene_expire_at(struct scene *scene, struct screen *screen, int64_t when)
{
	screen->expires = when;
	scene->first_expiry = MIN(scene->first_expiry, when);
	scene_invalidate(scene);
}

void scene_expire_after_showing(struct scene *scene, struct screen *screen, int64_t time,
                                int64_t now)
{
	scene_pass_time(scene, now);
	screen->max_age = time == NEVER ? NEVER : screen->age + time;
	scene_invalidate(scene);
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
	scene_invalidate(scene);
}

static bool must_still_be_seen(const struct screen *screen)
{
	return screen->content.show_whole && !screen->seen && screen->class != PRIORITY_HIDDEN;
}

static void scene_expire(struct scene *scene, int64_t now)
{
	int expired = 0;

	if (scene->shown && scene->shown->age >= scene->shown->max_age)
		scene->shown->handlers->notify(scene->shown, SCREEN_EXPIRED);
	if (now < scene->first_expiry)
		return;
	scene->first_expiry = NEVER;
	for (struct screen *screen = scene_next(scene, NULL), *next; screen; screen = next) {
		next = scene_next(scene, screen);
		if (must_still_be_seen(screen))
			continue;
		if (now < screen->expires) {
			scene->first_expiry = MIN(scene->first_expiry, screen->expires);
		} else if (expired++ < EXPIRIES_AT_ONCE) {
			screen->handlers->notify(screen, SCREEN_EXPIRED);
		} else {
			scene->first_expiry = now;
			return;
		}
	}
}

/* The screen whose turn it is in the highest class, or else the idle one. */
static struct screen *scene_choose(struct scene *scene)
{
	for (int i = CLASSES - 1; i > PRIORITY_HIDDEN; i--)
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

/* The age by which a screen has been seen to its end, when one pass of its scrolling takes `pass`.
 */
static int64_t seen_at(const struct screen *screen, int64_t pass)
{
	int64_t glance = MIN(DEFAULT_TURN, screen->content.ttl);

	return MAX(screen->turn_began, screen->raised) + MAX(glance, pass);
}

/* The age at which a screen must make way. */
static int64_t scene_turn_end(const struct scene *scene, const struct screen *screen, int64_t pass)
{
	const struct screens *peers = &scene->classes[screen->class].screens;
	int64_t duration = screen->content.duration;

	if (screen == &scene->idle || scene_is_held(scene, screen) || duration == DURATION_HOLD ||
	    !TAILQ_NEXT(TAILQ_FIRST(peers), link))
		return NEVER;
	if (duration == DURATION_AUTO)
		duration = MAX(scene->settings.turn ? scene->settings.turn : DEFAULT_TURN, pass);
	if (must_still_be_seen(screen))
		return MAX(screen->turn_began + duration, seen_at(screen, pass));
	return screen->turn_began + duration;
}

/* Draws the screen whose turn it is. Only a drawing tells how long that turn should be. */
static struct screen *scene_draw_turn(struct scene *scene, struct moment moment,
                                      struct frame *frame, struct drawing *drawing)
{
	struct screen *screen = scene_choose(scene);

	*drawing = scene_draw(scene, screen, moment.wall, frame);
	if (must_still_be_seen(screen) && screen->age >= seen_at(screen, drawing->pass)) {
		screen->seen = true;
		scene->first_expiry = MIN(scene->first_expiry, screen->expires);
		if (moment.now >= screen->expires) {
			screen->handlers->notify(screen, SCREEN_EXPIRED);
			return scene_draw_turn(scene, moment, frame, drawing);
		}
	}
	if (screen->age >= scene_turn_end(scene, screen, drawing->pass)) {
		class_rotate(&scene->classes[screen->class], true);
		screen = scene_choose(scene);
		*drawing = scene_draw(scene, screen, moment.wall, frame);
	}
	return screen;
}

/* When the drawn screen next moves, makes way or expires. */
static int64_t scene_next_change(const struct scene *scene, const struct screen *screen,
                                 const struct drawing *drawing)
{
	int64_t age = MIN(drawing->next, screen->max_age);

	age = MIN(age, scene_turn_end(scene, screen, drawing->pass));
	if (must_still_be_seen(screen))
		age = MIN(age, seen_at(screen, drawing->pass));
	if (age == NEVER || screen->paused)
		return scene->first_expiry;
	return MIN(scene->first_expiry, scene->time + (age - screen->age));
}

int64_t scene_render(struct scene *scene, struct moment moment, struct frame *frame)
{
	struct drawing drawing;

	scene_pass_time(scene, moment.now);
	scene_expire(scene, moment.now);

	struct screen *screen = scene_draw_turn(scene, moment, frame, &drawing);

	scene_show(scene, screen == &scene->idle ? NULL : screen);
	if (screen->class == CLASS_URGENT) /* the screen saver must not cover it */
		scene->saver.still_since = moment.now;

	int64_t next = NEVER;
	bool blanked = screensaver_apply(&scene->saver, &scene->settings, screen, moment.now, frame,
	                                 &next);
	int64_t relight = backlight_apply(&scene->backlight, &scene->settings, screen, blanked,
	                                  moment, &frame->light);

	next = MIN(next, relight);
	return MIN(next, scene_next_change(scene, screen, &drawing));
}

struct screen *scene_shown(const struct scene *scene)
{
	return scene->shown;
}

int64_t scene_age(struct scene *scene, const struct screen *screen, int64_t now)
{
	scene_pass_time(scene, now);
	return screen->age;
}

static bool rotates_by_hand(const struct scene *scene, const struct screen *screen)
{
	return scene->settings.rotation == ROTATION_MANUAL && screen->class < PRIORITY_ALERT;
}

bool scene_is_held(const struct scene *scene, const struct screen *screen)
{
	if (rotates_by_hand(scene, screen))
		return !scene->started && scene->classes[screen->class].turn == screen;
	return scene->held == screen;
}

struct screen *scene_next(const struct scene *scene, const struct screen *screen)
{
	int class = screen ? screen->class : CLASSES;

	if (screen && TAILQ_NEXT(screen, link))
		return TAILQ_NEXT(screen, link);
	while (class -- > 0)
		if (!TAILQ_EMPTY(&scene->classes[class].screens))
			return TAILQ_FIRST(&scene->classes[class].screens);
	return NULL;
}

size_t scene_count(const struct scene *scene)
{
	return scene->count;
}

void scene_override_light(struct scene *scene, struct light_override override)
{
	scene->backlight.override = override;
	scene_invalidate(scene);
}

struct light_override scene_light_override(const struct scene *scene)
{
	return scene->backlight.override;
}

bool scene_is_asleep(const struct scene *scene)
{
	return scene->backlight.asleep;
}

void scene_wake(struct scene *scene, int64_t now)
{
	backlight_wake(&scene->backlight, &scene->settings, now);
	scene->saver.still_since = now;
	scene_invalidate(scene);
}

bool scene_press(struct scene *scene, const char *name)
{
	struct screen *shown = scene->shown;
	int key = names_find(key_names, name);

	if (!shown || (shown->class == CLASS_URGENT && key != KEY_ESCAPE))
		return false;

	struct class *class = &scene->classes[shown->class];

	if (key == KEY_LEFT || key == KEY_RIGHT) {
		class_rotate(class, key == KEY_RIGHT);
		if (scene->held == shown)
			scene->held = class->turn;
	} else if (key == KEY_ENTER && rotates_by_hand(scene, shown)) {
		scene->started = !scene->started;
		shown->turn_began = shown->age;
	} else if (key == KEY_ENTER) {
		scene->held = scene->held == shown ? NULL : shown;
	} else if (key == KEY_ESCAPE && shown->content.priority == PRIORITY_ALERT) {
		shown->handlers->notify(shown, SCREEN_DISMISSED);
	} else {
		return false;
	}
	scene_invalidate(scene);
	return true;
}
