#include "daemon/drivers/ssd1306/raster.h"

#include <string.h>

#include "common/macros.h"

enum { ALL_DOTS = (1 << DOT_COLS) - 1 };

/* In pixels: a frame's top left corner, and the size of one of its dots. */
struct layout {
	int left, top, dot_width, dot_height;
};

/* Letters that are wider than usual, or more than twice as tall, would be hard to read. */
static struct layout layout_of(const struct frame *frame, int pages)
{
	int across = RASTER_COLS / frame->cols, down = pages / frame->rows;
	struct layout layout = { .dot_width = MIN(across, down),
		                 .dot_height = MIN(down, 2 * across) };

	if (frame->cols < RASTER_COLS)
		layout.left = (RASTER_WIDTH - frame->cols * CELL_WIDTH * layout.dot_width) / 2;
	layout.top = (pages - frame->rows * layout.dot_height) * PAGE_ROWS / 2;
	return layout;
}

/* `x` and `y` count the frame's dots. */
static void light_dot(struct raster *raster, const struct layout *layout, int x, int y)
{
	int left = layout->left + x * layout->dot_width, top = layout->top + y * layout->dot_height;

	for (int row = top; row < top + layout->dot_height; row++)
		for (int col = left; col < left + layout->dot_width; col++)
			raster->pages[row / PAGE_ROWS][col] |= (uint8_t)(1 << row % PAGE_ROWS);
}

/* A blinking cursor stands still in reverse, as blinking would keep the bus busy. */
static unsigned dots_with_cursor(const struct frame *frame, int row, int col, int y)
{
	const struct cursor *cursor = &frame->cursor;
	unsigned dots = frame->cells[row][col].dots[y];

	if (row != cursor->row || col != cursor->col)
		return dots;
	if (cursor->underline && y == DOT_ROWS - 1)
		return ALL_DOTS;
	return cursor->blink ? dots ^ ALL_DOTS : dots;
}

static void draw_cell(struct raster *raster, const struct layout *layout, const struct frame *frame,
                      int row, int col)
{
	unsigned gap = frame->cells[row][col].gap;

	for (int y = 0; y < DOT_ROWS; y++) {
		unsigned dots = dots_with_cursor(frame, row, col, y) << 1 | (gap >> y & 1);

		for (int x = 0; x < CELL_WIDTH; x++)
			if (dots >> (CELL_WIDTH - 1 - x) & 1)
				light_dot(raster, layout, col * CELL_WIDTH + x, row * DOT_ROWS + y);
	}
}

void raster_draw(struct raster *raster, int pages, const struct frame *frame)
{
	struct layout layout = layout_of(frame, pages);

	memset(raster, 0, sizeof *raster);
	for (int row = 0; row < frame->rows; row++)
		for (int col = 0; col < frame->cols; col++)
			draw_cell(raster, &layout, frame, row, col);
}
