/* What a virtual panel shows, read from its controller models rather than from the shadow. */
#pragma once

#include "daemon/display/frame.h"
#include "daemon/display/settings.h"
#include "daemon/drivers/hd44780/bus/bus.h"

/* The light, and a name for each glyph, are taken from `frame`. False on real hardware. */
bool read_back_glass(struct bus *bus, const struct panel_settings *settings,
                     const struct frame *frame, struct glass *glass);
