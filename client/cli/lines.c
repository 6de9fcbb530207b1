#include "client/cli/lines.h"

#include <stdlib.h>
#include <string.h>
#include <utf8proc.h>

#include "common/alloc.h"
#include "common/sanitize.h"

bool lines_takes_cell(uint32_t ch)
{
	return utf8proc_charwidth((int32_t)ch) > 0;
}

bool lines_is_blank(const json_t *lines, size_t index)
{
	return !json_string_length(json_array_get(lines, index));
}

size_t lines_fit(json_t *lines, int rows)
{
	size_t kept = 0, cut = 0;

	if (json_array_size(lines) <= (size_t)rows)
		return 0;
	for (size_t i = 0; i < json_array_size(lines); i++) {
		if (lines_is_blank(lines, i))
			continue;
		if (kept < (size_t)rows)
			json_array_set(lines, kept++, json_array_get(lines, i));
		else
			cut++;
	}
	while (json_array_size(lines) > kept)
		json_array_remove(lines, json_array_size(lines) - 1);
	return cut;
}

/* Moves past one character with its accents and joined parts. False if that fills no cell. */
static bool skip_grapheme(const char **text)
{
	uint32_t first = utf8_next(text), last = first;
	int32_t state = 0;

	for (const char *next = *text; *next; *text = next) {
		uint32_t ch = utf8_next(&next);

		if (utf8proc_grapheme_break_stateful((int32_t)last, (int32_t)ch, &state))
			break;
		last = ch;
	}
	return lines_takes_cell(first);
}

int lines_count_cells(const char *text)
{
	int cells = 0;

	while (*text)
		if (skip_grapheme(&text))
			cells++;
	return cells;
}

/* The end of the first `cols` cells of the text. */
static const char *row_end(const char *text, int cols)
{
	while (*text && cols > 0)
		if (skip_grapheme(&text))
			cols--;
	return text;
}

/* The same, but after a word if that is possible. */
static const char *row_end_at_space(const char *text, int cols)
{
	const char *end = row_end(text, cols);

	if (!*end)
		return end;
	for (const char *space = end; space > text; space--)
		if (*space == ' ' && space[-1] != ' ')
			return space;
	return end;
}

/* Adds a row at the bottom, and drops the top one if there are then too many. */
static void push_row(json_t *shown, const char *start, const char *end, int rows)
{
	json_array_append_new(shown, json_stringn(start, (size_t)(end - start)));
	if (json_array_size(shown) > (size_t)rows)
		json_array_remove(shown, 0);
}

json_t *lines_wrap(const json_t *lines, int cols, int rows)
{
	json_t *shown = json_array();

	for (size_t i = 0; i < json_array_size(lines); i++) {
		const char *text = json_string_value(json_array_get(lines, i));

		do {
			const char *end = row_end_at_space(text, cols);

			push_row(shown, text, end, rows);
			text = end + strspn(end, " ");
		} while (*text);
	}
	return shown;
}

json_t *lines_clip(const json_t *lines, int cols, int rows)
{
	json_t *shown = json_array();

	for (size_t i = 0; i < json_array_size(lines); i++) {
		const char *text = json_string_value(json_array_get(lines, i));

		push_row(shown, text, row_end(text, cols), rows);
	}
	return shown;
}

json_t *lines_join(const json_t *lines, const char *separator, bool keep_blank)
{
	char *text = NULL;
	size_t size = 0;
	FILE *out = alloc_check(open_memstream(&text, &size));
	const char *before = "";

	for (size_t i = 0; i < json_array_size(lines); i++) {
		if (lines_is_blank(lines, i) && !keep_blank)
			continue;
		fprintf(out, "%s%s", before, json_string_value(json_array_get(lines, i)));
		before = separator;
	}
	fclose(out);

	json_t *joined = json_stringn(text, size);

	free(text);
	return joined;
}
