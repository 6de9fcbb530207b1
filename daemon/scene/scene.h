/* Which screen has the display. Given the time, yields a frame and when it next changes. */
#pragma once

#include "daemon/scene/screen.h"

struct moment {
	int64_t now;  /* monotonic */
	int64_t wall; /* since 1970 */
};

struct scene;

struct scene *scene_new(const struct scene_settings *settings, int64_t now);

/* Every screen must have been removed. */
void scene_free(struct scene *scene);

void scene_configure(struct scene *scene, const struct scene_settings *settings);
const struct scene_settings *scene_settings(const struct scene *scene);

/* This machine's, for the idle screen. Empty if it has none. */
void scene_set_address(struct scene *scene, const char *address);

/* `changed` is called whenever scene_render() is due sooner than it last said. */
void scene_on_change(struct scene *scene, void (*changed)(void *context), void *context);

/* Asks for a render, after a change that the scene cannot know of. */
void scene_invalidate(const struct scene *scene);

/* The screen stays its owner's to free, after scene_remove(). */
void scene_add(struct scene *scene, struct screen *screen, int64_t now);
void scene_remove(struct scene *scene, struct screen *screen);

/* Takes note of a change to a screen's content, and renews its ttl. */
void scene_update(struct scene *scene, struct screen *screen, int64_t now);

/* The same, but leaves its ttl running. */
void scene_reclassify(struct scene *scene, struct screen *screen, int64_t now);

/* Gives it the turn in its class. */
void scene_bring_forward(struct scene *scene, struct screen *screen);

/* Ends its turn, unless the Enter key holds it. */
void scene_end_turn(struct scene *scene, const struct screen *screen);

/* Treats a screen as new: an alert blinks again, and must be shown to its end again. */
void scene_raise(struct scene *scene, struct screen *screen, int64_t now);

/* Stops a screen's age, or lets it run again. */
void scene_pause(struct scene *scene, struct screen *screen, bool paused, int64_t now);

/* Overrides the ttl, until the next update. */
void scene_expire_at(struct scene *scene, struct screen *screen, int64_t when);

/* Lets a screen expire once it has been on the display for this much longer, or NEVER. */
void scene_expire_after_showing(struct scene *scene, struct screen *screen, int64_t time,
                                int64_t now);

/* Expires and rotates screens, telling their owners. Returns when to call again: now at the
 * earliest, or NEVER. */
int64_t scene_render(struct scene *scene, struct moment moment, struct frame *frame);

/* As of the last render. NULL when idle. */
struct screen *scene_shown(const struct scene *scene);

/* How long a screen has been on the display. */
int64_t scene_age(struct scene *scene, const struct screen *screen, int64_t now);

/* Whether the Enter key, or the settings, have stopped the rotation at this screen. */
bool scene_is_held(const struct scene *scene, const struct screen *screen);

/* Every screen in turn, highest class first: start with NULL. */
struct screen *scene_next(const struct scene *scene, const struct screen *screen);
size_t scene_count(const struct scene *scene);

void scene_override_light(struct scene *scene, struct light_override override);
struct light_override scene_light_override(const struct scene *scene);

/* Whether scene_wake() would make the light brighter, as of the last render. */
bool scene_is_asleep(const struct scene *scene);

/* Someone is at the display: ends the light's time-out and the saver, and lights the night. */
void scene_wake(struct scene *scene, int64_t now);

/* What a key does that no client wants. False if it means nothing now. */
bool scene_press(struct scene *scene, const char *name);
