/* A page with its values filled in, and fitted to a display. */
#pragma once

#include <jansson.h>
#include <stdio.h>

#include "client/cli/pages/file.h"
#include "client/cli/pages/value.h"

struct layout {
	struct value *const *values; /* by the index of their sources */
	int64_t now;
	int cols, rows;
};

/* A new array with an array of widgets for each turn that the page takes. */
json_t *layout_turns(const struct layout *layout, const struct page *page);

/* Prints the page's rows as text. One that would scroll is printed whole. */
void layout_print(const struct layout *layout, const struct page *page, FILE *out);
