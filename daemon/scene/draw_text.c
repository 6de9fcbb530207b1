#include <string.h>

#include "common/clock_format.h"
#include "common/macros.h"
#include "daemon/scene/draw.h"

int align_start(enum align align, int length, int width)
{
	int spare = MAX(width - length, 0);

	if (align == ALIGN_LEFT)
		return 0;
	return align == ALIGN_CENTER ? spare / 2 : spare;
}

static void draw_span(const struct widget *widget, const struct canvas *canvas, int row, int from,
                      int length)
{
	int start = align_start(widget->align, length, canvas->area.width);

	for (int i = 0; i < MIN(length, canvas->area.width); i++)
		canvas_put_unit(canvas, row, start + i, widget->text.units[from + i]);
}

static void draw_line(struct widget *widget, struct canvas canvas)
{
	const struct text *text = &widget->text;
	int width = canvas.area.width;
	struct position position = motion_advance(&widget->motion, &canvas, text->length, width);

	canvas.moving |= position.moving;
	if (!position.period) {
		draw_span(widget, &canvas, 0, position.offset, text->length - position.offset);
		if (widget->layout == LAYOUT_ELLIPSIS && text->length > width)
			canvas_put_unit(&canvas, 0, width - 1, U'…');
		return;
	}
	if (widget->direction == DIRECTION_RIGHT)
		position.offset = position.period - position.offset;
	for (int col = 0; col < width; col++) {
		int at = (position.offset + col) % position.period;

		canvas_put_unit(&canvas, 0, col, at < text->length ? text->units[at] : ' ');
	}
}

int count_rows(const struct widget *widget, int width)
{
	int rows = 0;

	if (widget->layout != LAYOUT_WORDS)
		return howmany(widget->text.length, width);

	for (int at = 0; at < widget->text.length; rows++)
		text_next_row(&widget->text, &at, width);
	return rows;
}

/* Where a row of the content now is in the window, which may be outside it. */
static int row_in_window(const struct widget *widget, struct position position, int row)
{
	if (!position.period)
		return row - position.offset;
	if (widget->direction == DIRECTION_DOWN)
		return (row + position.offset) % position.period;
	return (row - position.offset + position.period) % position.period;
}

static void draw_rows(struct widget *widget, struct canvas canvas)
{
	int width = canvas.area.width, height = canvas.area.height;
	int rows = widget->motion.kind ? count_rows(widget, width) : height;
	struct position position = motion_advance(&widget->motion, &canvas, rows, height);

	canvas.moving |= position.moving;
	for (int at = 0, row = 0; row < rows && at < widget->text.length; row++) {
		int from = at, length = text_next_row(&widget->text, &at, width);
		int y = row_in_window(widget, position, row);

		if (y >= 0 && y < height)
			draw_span(widget, &canvas, y, from, length);
	}
}

/* Rows of equal length need no search, so only those in sight are visited. They do not loop. */
static void draw_full_rows(struct widget *widget, struct canvas canvas)
{
	int width = canvas.area.width, rows = count_rows(widget, width);
	struct position position =
		motion_advance(&widget->motion, &canvas, rows, canvas.area.height);
	int top = canvas.clip.row - canvas.area.row;
	int bottom = MIN(top + canvas.clip.height, rows - position.offset);

	canvas.moving |= position.moving;
	for (int y = top; y < bottom; y++) {
		int from = (y + position.offset) * width;

		draw_span(widget, &canvas, y, from, MIN(widget->text.length - from, width));
	}
}

void draw_text(struct widget *widget, const struct canvas *canvas)
{
	if (widget->layout == LAYOUT_WORDS)
		draw_rows(widget, *canvas);
	else if (widget->layout == LAYOUT_CELLS)
		draw_full_rows(widget, *canvas);
	else
		draw_line(widget, *canvas);
}

void draw_title(struct widget *widget, const struct canvas *canvas)
{
	enum { MARGIN = 3, NARROWEST = 8 }; /* each side has at least two blocks and a space */
	int length = MIN(widget->text.length, canvas->area.width - 2 * MARGIN);

	if (canvas->area.width < NARROWEST) {
		draw_line(widget, *canvas);
		return;
	}
	for (int col = 0; col < canvas->area.width; col++)
		if (col < MARGIN - 1 || col > MARGIN + length)
			canvas_put_unit(canvas, 0, col, FULL_BLOCK);
	draw_line(widget, canvas_part(canvas, (struct box){ 0, MARGIN, length, 1 }));
}

void draw_clock(struct widget *widget, const struct canvas *canvas)
{
	char now[512];

	canvas_wake_in(canvas,
	               clock_format(now, sizeof now, widget->format, canvas->drawing->wall));
	text_append(&widget->text, now, strlen(now), canvas->drawing->split_kana);
	if (widget->big)
		draw_big(widget, canvas);
	else
		draw_text(widget, canvas);
	text_clear(&widget->text);
}
