/* Sweeps or blanks a picture that has stood still for too long. */
#pragma once

#include "daemon/scene/screen.h"

struct screensaver {
	int64_t still_since; /* when `last` appeared, or someone last woke the display */
	struct frame last;
};

/*
 * Draws over the frame that `screen` was drawn into, if the time has come. `*next` is when the
 * frame changes without the saver, and becomes when it changes with it. True if the frame was
 * blanked.
 */
bool screensaver_apply(struct screensaver *saver, const struct scene_settings *settings,
                       const struct screen *screen, int64_t now, struct frame *frame,
                       int64_t *next);
