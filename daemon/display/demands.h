/* Reads rows of a frame as a problem of choice: the glyphs, and what else each cell could show. */
#pragma once

#include "daemon/display/choice.h"
#include "daemon/display/frame.h"

/* The forms of characters that were met lately, which are slow to work out. */
struct forms_cache {
	enum rom rom;
	struct cached_forms {
		uint32_t ch;
		bool in_word;
		struct forms forms;
	} entries[128];
};

/* Fills in all but `slots`, from the rows `top` up to `end`. The cache starts as zeros but for
 * `rom`. */
void demands_read(struct problem *problem, struct forms_cache *cache, const struct frame *frame,
                  int top, int end);

/* Whether a cell is part of a bar or a spark, be that a widget or block characters in a text. */
bool demands_is_bar(const struct cell *cell);
