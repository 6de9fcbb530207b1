/* Turns a frame's cells into the pixels of a dot-matrix display. */
#pragma once

#include "daemon/display/frame.h"

/* A page is eight rows of pixels. Each byte is one column of a page, with bit 0 on top. */
enum { RASTER_WIDTH = 128, PAGE_ROWS = 8, MAX_PAGES = 8 };

enum { CELL_WIDTH = DOT_COLS + 1, RASTER_COLS = RASTER_WIDTH / CELL_WIDTH };

struct raster {
	uint8_t pages[MAX_PAGES][RASTER_WIDTH];
};

/* Every cell must be a bitmap. A frame that is smaller than the display is enlarged and centred. */
void raster_draw(struct raster *raster, int pages, const struct frame *frame);
