/* One owner's screens by name, as quick with a thousand as with ten. Starts as zeros. */
#pragma once

#include "daemon/scene/screen.h"

struct directory {
	void *tree;
	int count;
};

void directory_add(struct directory *directory, struct screen *screen);
void directory_remove(struct directory *directory, struct screen *screen);
struct screen *directory_find(const struct directory *directory, const char *name);

/* NULL once it is empty. */
struct screen *directory_any(const struct directory *directory);
