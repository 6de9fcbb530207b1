/* Connects a scene to a display, which knows nothing of scenes. */
#pragma once

#include "daemon/display/display.h"
#include "daemon/scene/scene.h"

/* A display that renders the scene whenever it changes. It has yet to be opened. */
struct display *output_new(struct event_base *base, struct scene *scene,
                           const struct panel_settings *settings);

/* Frees the display, leaving the lines of `farewell` on the glass. */
void output_free(struct display *display, struct scene *scene, const char *farewell);
