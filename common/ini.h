/* An INI file as a list of entries that remember their lines. */
#pragma once

#include <stddef.h>

#include "common/reason.h"

struct ini_entry {
	char *section, *key, *value; /* compare the first two without regard to case */
	int line;
};

/* A [heading]. Its entries reach from `first` to the next heading's `first`. */
struct ini_section {
	char *name;
	int line;
	size_t first;
};

struct ini {
	char *path;
	struct ini_entry *entries;
	size_t count;
	struct ini_section *sections;
	size_t section_count;
};

/* Values come without their quotes and trailing comments. Call ini_free() even after failure. */
bool ini_load(struct ini *ini, const char *path, struct reason *why);
bool ini_parse(struct ini *ini, const char *path, const char *text, struct reason *why);
void ini_free(struct ini *ini);

/* How a value is read. Free text loses only quotes that enclose all of it. */
enum ini_syntax {
	INI_SETTING,
	INI_TEXT,    /* free text, in which only a '#' between blanks starts a comment */
	INI_COMMAND, /* free text to the end of the line: the shell knows its own comments */
};

/* As ini_parse(), for a file in which not every key is an INI_SETTING. */
bool ini_parse_mixed(struct ini *ini, const char *path, const char *text,
                     enum ini_syntax (*syntax_of)(const char *key), struct reason *why);

/* The last entry for this key, or NULL. */
const struct ini_entry *ini_find(const struct ini *ini, const char *section, const char *key);

/* Sets `why` to "FILE:LINE: KEY: ...", or to "FILE: ..." without an entry. Always false. */
bool ini_error_at(const struct ini *ini, const struct ini_entry *entry, struct reason *why,
                  const char *format, ...) PRINTF(4, 5);
