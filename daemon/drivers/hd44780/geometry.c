#include "daemon/drivers/hd44780/geometry.h"

#include "daemon/drivers/table.h"

enum { DDRAM_ADDRESSES = 0x80, TALL_ROWS = 11 };

struct geometry geometry_of(const struct panel_settings *settings)
{
	struct geometry geometry = {
		.cols = settings->cols,
		.rows = settings->rows,
		.chips = 1,
		.lines = 2,
		.window = settings->cols,
		.no_shift = settings->no_shift,
		.oled = controller_types[settings->bus.controller].oled != NULL,
		.slots = MAX_SLOTS,
		.glyph_rows = DOT_ROWS,
	};

	if (settings->cols * settings->rows > DDRAM_SIZE || settings->bus.chips > 1)
		geometry.chips = 2;
	else if (settings->rows > 2 && settings->bus.controller == CONTROLLER_US2066)
		geometry.lines = 4;
	else if (settings->rows > 2) /* each line goes on in the row after next */
		geometry.window *= 2;
	else if (settings->rows == 1 && settings->cols == 16 && !settings->linear)
		geometry.window /= 2;
	else if (settings->rows == 1)
		geometry.lines = 1;
	geometry.line_length = DDRAM_SIZE / geometry.lines;

	if (settings->tall && geometry.lines == 1) {
		geometry.tall = true;
		geometry.slots = MAX_SLOTS / 2;
		geometry.glyph_rows = TALL_ROWS;
	}
	return geometry;
}

int geometry_chip(const struct geometry *geometry, int row)
{
	return geometry->chips > 1 ? row / 2 : 0;
}

int geometry_place(const struct geometry *geometry, int row, int col)
{
	if (geometry->rows == 1)
		return col / geometry->window * geometry->line_length + col % geometry->window;
	return row % geometry->lines * geometry->line_length +
	       (row / geometry->lines * geometry->cols + col) % geometry->window;
}

/* The datasheets do not say where the counter goes from the end of CGRAM. */
int geometry_next(int place)
{
	if (place == MEMORY_SIZE - 1)
		return NOWHERE;
	return place == DDRAM_SIZE - 1 ? 0 : place + 1;
}

int geometry_along(const struct geometry *geometry, int place, int steps)
{
	int length = geometry->line_length, start = place - place % length;
	int offset = (place - start + steps) % length;

	return start + (offset < 0 ? offset + length : offset);
}

uint8_t geometry_address(const struct geometry *geometry, int place)
{
	if (place >= DDRAM_SIZE)
		return (uint8_t)(place - DDRAM_SIZE);
	return (uint8_t)(place / geometry->line_length * (DDRAM_ADDRESSES / geometry->lines) +
	                 place % geometry->line_length);
}

uint8_t geometry_slot_code(const struct geometry *geometry, int slot)
{
	return (uint8_t)(geometry->tall ? 2 * slot : slot);
}

int geometry_glyph_place(int code)
{
	return DDRAM_SIZE + code * DOT_ROWS;
}
