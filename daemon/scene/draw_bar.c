#include <math.h>

#include "common/macros.h"
#include "daemon/scene/draw.h"

/* One row of dots of a cell that has `lit` rows or columns on, counted from where the bar starts.
 */
static uint8_t bar_dots(enum direction direction, int lit, int row)
{
	const uint8_t full = (1 << DOT_COLS) - 1;

	if (direction == DIRECTION_RIGHT)
		return (uint8_t)(full & ~(full >> lit));
	if (direction == DIRECTION_LEFT)
		return (uint8_t)((1 << lit) - 1);
	if (direction == DIRECTION_UP)
		row = DOT_ROWS - 1 - row;
	return row < lit ? full : 0;
}

static struct cell bar_cell(enum direction direction, int lit)
{
	static const uint32_t *const stand_ins[] = {
		[DIRECTION_RIGHT] = U" ▎▍▋▊█",
		[DIRECTION_LEFT] = U" ▕▕▐▐█",
		[DIRECTION_UP] = U" ▁▂▃▄▅▆▇█",
		[DIRECTION_DOWN] = U" ▔▔▔▀▀▀▀█",
	};
	uint8_t dots[DOT_ROWS];

	for (int row = 0; row < DOT_ROWS; row++)
		dots[row] = bar_dots(direction, lit, row);

	struct cell cell = cell_from_dots(dots, stand_ins[direction][lit]);

	cell.bar = true;
	return cell;
}

static void bar_fill(const struct canvas *canvas, enum direction direction, double level)
{
	const struct box *area = &canvas->area, *clip = &canvas->clip;
	bool sideways = direction == DIRECTION_RIGHT || direction == DIRECTION_LEFT;
	int per_cell = sideways ? DOT_COLS : DOT_ROWS;
	int dots = (int)(level * (sideways ? area->width : area->height) * per_cell + 0.5 + 1e-9);

	for (int row = clip->row - area->row; row < clip->row - area->row + clip->height; row++) {
		for (int col = clip->col - area->col; col < clip->col - area->col + clip->width;
		     col++) {
			const int cells_before[] = {
				[DIRECTION_RIGHT] = col,
				[DIRECTION_LEFT] = area->width - 1 - col,
				[DIRECTION_UP] = area->height - 1 - row,
				[DIRECTION_DOWN] = row,
			};
			int lit = MIN(dots - cells_before[direction] * per_cell, per_cell);

			if (lit <= 0)
				continue;

			struct cell cell = bar_cell(direction, lit);

			cell.foot = sideways && row == area->height - 1;
			canvas_put(canvas, row, col, cell);
		}
	}
}

void draw_bar(struct widget *widget, const struct canvas *canvas)
{
	bar_fill(canvas, widget->direction, widget->level);
}

double level_of(double value, double min, double max)
{
	if (value <= min)
		return 0;
	if (value >= max)
		return 1;
	return (value - min) / (max - min);
}

void draw_spark(struct widget *widget, const struct canvas *canvas)
{
	const struct series *series = &widget->series;
	int count = MIN(series->count, canvas->area.width);
	const double *values = series->values + series->count - count;
	double min = series->min, max = series->max;

	for (int i = 0; i < count; i++) {
		if (isnan(series->min))
			min = fmin(min, values[i]);
		if (isnan(series->max))
			max = fmax(max, values[i]);
	}
	/* A flat line with no scale is drawn at half height, unless it is zero. */
	bool flat = min == max && min != 0 && isnan(series->min);
	for (int i = 0; i < count; i++) {
		struct canvas column = canvas_part(canvas, (struct box){ .col = i, .width = 1 });

		bar_fill(&column, DIRECTION_UP, flat ? 0.5 : level_of(values[i], min, max));
	}
}
