/* Lists of names, each ending in NULL: looking one up, and helping with a wrong one. */
#pragma once

#include <stddef.h>

/* The index of `name`, or -1. The second ignores letter case. */
int names_find(const char *const *names, const char *name);
int names_find_any_case(const char *const *names, const char *name);

/* The name that is most like `typo`, however little. To tell a user, use names_hint(). */
const char *names_nearest(const char *const *names, const char *typo);

/* The same, but NULL unless `typo` is a slip of the finger, an abbreviation or a synonym. */
const char *names_suggest(const char *const *names, const char *typo);

struct hint {
	char text[160];
};

/* The end of an error message: `; did you mean "NAME"?`, or nothing if no name is close. */
struct hint names_hint(const char *const *names, const char *typo);

/* Writes "a, b or c" into `text`, and returns it. */
const char *names_join(const char *const *names, char *text, size_t size);

/* For tsearch(), on structs whose first member is their name. A pointer to a name is a key. */
int names_compare(const void *a, const void *b);
