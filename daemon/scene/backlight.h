/* When the light is on: by a request, by the screen that is shown, or until a time-out. */
#pragma once

#include "daemon/scene/screen.h"

struct backlight_state {
	enum light override;
	bool urgent;      /* an alert or a menu had the display when last drawn */
	int64_t woken_at; /* the last key, or the last moment of urgency; starts the time-out */
};

/* Sets the light of the frame that `screen` was drawn into. Returns when that next changes. */
int64_t backlight_apply(struct backlight_state *state, const struct scene_settings *settings,
                        const struct screen *screen, int64_t now, struct frame *frame);
