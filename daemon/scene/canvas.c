#include "daemon/scene/canvas.h"

#include "common/macros.h"
#include "daemon/scene/icon.h"
#include "daemon/scene/text.h"

struct canvas canvas_whole(struct drawing *drawing)
{
	struct box all = { 0, 0, drawing->frame->cols, drawing->frame->rows };

	return (struct canvas){ .drawing = drawing, .area = all, .clip = all };
}

static struct box box_overlap(struct box a, struct box b)
{
	int row = MAX(a.row, b.row), col = MAX(a.col, b.col);

	return (struct box){ row, col, MIN(a.col + a.width, b.col + b.width) - col,
		             MIN(a.row + a.height, b.row + b.height) - row };
}

struct canvas canvas_part(const struct canvas *canvas, struct box box)
{
	struct canvas part = *canvas;

	if (!box.width)
		box.width = canvas->area.width - box.col;
	if (!box.height)
		box.height = canvas->area.height - box.row;
	part.area = (struct box){ canvas->area.row + box.row, canvas->area.col + box.col, box.width,
		                  box.height };
	part.clip = box_overlap(part.area, canvas->clip);
	return part;
}

static bool canvas_shows(const struct canvas *canvas, int row, int col)
{
	row += canvas->area.row - canvas->clip.row;
	col += canvas->area.col - canvas->clip.col;
	return row >= 0 && row < canvas->clip.height && col >= 0 && col < canvas->clip.width;
}

void canvas_put(const struct canvas *canvas, int row, int col, struct cell cell)
{
	cell.moving = canvas->moving && cell.ch != ' ';
	if (canvas_shows(canvas, row, col))
		canvas->drawing->frame->cells[canvas->area.row + row][canvas->area.col + col] =
			cell;
}

static struct cell glyph_cell(const struct glyph *glyph, const struct canvas *canvas)
{
	int64_t now = canvas->drawing->now;

	if (glyph->count == 1)
		return glyph->frames[0];
	canvas_wake_in(canvas, glyph->interval - now % glyph->interval);
	return glyph->frames[now / glyph->interval % glyph->count];
}

void canvas_put_unit(const struct canvas *canvas, int row, int col, uint32_t unit)
{
	struct cell cell = { .ch = unit == '\n' ? ' ' : unit };

	if (!canvas_shows(canvas, row, col))
		return;
	if (unit >= TEXT_ICON)
		cell = icon_cell(unit);
	else if (unit >= TEXT_GLYPH)
		cell = glyph_cell(&canvas->drawing->glyphs[unit - TEXT_GLYPH], canvas);
	canvas_put(canvas, row, col, cell);
}

void canvas_fill(const struct canvas *canvas, uint32_t ch)
{
	const struct box *clip = &canvas->clip;

	for (int row = clip->row; row < clip->row + clip->height; row++)
		for (int col = clip->col; col < clip->col + clip->width; col++)
			canvas->drawing->frame->cells[row][col] = (struct cell){ .ch = ch };
}

void canvas_wake_in(const struct canvas *canvas, int64_t delay)
{
	struct drawing *drawing = canvas->drawing;

	if (canvas->clip.width > 0 && canvas->clip.height > 0)
		drawing->next = MIN(drawing->next, drawing->now + delay);
}
