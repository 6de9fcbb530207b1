/* Notices scrolling text, whether the daemon scrolls it or a client does. */
#pragma once

#include "daemon/frame.h"

struct motion {
	struct frame last;
	int64_t until[MAX_ROWS]; /* a row counts as scrolling until then */
};

/* Takes note of the next frame. The struct starts as zeros. */
void motion_watch(struct motion *motion, const struct frame *frame, int64_t now);

/* Whether a cell of that frame may be scrolling. */
bool motion_moves(const struct motion *motion, int row, int col, int64_t now);

/* When the next row comes to rest, unless it scrolls again, or NEVER. */
int64_t motion_next_rest(const struct motion *motion, int64_t now);
