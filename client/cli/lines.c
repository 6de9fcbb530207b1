#include "client/cli/lines.h"

#include <utf8proc.h>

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

/* The end of the first `cols` cells of the text, with the accents of the last letter. */
static const char *row_end(const char *text, int cols)
{
	for (const char *next = text; *text; text = next) {
		if (!lines_takes_cell(utf8_next(&next)))
			continue;
		if (cols == 0)
			break;
		cols--;
	}
	return text;
}

json_t *lines_wrap(const json_t *lines, int cols, int rows)
{
	json_t *wrapped = json_array();

	for (size_t i = 0; i < json_array_size(lines); i++) {
		const char *text = json_string_value(json_array_get(lines, i));

		do {
			const char *end = row_end(text, cols);

			json_array_append_new(wrapped, json_stringn(text, (size_t)(end - text)));
			if (json_array_size(wrapped) > (size_t)rows)
				json_array_remove(wrapped, 0);
			text = end;
		} while (*text);
	}
	return wrapped;
}
