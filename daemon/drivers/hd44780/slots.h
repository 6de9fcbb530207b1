/* Turns cells into codes: decides which glyphs get one of a controller's slots, and which slot. */
#pragma once

#include "daemon/display/scroll_detect.h"
#include "daemon/drivers/hd44780/planner.h"

/* A glyph that the frame asks for and the ROM lacks. */
struct need {
	uint8_t dots[DOT_ROWS];
	int place; /* of its first cell */
	int loss;  /* to the reader, if its cells get their stand-ins */
	bool moving, was_drawn, was_spelled;
	bool drawn, placed;
	uint8_t code;
};

struct needs {
	struct need list[DDRAM_SIZE];
	int count;
};

/* One controller's history. Starts as zeros but for the first three members. */
struct slots {
	int chip;
	enum rom rom;
	bool heals;
	struct needs last;
	uint64_t frames, used_in[MAX_SLOTS];
};

/*
 * Fills `picture` from the frame that `detector` saw last. True if it could be drawn better once
 * the scrolling has stopped.
 */
bool slots_assign(struct slots *slots, const struct batch *batch,
                  const struct scroll_detector *detector, int64_t now, struct target *target);
