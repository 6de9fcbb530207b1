/* Scrolling: how far content that is larger than its window has moved by now. */
#pragma once

#include "daemon/scene/canvas.h"

enum motion_kind {
	MOTION_NONE,
	MOTION_LOOP,   /* round and round, with a gap before the beginning comes again */
	MOTION_TICKER, /* the same, even if the content fits */
	MOTION_BOUNCE, /* to the end and back */
	MOTION_REWIND, /* to the end, then a jump to the beginning */
};

struct motion {
	enum motion_kind kind;
	int64_t step;  /* the time between steps; 0 stands still */
	int64_t pause; /* before the first step, and before each change of direction */
	int stride;    /* cells a step */
	int gap;
	int lead; /* a loop begins this many cells before its content */

	bool started;
	int64_t since; /* when the present cycle began */
};

struct position {
	int offset; /* the first cell of the content that is in the window */
	int period; /* for a loop, the cells after which the content repeats; else 0 */
	bool moving;
};

/* A comfortable pace for reading: the crystal smears at more than about four cells a second. */
struct motion motion_default(enum motion_kind kind);

/* Goes on from where `old` is, if both move in the same way. */
void motion_carry_on(struct motion *motion, const struct motion *old);

/* Also tells the canvas when the next step is due, and how long a whole pass takes. */
struct position motion_advance(struct motion *motion, const struct canvas *canvas, int content,
                               int window);
