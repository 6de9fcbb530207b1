/* A repair: writes all of the shadow to the panel again, in slices, with nothing to see. */
#pragma once

#include "daemon/drivers/hd44780/planner.h"

/* Starts as zeros. */
struct heal {
	int next, left; /* of all controllers' places. A repair that is overtaken loses no ground */
	unsigned adrift; /* controllers yet to get a Return Home, the only cure for a stray shift */
	int64_t home_by; /* until then, they wait for a moment when it cannot be seen */
};

/* Adds the first part of a repair to the batch. heal_continue() must follow in the same batch. */
void heal_begin(struct heal *heal, struct batch *batch, const struct bus_settings *bus,
                int64_t home_by);

/* Adds more of it, until the batch costs `budget`. `pictures` are on the glass, one a chip. */
void heal_continue(struct heal *heal, struct batch *batch, const struct picture *pictures,
                   int64_t budget, int64_t now);

/*
 * Draws a new picture. A move home that would be seen, and cannot wait for the frame expected at
 * `next_frame`, becomes part of this change.
 */
void heal_draw(struct heal *heal, struct batch *batch, int chip, const struct picture *picture,
               int64_t next_frame);

/* When there is more to add, or NEVER. */
int64_t heal_due(const struct heal *heal, const struct batch *batch);

/* Returns the status that a sound controller gives after the batch, to which it may add. */
uint8_t heal_prepare_check(struct batch *batch, int chip);
