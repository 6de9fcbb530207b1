/* Notices scrolling text, whether the daemon scrolls it or a client does. */
#pragma once

#include "daemon/display/frame.h"

struct scroll_detector {
	struct frame last;
	int64_t until[MAX_ROWS]; /* a row counts as scrolling until then */
	int step[MAX_ROWS];      /* how far to the left its text moved with the last frame */
};

/* Takes note of the next frame. The struct starts as zeros. */
void scroll_detector_feed(struct scroll_detector *detector, const struct frame *frame, int64_t now);

/* Whether a cell of that frame may be scrolling. */
bool scroll_detector_is_moving(const struct scroll_detector *detector, int row, int col,
                               int64_t now);

/* When the next row counts as still, unless it scrolls again, or NEVER. */
int64_t scroll_detector_next_stop(const struct scroll_detector *detector, int64_t now);
