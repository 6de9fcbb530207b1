#include "daemon/display/frame.h"

#include <string.h>

void frame_init(struct frame *frame, int cols, int rows)
{
	*frame = (struct frame){ .cols = cols, .rows = rows, .light = { FULL_LIGHT, WHITE } };
	for (int row = 0; row < rows; row++)
		for (int col = 0; col < cols; col++)
			frame->cells[row][col].ch = ' ';
}

static bool cell_equal(const struct cell *a, const struct cell *b)
{
	return a->ch == b->ch && a->bitmap == b->bitmap && a->bar == b->bar && a->foot == b->foot &&
	       a->big == b->big && a->moving == b->moving && !memcmp(a->dots, b->dots, DOT_ROWS);
}

static bool cursor_equal(const struct cursor *a, const struct cursor *b)
{
	return a->row == b->row && a->col == b->col && a->underline == b->underline &&
	       a->blink == b->blink;
}

bool frame_same_content(const struct frame *a, const struct frame *b)
{
	if (a->cols != b->cols || a->rows != b->rows || !cursor_equal(&a->cursor, &b->cursor))
		return false;
	for (int row = 0; row < a->rows; row++)
		for (int col = 0; col < a->cols; col++)
			if (!cell_equal(&a->cells[row][col], &b->cells[row][col]))
				return false;
	return true;
}

bool frame_equal(const struct frame *a, const struct frame *b)
{
	return backlight_equal(a->light, b->light) && frame_same_content(a, b);
}

bool backlight_equal(struct backlight a, struct backlight b)
{
	return a.level == b.level && a.color == b.color;
}

struct cell cell_from_dots(const uint8_t dots[DOT_ROWS], uint32_t stand_in)
{
	struct cell cell = { .ch = stand_in, .bitmap = true };
	unsigned any = 0, all = 0x1f;

	for (int row = 0; row < DOT_ROWS; row++) {
		cell.dots[row] = dots[row];
		any |= dots[row];
		all &= dots[row];
	}
	if (!any)
		return (struct cell){ .ch = ' ' };
	if (all == 0x1f)
		return (struct cell){ .ch = FULL_BLOCK };
	return cell;
}

struct cursor frame_cursor_within(const struct frame *frame, int cols, int rows)
{
	struct cursor cursor = frame->cursor;
	bool inside = cursor.row >= 0 && cursor.row < rows && cursor.col >= 0 && cursor.col < cols;

	if (inside && (cursor.underline || cursor.blink))
		return cursor;
	return (struct cursor){ 0 };
}
