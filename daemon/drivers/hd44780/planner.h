/* Finds the instructions that take a controller from its shadow to a target in the least time. */
#pragma once

#include "daemon/drivers/hd44780/runs.h"

/* What one controller should show, by the places of a display that is not shifted. */
struct target {
	int16_t memory[MEMORY_SIZE]; /* ANY outside the window and in slots that are not used */
	uint8_t control;             /* DISPLAY_ON and the kind of cursor */
	int cursor;
	bool must_end_home; /* if it replaces most of the last one, it must end at shift 0 */
};

/* Adds the cheapest plan to the batch: nothing, if the target is there already. */
void planner_draw(struct batch *batch, int chip, const struct target *target);

/* Moves the picture that is on the glass to shift 0, by way of a Return Home. */
void planner_go_home(struct batch *batch, int chip, const struct target *target);

/* Whether planner_go_home() can do so unseen. */
bool planner_can_go_home_unseen(const struct batch *batch, int chip);

/* The cursor is wherever the address counter is, so it is hidden while that wanders. */
void planner_hide_cursor(struct batch *batch, int chip);
void planner_place_cursor(struct batch *batch, int chip, const struct target *target);
