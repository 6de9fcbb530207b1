/* What applies to the display whichever screen has it: the light and the screen saver. */
#pragma once

#include "daemon/scene/screen.h"

struct ambience {
	enum light override;
	bool urgent;         /* an alert or a menu had the display when last drawn */
	int64_t roused;      /* the last key, or the last moment of urgency */
	int64_t still_since; /* when `last` appeared */
	struct frame last;
};

/* Ends the light's time-out and the screen saver. */
void ambience_wake(struct ambience *ambience, int64_t now);

/* Finishes the frame that `screen` was drawn into. Returns when that would next differ. */
int64_t ambience_apply(struct ambience *ambience, const struct scene_settings *settings,
                       const struct screen *screen, int64_t now, struct frame *frame);
