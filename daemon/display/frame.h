/* A frame: what the glass should show. The scene makes it and the panel draws it. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

#include "common/glass.h"

enum { FULL_BLOCK = 0x2588 };

struct cell {
	uint32_t ch; /* a Unicode character; for a bitmap, its stand-in */
	uint8_t dots[DOT_ROWS];
	uint8_t gap; /* once fitted to a pixel display: the dots to its right, bit 0 on top */
	bool bitmap; /* without it, `dots` are zero */
	bool bar;    /* part of a bar, which may be drawn a little fuller or emptier */
	bool foot;   /* in the lowest row of a bar that lies on its side */
	bool big;    /* part of a big digit */
	bool moving; /* part of a scrolling text, whose spelling must not change on the way */
};

struct frame {
	int cols, rows;
	struct backlight light;
	struct cursor cursor;
	struct cell cells[MAX_ROWS][MAX_COLS];
};

/* Spaces, with the light on and no cursor. */
void frame_init(struct frame *frame, int cols, int rows);

/* Whether the cells and the cursor are the same, whatever the light. */
bool frame_same_content(const struct frame *a, const struct frame *b);

bool frame_equal(const struct frame *a, const struct frame *b);
bool backlight_equal(struct backlight a, struct backlight b);

/* A bitmap cell, or the space or full block that looks the same and needs no slot. */
struct cell cell_from_dots(const uint8_t dots[DOT_ROWS], uint32_t stand_in);

/* The cursor, or all zeros if there is none to be seen on a glass of this size. */
struct cursor frame_cursor_within(const struct frame *frame, int cols, int rows);
