#include "daemon/display/scroll_detect.h"

#include "common/macros.h"

#define STILL_AFTER (2 * SECOND)

/* In cells to the left, the likeliest first. */
static const int steps[] = { 1, -1, 2, -2, 3, -3, 4, -4 };

/* Counts a row's new characters that stood `step` cells away before, or all of them for step 0. */
static int count_arrivals(const struct cell *before, const struct cell *after, int cols, int step)
{
	int count = 0;

	for (int col = MAX(0, -step); col < MIN(cols, cols - step); col++) {
		if (after[col].ch == ' ' || after[col].ch == before[col].ch)
			continue;
		if (step == 0 || after[col].ch == before[col + step].ch)
			count++;
	}
	return count;
}

/* Part of a scrolling row may stand still, and may change between two steps. */
static void feed_row(struct scroll_detector *detector, const struct frame *frame, int row,
                     int64_t now)
{
	const struct cell *before = detector->last.cells[row], *after = frame->cells[row];
	int cols = frame->cols;
	int changed = count_arrivals(before, after, cols, 0);
	int filled = 0, moved = 0;

	for (int col = 0; col < cols; col++)
		if (after[col].ch != ' ')
			filled++;
	detector->step[row] = 0;
	for (size_t i = 0; changed && i < COUNT(steps); i++) {
		int arrivals = count_arrivals(before, after, cols, steps[i]);

		if (arrivals > moved) {
			moved = arrivals;
			detector->step[row] = steps[i];
		}
	}
	if (moved && 2 * moved >= changed)
		detector->until[row] = now + STILL_AFTER;
	else if (!filled || 2 * changed > filled) /* the text is gone, or is another */
		detector->until[row] = 0;
}

void scroll_detector_feed(struct scroll_detector *detector, const struct frame *frame, int64_t now)
{
	for (int row = 0; row < frame->rows; row++)
		feed_row(detector, frame, row, now);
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
