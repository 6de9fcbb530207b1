#include "daemon/net/directory.h"

#include <search.h>
#include <string.h>

#include "daemon/alloc.h"

/* A screen starts with its name, so a pointer to a name serves as a key too. */
_Static_assert(offsetof(struct screen, name) == 0, "the name comes first");

static int compare(const void *a, const void *b)
{
	return strcmp(*(const char *const *)a, *(const char *const *)b);
}

static struct screen *screen_at(const void *tree_node)
{
	return tree_node ? *(struct screen *const *)tree_node : NULL;
}

void directory_add(struct directory *directory, struct screen *screen)
{
	alloc_check(tsearch(screen, &directory->tree, compare));
	directory->count++;
}

void directory_remove(struct directory *directory, struct screen *screen)
{
	tdelete(screen, &directory->tree, compare);
	directory->count--;
}

struct screen *directory_find(const struct directory *directory, const char *name)
{
	return screen_at(tfind(&name, &directory->tree, compare));
}

struct screen *directory_any(const struct directory *directory)
{
	return screen_at(directory->tree);
}
