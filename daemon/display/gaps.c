#include "daemon/display/gaps.h"

enum { LEFT_DOT = 1 << (DOT_COLS - 1), RIGHT_DOT = 1 };

/* Box drawing and block elements, which bars also have as their stand-ins; and big digits. */
static bool joins_up(const struct cell *cell)
{
	return cell->big || (cell->ch >= U'─' && cell->ch <= U'▟');
}

uint8_t gap_after(const struct frame *frame, int row, int col)
{
	const struct cell *left = &frame->cells[row][col], *right = left + 1;
	uint8_t gap = 0;

	if (col == frame->cols - 1 || !joins_up(left) || !joins_up(right))
		return 0;
	for (int y = 0; y < DOT_ROWS; y++)
		if (left->dots[y] & RIGHT_DOT && right->dots[y] & LEFT_DOT)
			gap |= (uint8_t)(1 << y);
	return gap;
}
