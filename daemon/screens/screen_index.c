#include "daemon/screens/screen_index.h"

#include <search.h>

#include "common/alloc.h"
#include "common/names.h"

/* A screen starts with its name, so a pointer to a name serves as a key too. */
_Static_assert(offsetof(struct screen, name) == 0, "the name comes first");

static struct screen *screen_at(const void *tree_node)
{
	return tree_node ? *(struct screen *const *)tree_node : NULL;
}

void screen_index_add(struct screen_index *index, struct screen *screen)
{
	alloc_check(tsearch(screen, &index->tree, names_compare));
	index->count++;
}

void screen_index_remove(struct screen_index *index, struct screen *screen)
{
	tdelete(screen, &index->tree, names_compare);
	index->count--;
}

struct screen *screen_index_find(const struct screen_index *index, const char *name)
{
	return screen_at(tfind(&name, &index->tree, names_compare));
}

struct screen *screen_index_any(const struct screen_index *index)
{
	return screen_at(index->tree);
}
