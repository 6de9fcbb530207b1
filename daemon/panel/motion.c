#include "daemon/panel/motion.h"

#include "protocol/common.h"

#define REST_AFTER (2 * SECOND)

enum { LONGEST_STEP = 4 };

/* Whether most of the row's new ink lay `step` cells away. Part of the row may stand still. */
static bool slid(const struct cell *before, const struct cell *after, int cols, int step)
{
	int changed = 0, explained = 0;

	for (int col = 0; col < cols; col++) {
		int from = col + step;

		if (after[col].ch == ' ' || after[col].ch == before[col].ch)
			continue;
		changed++;
		explained += from >= 0 && from < cols && after[col].ch == before[from].ch;
	}
	return explained && 2 * explained >= changed;
}

void motion_watch(struct motion *motion, const struct frame *frame, int64_t now)
{
	for (int row = 0; row < frame->rows; row++)
		for (int step = -LONGEST_STEP; step <= LONGEST_STEP; step++)
			if (slid(motion->last.cells[row], frame->cells[row], frame->cols, step))
				motion->until[row] = now + REST_AFTER;
	motion->last = *frame;
}

bool motion_moves(const struct motion *motion, int row, int col, int64_t now)
{
	return motion->last.cells[row][col].moving || now < motion->until[row];
}

int64_t motion_next_rest(const struct motion *motion, int64_t now)
{
	int64_t next = NEVER;

	for (int row = 0; row < MAX_ROWS; row++)
		if (motion->until[row] > now)
			next = MIN(next, motion->until[row]);
	return next;
}
