/* Where and when a widget draws: a clipped part of the frame, at a moment of its screen's life. */
#pragma once

#include "daemon/display/frame.h"

/* A glyph of a screen's own. It moves on to its next frame every `interval`. */
struct glyph {
	struct cell *frames;
	int count;
	int64_t interval;
};

/* In cells. A width or height of 0 reaches to the edge. */
struct box {
	int row, col, width, height;
};

/* One drawing of one screen. Times are the screen's age, which stands still while it is hidden. */
struct drawing {
	struct frame *frame;
	const struct glyph *glyphs;
	bool split_kana;
	int64_t wall; /* the calendar's time, for clocks */
	int64_t now;
	int64_t rewound; /* scrolling that began before this starts again */
	int64_t next;    /* result: when the picture next changes */
	int64_t pass;    /* result: how long the slowest scrolling takes to show everything */
};

struct canvas {
	struct drawing *drawing;
	struct box area; /* in the frame's coordinates; it may stick out */
	struct box clip;
	bool moving;
};

struct canvas canvas_whole(struct drawing *drawing);

/* A part of a canvas, which may be larger than it or start before it. */
struct canvas canvas_part(const struct canvas *canvas, struct box box);

void canvas_put(const struct canvas *canvas, int row, int col, struct cell cell);
void canvas_put_unit(const struct canvas *canvas, int row, int col, uint32_t unit);
void canvas_fill(const struct canvas *canvas, uint32_t ch);

/* Asks to be drawn again no later than this long from now. */
void canvas_wake_in(const struct canvas *canvas, int64_t delay);
