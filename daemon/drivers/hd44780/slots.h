/* Turns a frame's cells into one controller's codes, and decides which slot each glyph gets. */
#pragma once

#include "daemon/drivers/hd44780/planner.h"

/* When each slot was last on the glass, counted in frames. Starts as zeros. */
struct slots {
	uint64_t frames, used_in[MAX_SLOTS];
};

void slots_encode(struct slots *slots, const struct batch *batch, int chip,
                  const struct panel_settings *settings, const struct frame *frame,
                  struct target *target);
