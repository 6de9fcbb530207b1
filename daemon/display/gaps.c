#include "daemon/display/gaps.h"

enum { LEFT_DOT = 1 << (DOT_COLS - 1), RIGHT_DOT = 1 };

/* Box drawing and block elements, which bars also have as their stand-ins; and big digits. */
static bool joins_up(const struct cell *cell)
{
	return cell->big || (cell->ch >= U'─' && cell->ch <= U'▟');
}

static void join(struct cell *left, const struct cell *right)
{
	if (!joins_up(left) || !joins_up(right))
		return;
	for (int y = 0; y < DOT_ROWS; y++)
		if (left->dots[y] & RIGHT_DOT && right->dots[y] & LEFT_DOT)
			left->gap |= (uint8_t)(1 << y);
}

static bool has_bar(const struct frame *frame, int row)
{
	for (int col = 0; col < frame->cols; col++)
		if (frame->cells[row][col].bar)
			return true;
	return false;
}

void gaps_draw(struct frame *frame)
{
	for (int row = 0; row < frame->rows; row++) {
		struct cell *cells = frame->cells[row];
		bool bar_below = row + 1 < frame->rows && has_bar(frame, row + 1);

		for (int col = 0; col < frame->cols; col++)
			if (cells[col].foot && bar_below)
				cells[col].dots[DOT_ROWS - 1] = 0;
		for (int col = 1; col < frame->cols; col++)
			join(&cells[col - 1], &cells[col]);
	}
}
