/* How the light shines: by a request, the screen that is shown, the time-out and the night. */
#pragma once

#include "daemon/scene/scene.h"

struct backlight_state {
	struct light_override override;
	bool demanded;       /* the screen that was last drawn held off the time-out */
	bool wakes_at_night; /* and the night too */
	bool asleep;         /* a key would make the light brighter */
	int64_t woken_at;    /* the last key, or the end of a demand; starts the time-out */
	int64_t awake_until; /* the night has no effect before this */
};

/* A key was pressed. */
void backlight_wake(struct backlight_state *state, const struct scene_settings *settings,
                    int64_t now);

/* Decides the light for a screen, which the saver may have blanked. Returns when it next changes.
 */
int64_t backlight_apply(struct backlight_state *state, const struct scene_settings *settings,
                        const struct screen *screen, bool blanked, struct moment moment,
                        struct backlight *light);
