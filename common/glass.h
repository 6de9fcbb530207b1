/* A picture of the panel, dot by dot: what a terminal or an image file is drawn from. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

#include "common/color.h"

enum { MAX_COLS = 40, MAX_ROWS = 8, DOT_COLS = 5, DOT_ROWS = 8, FULL_LIGHT = 100 };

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
};

struct glass {
	int cols, rows;
	struct backlight light;
	struct cursor cursor;
	struct glass_cell cells[MAX_ROWS][MAX_COLS];
};
