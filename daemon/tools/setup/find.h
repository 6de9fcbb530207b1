/* The set-up's first half: where the display is, and which kinds it may be. */
#pragma once

#include "daemon/tools/setup/draft.h"
#include "daemon/tools/setup/kinds.h"

enum { MAX_CANDIDATES = 16 };

struct candidates {
	struct draft place; /* its device and address, or its pins */
	const struct kind *list[MAX_CANDIDATES];
	int count;
};

/* Writes to nothing until the user has agreed. On failure it has said why, and what to do. */
bool find_display(struct candidates *candidates);

/* The keys for one of the candidates. */
struct draft find_draft(const struct candidates *candidates, const struct kind *kind);
