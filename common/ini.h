/* An INI file as a list of entries that remember their lines. */
#pragma once

#include <stddef.h>

#include "common/reason.h"

struct ini_entry {
	char *section, *key, *value; /* compare the first two without regard to case */
	int line;
};

struct ini {
	char *path;
	struct ini_entry *entries;
	size_t count;
};

/* Values come without their quotes and trailing comments. Call ini_free() even after failure. */
bool ini_load(struct ini *ini, const char *path, struct reason *why);
bool ini_parse(struct ini *ini, const char *path, const char *text, struct reason *why);
void ini_free(struct ini *ini);

/* The last entry for this key, or NULL. */
const struct ini_entry *ini_find(const struct ini *ini, const char *section, const char *key);

/* Sets `why` to "FILE:LINE: KEY: ...", or to "FILE: ..." without an entry. Always false. */
bool ini_error_at(const struct ini *ini, const struct ini_entry *entry, struct reason *why,
                  const char *format, ...) PRINTF(4, 5);
