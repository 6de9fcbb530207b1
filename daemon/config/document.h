/* An INI file as a list of entries that remember their lines. */
#pragma once

#include <stddef.h>

#include "daemon/log.h"

struct entry {
	char *section, *key, *value; /* compare the first two without regard to case */
	int line;
};

struct document {
	char *path;
	struct entry *entries;
	size_t count;
};

/* Values come without their quotes and trailing comments. Free the document even after failure. */
bool document_load(struct document *document, const char *path, struct reason *why);
bool document_parse(struct document *document, const char *path, const char *text,
                    struct reason *why);
void document_free(struct document *document);

/* The last entry for this key, or NULL. */
const struct entry *document_find(const struct document *document, const char *section,
                                  const char *key);

/* Sets `why` to "FILE:LINE: KEY: ...", or to "FILE: ..." without an entry. Always false. */
bool document_blame(const struct document *document, const struct entry *entry, struct reason *why,
                    const char *format, ...) PRINTF(4, 5);
