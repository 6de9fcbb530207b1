/* A heal writes all of the shadow to the panel again, in steps, with nothing to see. */
#pragma once

#include "daemon/drivers/hd44780/planner.h"

/* Starts as zeros. */
struct heal {
	int next; /* the place to write, counting through all controllers. A new heal goes on here
	           */
	int left; /* places still to write */
	unsigned needs_home; /* controllers yet to get a Return Home, which undoes a stray shift */
	int64_t home_by;     /* until then, the Return Home waits for a moment when it is unseen */
};

/* Adds the first part of a heal to the batch. heal_step() must follow in the same batch. */
void heal_begin(struct heal *heal, struct batch *batch, const struct bus_settings *bus,
                int64_t home_by);

/* Adds more of it, until the batch costs `budget`. `targets` are what each controller shows. */
void heal_step(struct heal *heal, struct batch *batch, const struct target *targets, int64_t budget,
               int64_t now);

/*
 * Draws a new target. If a Return Home would be seen, and is due before the frame that is expected
 * at `next_frame`, it is made now, while the picture changes anyway.
 */
void heal_draw(struct heal *heal, struct batch *batch, int chip, const struct target *target,
               int64_t next_frame);

/* When heal_step() has more to add, or NEVER. */
int64_t heal_due(const struct heal *heal, const struct batch *batch);

/* Returns the status that a healthy controller gives after the batch, to which it may add. */
uint8_t heal_prepare_check(struct batch *batch, int chip);
