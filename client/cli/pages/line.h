/* One row of a page, with its values filled in and the free cells shared out. */
#pragma once

#include "client/cli/pages/layout.h"
#include "common/glass.h"

struct part {
	enum field_kind kind;    /* never FIELD_VALUE, which has become FIELD_TEXT */
	char *text;              /* of FIELD_TEXT and FIELD_BIG */
	int icon;                /* of FIELD_ICON */
	int cells;               /* its width */
	double levels[MAX_COLS]; /* from 0 to 1: one for a bar, one for each cell of a spark */
	int level_count;
};

struct line {
	struct part parts[MAX_FIELDS];
	size_t count;
	int indent;   /* columns before the first part */
	bool scrolls; /* then it has only text and icons */
	bool is_big;
};

/* With `may_be_big` false, big digits become ordinary ones. */
void line_build(struct line *line, const struct row *row, const struct layout *layout,
                bool may_be_big);
void line_free(struct line *line);
