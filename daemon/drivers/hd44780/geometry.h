/* Where a panel's cells and glyphs lie in its controllers' memory. */
#pragma once

#include "daemon/display/settings.h"

/*
 * A controller's bytes are numbered in the order in which its address counter visits them: first
 * DDRAM, line after line, then CGRAM. Such a number is a "place".
 */
enum { DDRAM_SIZE = 80, CGRAM_SIZE = 64, MEMORY_SIZE = DDRAM_SIZE + CGRAM_SIZE, NOWHERE = -1 };

enum { MAX_CHIPS = 2, MAX_SLOTS = 8, FIRST_ROM_CODE = 0x10 };

struct geometry {
	int cols, rows, chips;
	int lines, line_length; /* 1 of 80, 2 of 40, or a US2066's 4 of 20 */
	int window;             /* how much of each line is on the glass */
	bool tall;
	bool no_shift; /* lines may be of another length: neither shift them nor run off their end
	                */
	bool oled; /* its lines are not joined end to end, and a Clear would be seen as a flash */
	int slots, glyph_rows;
};

struct geometry geometry_of(const struct panel_settings *settings);

int geometry_chip(const struct geometry *geometry, int row);

/* The place under a cell while the display is not shifted. */
int geometry_place(const struct geometry *geometry, int row, int col);

/* Where the address counter is after a write to a place, or NOWHERE. */
int geometry_next(int place);

/* The place that lies `steps` further along the same line, which is a ring. */
int geometry_along(const struct geometry *geometry, int place, int steps);

/* The address of a place within DDRAM or CGRAM. */
uint8_t geometry_address(const struct geometry *geometry, int place);

/* The code that shows a slot, and the place of the first row of the glyph that a code shows. */
uint8_t geometry_slot_code(const struct geometry *geometry, int slot);
int geometry_glyph_place(int code);
