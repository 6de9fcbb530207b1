/* The panel and its upkeep. Plain data without pointers, so that it can be compared. */
#pragma once

#include "daemon/display/charset/charset.h"
#include "daemon/drivers/hd44780/bus/settings.h"

struct panel_settings {
	int cols, rows;
	bool linear; /* a 16x1 that is one line of 16, rather than two of 8 */
	bool tall;   /* the 5x10 font of one-line mode, with four glyph slots */
	enum rom rom;
	int64_t heal; /* nanoseconds between repairs; 0 is off */
	int max_fps;
	struct bus_settings bus;
};
