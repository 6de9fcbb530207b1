/* One owner's screens by name, as quick with a thousand as with ten. Starts as zeros. */
#pragma once

#include "daemon/scene/screen.h"

struct screen_index {
	void *tree;
	int count;
};

void screen_index_add(struct screen_index *index, struct screen *screen);
void screen_index_remove(struct screen_index *index, struct screen *screen);
struct screen *screen_index_find(const struct screen_index *index, const char *name);

/* NULL once it is empty. */
struct screen *screen_index_any(const struct screen_index *index);
