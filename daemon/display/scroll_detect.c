#include "daemon/display/scroll_detect.h"

#include "common/macros.h"

#define REST_AFTER (2 * SECOND)

enum { LONGEST_STEP = 4 };

/* How much of a row's ink is new, and lay `step` cells away. A step of 0 counts all that is new. */
static int count_arrivals(const struct cell *before, const struct cell *after, int cols, int step)
{
	int count = 0;

	for (int col = MAX(0, -step); col < MIN(cols, cols - step); col++)
		count += after[col].ch != ' ' && after[col].ch != before[col].ch &&
		         (!step || after[col].ch == before[col + step].ch);
	return count;
}

/* Part of a scrolling row may stand still, and may change between two steps. */
static void watch_row(int64_t *until, const struct cell *before, const struct cell *after, int cols,
                      int64_t now)
{
	int ink = 0, changed = count_arrivals(before, after, cols, 0), slid = 0;

	for (int col = 0; col < cols; col++)
		ink += after[col].ch != ' ';
	for (int step = -LONGEST_STEP; step <= LONGEST_STEP; step++)
		slid = MAX(slid, step ? count_arrivals(before, after, cols, step) : 0);
	if (slid && 2 * slid >= changed)
		*until = now + REST_AFTER;
	else if (!ink || 2 * changed > ink)
		*until = 0;
}

void scroll_detector_feed(struct scroll_detector *detector, const struct frame *frame, int64_t now)
{
	for (int row = 0; row < frame->rows; row++)
		watch_row(&detector->until[row], detector->last.cells[row], frame->cells[row],
		          frame->cols, now);
	detector->last = *frame;
}

bool scroll_detector_is_moving(const struct scroll_detector *detector, int row, int col,
                               int64_t now)
{
	return detector->last.cells[row][col].moving || now < detector->until[row];
}

int64_t scroll_detector_next_stop(const struct scroll_detector *detector, int64_t now)
{
	int64_t next = NEVER;

	for (int row = 0; row < MAX_ROWS; row++)
		if (detector->until[row] > now)
			next = MIN(next, detector->until[row]);
	return next;
}
