#include "client/cli/arrange.h"

#include <stdlib.h>
#include <string.h>

#include "client/cli/error.h"
#include "client/cli/lines.h"
#include "client/cli/screen.h"
#include "common/alloc.h"

enum { FRAME_ROWS = 256, MAX_UNIT_CELLS = 5 };
#define ROWS_A_SECOND 0.5

static const char *line_at(const json_t *lines, size_t index)
{
	return json_string_value(json_array_get(lines, index));
}

static const char *alignment(struct style style)
{
	return style.center ? "center" : "left";
}

static json_t *line_widget(const char *text, int row, struct style style)
{
	return json_pack("{ss,ss,si,ss,ss}", "type", "text", "text", text, "row", row, "align",
	                 alignment(style), "overflow", "scroll");
}

/* A frame scrolls only if the text needs more rows than the display has. */
static json_t *wrapped_widgets(const json_t *lines, struct style style, int cols)
{
	json_auto_t *rows = lines_wrap(lines, cols, FRAME_ROWS + 1);

	if (json_array_size(rows) > FRAME_ROWS)
		error_print("only the first %d rows of the text can be shown", FRAME_ROWS);
	return json_pack("[{ss,sf,s[{ss,so,ss,ss}]}]", "type", "frame", "speed", ROWS_A_SECOND,
	                 "widgets", "type", "text", "text", lines_join(lines, "\n", true),
	                 "overflow", "wrap", "align", alignment(style));
}

/* The length of the number with which a line starts, if only a short unit follows; or 0. */
static size_t number_length(const char *line)
{
	size_t length = strspn(line, SCREEN_BIG_CHARACTERS ",");

	while (length && line[length - 1] == ' ')
		length--;
	if (strcspn(line, "0123456789") >= length ||
	    lines_count_cells(line + length) > MAX_UNIT_CELLS)
		return 0;
	return length;
}

int arrange_find_number(const json_t *lines)
{
	for (size_t i = 0; i < json_array_size(lines); i++)
		if (number_length(line_at(lines, i)))
			return (int)i;
	return -1;
}

/* Adds the digits, with their unit in small letters beside them. False if they are too wide. */
static bool add_number(json_t *widgets, const char *line, int row, int height, struct style style,
                       int cols)
{
	line += strspn(line, " ");

	size_t length = number_length(line);
	char *digits = alloc_check(strndup(line, length));
	const char *unit = line + length + strspn(line + length, " ");

	for (size_t i = 0; i < length; i++)
		if (digits[i] == ',')
			digits[i] = '.';

	int room = cols - lines_count_cells(unit), width = screen_big_width(digits, room);
	int col = style.center ? (room - width) / 2 : 0;

	if (width)
		json_array_append_new(widgets,
		                      json_pack("{ss,ss,si,si,si}", "type", "big", "text", digits,
		                                "row", row, "col", col, "height", height));
	if (width && *unit)
		json_array_append_new(widgets, json_pack("{ss,ss,si,si}", "type", "text", "text",
		                                         unit, "row", row, "col", col + width));
	free(digits);
	return width > 0;
}

/* The other lines are captions above and below the number. NULL if there is no room for it all. */
static json_t *big_widgets(const json_t *lines, struct style style, const struct session *session)
{
	int number = arrange_find_number(lines), count = (int)json_array_size(lines);
	int free_rows = session->rows - (count - 1), height = free_rows >= 4 ? 4 : 2;
	json_auto_t *widgets = json_array();

	if (free_rows < height || !add_number(widgets, line_at(lines, (size_t)number), number,
	                                      height, style, session->cols))
		return NULL;
	for (int i = 0; i < count; i++)
		if (i != number)
			json_array_append_new(widgets,
			                      line_widget(line_at(lines, (size_t)i),
			                                  i < number ? i : i + height - 1, style));
	return json_incref(widgets);
}

static void arrange_rows(json_t *screen, json_t *lines, struct style style, int rows)
{
	size_t cut = lines_fit(lines, rows);

	if (cut)
		error_print("left out the last %zu of %zu lines; --wrap scrolls through them all",
		            cut, cut + (size_t)rows);
	if (!style.center) {
		json_object_set(screen, "lines", lines);
		return;
	}

	json_t *widgets = json_array();

	for (size_t i = 0; i < json_array_size(lines); i++)
		json_array_append_new(widgets, line_widget(line_at(lines, i), (int)i, style));
	json_object_set_new(screen, "widgets", widgets);
}

static bool has_more_lines_than(const json_t *lines, int rows)
{
	json_auto_t *copy = json_copy((json_t *)lines);

	return lines_fit(copy, rows) > 0;
}

void arrange(json_t *screen, json_t *lines, struct style style, const struct session *session)
{
	json_t *widgets = style.big ? big_widgets(lines, style, session) : NULL;

	if (style.big && !widgets)
		error_print(
			"a %dx%d display has no room for this in big digits, so it is shown small",
			session->cols, session->rows);
	if (!widgets &&
	    (style.wrap || (style.scroll_up && has_more_lines_than(lines, session->rows))))
		widgets = wrapped_widgets(lines, style, session->cols);
	if (widgets)
		json_object_set_new(screen, "widgets", widgets);
	else
		arrange_rows(screen, lines, style, session->rows);
}
