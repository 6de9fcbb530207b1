/* The built-in icons. */
#pragma once

#include "common/icons.h"
#include "daemon/display/frame.h"

/* The text unit of the icon with this name, or 0. */
uint32_t icon_find(const char *name);

/* The cell for a unit from icon_find(). */
struct cell icon_cell(uint32_t unit);
