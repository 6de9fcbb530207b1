/* Which glyphs get the slots of one bank, so that the reader loses least. Knows nothing of text. */
#pragma once

#include "daemon/display/charset/forms.h"

enum { MAX_CELLS = MAX_ROWS * MAX_COLS, NO_GLYPH = -1 };

/* One way to show a cell: with a glyph, or from the ROM. */
struct candidate {
	uint32_t ch;
	int glyph; /* an index, or NO_GLYPH */
	int loss;
};

/* A cell that the ROM alone may not serve. It gets the first of its candidates that is to be had.
 */
struct demand {
	int row, col;
	int count;
	struct candidate candidates[MAX_FORMS];
};

/* Demands that fail together if one of them has no candidate left: a word, or a single cell. */
struct demand_group {
	int first, end;
	int loss;    /* if it fails */
	bool failed; /* it fails whatever is chosen */
};

struct glyph_need {
	uint8_t dots[DOT_ROWS];
	int eviction; /* a loss besides that of its cells, if it gets no slot */
	bool barred;  /* it gets none */
};

struct problem {
	int slots;
	int glyph_count, demand_count, group_count;
	struct glyph_need glyphs[MAX_CELLS];
	struct demand demands[MAX_CELLS];
	struct demand_group groups[MAX_CELLS];
};

struct choice {
	bool chosen[MAX_CELLS]; /* by glyph */
};

/* Replaces a choice, which keeps within the slots, if it can find one that loses less. */
void choice_improve(struct choice *choice, const struct problem *problem);

int choice_loss(const struct choice *choice, const struct problem *problem);
bool choice_serves(const struct choice *choice, const struct problem *problem,
                   const struct demand_group *group);

/* The index of the first candidate from `first` on that is to be had, or -1. */
int choice_candidate(const struct choice *choice, const struct demand *demand, int first);
