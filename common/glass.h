/* A picture of the panel, dot by dot: what a terminal or an image file is drawn from. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

#include "common/color.h"

enum { MAX_COLS = 40, MAX_ROWS = 8, DOT_COLS = 5, DOT_ROWS = 8, FULL_LIGHT = 100 };

/* An OLED's dots are lit on black. A pixel OLED has no room between rows, and dots between cells.
 */
enum glass_kind { GLASS_LCD, GLASS_OLED, GLASS_PIXEL_OLED };

/* In that order, ending in NULL. */
extern const char *const glass_kind_names[];

/* A light that cannot dim is on at any level above 0. */
struct backlight {
	int level;      /* 0 to FULL_LIGHT */
	uint32_t color; /* 0xrrggbb */
};

struct cursor {
	int row, col;
	bool underline, blink; /* neither: no cursor */
};

struct glass_cell {
	uint32_t ch;            /* for where there is no room for dots; never a control character */
	uint8_t dots[DOT_ROWS]; /* top row first; bit 4 is the leftmost dot */
	uint8_t gap;            /* a pixel OLED's dots to the right of the cell; bit 0 is on top */
};

struct glass {
	enum glass_kind kind;
	int cols, rows;
	struct backlight light;
	struct cursor cursor;
	struct glass_cell cells[MAX_ROWS][MAX_COLS];
};
