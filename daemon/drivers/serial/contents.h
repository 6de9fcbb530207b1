/* What a module's memory holds, or should hold: a code for each cell, and the glyphs. */
#pragma once

#include "daemon/display/driver.h"

enum { SLOTS = 8 };

struct contents {
	uint8_t codes[MAX_ROWS][MAX_COLS];
	struct slot {
		uint8_t dots[DOT_ROWS];
		bool defined;
		uint64_t used_in; /* the last frame that showed it */
	} slots[SLOTS];
	uint64_t frames;
	struct cursor cursor;
};

/* Spaces, and no glyphs. */
void contents_init(struct contents *contents);

/* Takes in a frame. A glyph keeps its slot; a new one gets the slot that was shown longest ago. */
void contents_update(struct contents *contents, const struct frame *frame, enum rom rom);

bool contents_shows_slot(const struct contents *contents, int slot);
