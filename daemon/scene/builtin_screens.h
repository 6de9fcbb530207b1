/* The daemon's own pictures. */
#pragma once

#include "daemon/scene/screen.h"

/* The host's name, a clock and, unless it is empty, the address; or nothing, as the settings say.
 */
struct content builtin_idle(const struct scene_settings *settings, const char *address);

/* The farewell, given with '|' between its lines. */
void builtin_message(const struct scene_settings *settings, const char *lines, struct frame *frame);
