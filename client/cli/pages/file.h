/* What pages.conf says. Reading it runs nothing. */
#pragma once

#include "client/cli/pages/syntax.h"
#include "protocol/priority.h"

enum { MAX_PAGE_ROWS = 32 };

struct page {
	char *name;
	int line; /* of its heading */
	struct row rows[MAX_PAGE_ROWS];
	int row_count; /* up to the last one that is given */
	int *sources;  /* those that its rows show */
	size_t source_count;
	struct condition when;
	enum priority priority;
	int64_t duration; /* or -1 */
	char *color;      /* or NULL */
};

struct pages_file {
	struct page *pages;
	size_t count;
	struct sources sources;
};

/* NULL if the text is wrong, and then `why` names the line of `path`. */
struct pages_file *pages_file_parse(const char *path, const char *text, struct reason *why);
void pages_file_free(struct pages_file *file);
