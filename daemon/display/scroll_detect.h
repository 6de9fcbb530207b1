/* Notices scrolling text, whether the daemon scrolls it or a client does. */
#pragma once

#include "daemon/display/frame.h"

struct slide {
	struct frame last;
	int64_t until[MAX_ROWS]; /* a row counts as scrolling until then */
};

/* Takes note of the next frame. The struct starts as zeros. */
void slide_watch(struct slide *slide, const struct frame *frame, int64_t now);

/* Whether a cell of that frame may be scrolling. */
bool slide_moves(const struct slide *slide, int row, int col, int64_t now);

/* When the next row comes to rest, unless it scrolls again, or NEVER. */
int64_t slide_next_rest(const struct slide *slide, int64_t now);
