/* Lists of names, each ending in NULL: looking one up, and helping with a misspelt one. */
#pragma once

#include <stddef.h>

/* The index of `name`, or -1. */
int names_find(const char *const *names, const char *name);

/* The name that takes the fewest edits to reach from `typo`, whatever the letter case. */
const char *names_nearest(const char *const *names, const char *typo);

/* Writes "a, b or c" into `text`, and returns it. */
const char *names_join(const char *const *names, char *text, size_t size);
