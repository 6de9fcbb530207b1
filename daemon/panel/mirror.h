/* What a virtual panel shows, read from its controller models rather than from the shadow. */
#pragma once

#include "daemon/bus/bus.h"
#include "daemon/frame.h"
#include "daemon/panel/settings.h"

/* `frame` lends the light, and a name for each glyph. False on real hardware. */
bool mirror_read(struct bus *bus, const struct panel_settings *settings, const struct frame *frame,
                 struct glass *glass);
