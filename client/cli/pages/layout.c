#include "client/cli/pages/layout.h"

#include <stdlib.h>
#include <string.h>

#include "client/cli/lines.h"
#include "client/cli/number.h"
#include "client/cli/pages/line.h"
#include "common/alloc.h"
#include "common/icons.h"
#include "common/sanitize.h"

static json_t *text_of(const struct part *part)
{
	if (part->kind == FIELD_ICON)
		return json_pack("{ss}", "glyph", icons[part->icon].name);
	return json_string(part->text);
}

static json_t *graph_widget(const struct part *part)
{
	if (part->kind == FIELD_BAR)
		return json_pack("{ss,sf,si}", "type", "bar", "value", part->levels[0], "max", 1);

	json_t *levels = json_array();

	for (int i = 0; i < part->level_count; i++)
		json_array_append_new(levels, json_real(part->levels[i]));
	return json_pack("{ss,so,si,si}", "type", "spark", "values", levels, "min", 0, "max", 1);
}

static json_t *part_widget(const struct part *part, int height)
{
	if (part->kind == FIELD_BIG)
		return json_pack("{ss,ss,si}", "type", "big", "text", part->text, "height", height);
	if (part->kind == FIELD_BAR || part->kind == FIELD_SPARK)
		return graph_widget(part);
	return json_pack("{ss,s[o]}", "type", "text", "text", text_of(part));
}

static bool is_plain(const struct line *line)
{
	for (size_t i = 0; i < line->count; i++)
		if (line->parts[i].kind != FIELD_TEXT && line->parts[i].kind != FIELD_ICON)
			return false;
	return !line->indent;
}

/* One widget for the whole row, which the daemon scrolls if it has to. */
static json_t *plain_widget(const struct line *line, int row)
{
	json_t *text = json_array();

	for (size_t i = 0; i < line->count; i++) {
		const struct part *part = &line->parts[i];
		int padding = part->text ? part->cells - lines_count_cells(part->text) : 0;

		json_array_append_new(text, text_of(part));
		if (padding > 0)
			json_array_append_new(text, json_sprintf("%*s", padding, ""));
	}
	return json_pack("{ss,si,so,ss}", "type", "text", "row", row, "text", text, "overflow",
	                 "scroll");
}

static void add_widgets(json_t *widgets, const struct line *line, int row, int height)
{
	int col = line->indent;

	if (is_plain(line)) {
		if (line->count)
			json_array_append_new(widgets, plain_widget(line, row));
		return;
	}
	for (size_t i = 0; i < line->count; col += line->parts[i++].cells) {
		const struct part *part = &line->parts[i];

		if (part->kind == FIELD_GAP || !part->cells)
			continue;

		json_t *widget = part_widget(part, height);

		json_object_update_new(widget, json_pack("{si,si,si}", "row", row, "col", col,
		                                         "width", part->cells));
		json_array_append_new(widgets, widget);
	}
}

/* How many of the rows after this one are empty, up to `most`. */
static int empty_rows_after(const struct page *page, int index, int most)
{
	int count = 0;

	while (count < most &&
	       (index + count + 1 >= page->row_count || !page->rows[index + count + 1].count))
		count++;
	return count;
}

/* Big digits grow into the empty rows below them, or else push the next row down. */
json_t *layout_turns(const struct layout *layout, const struct page *page)
{
	json_t *turns = json_array(), *widgets = json_array();
	struct line *line = ALLOC(struct line);
	int row = 0;

	for (int i = 0; i < page->row_count; i++) {
		int height = 1;

		line_build(line, &page->rows[i], layout, layout->rows >= 2);
		if (line->is_big) {
			height = empty_rows_after(page, i, 3) == 3 && row + 4 <= layout->rows ? 4
			                                                                      : 2;
			i += empty_rows_after(page, i, height - 1);
		}
		if (row + height > layout->rows) {
			row = 0;
			if (json_array_size(widgets)) {
				json_array_append_new(turns, widgets);
				widgets = json_array();
			}
		}
		add_widgets(widgets, line, row, height);
		row += height;
		line_free(line);
	}
	if (json_array_size(widgets) || !json_array_size(turns))
		json_array_append(turns, widgets);
	json_decref(widgets);
	free(line);
	return turns;
}

/* With the block elements that `lcdmux snapshot` has for bars. */
static void print_part(const struct part *part, FILE *out)
{
	static const uint32_t *const sideways = U" ▎▍▋▊█", *const upright = U" ▁▂▃▄▅▆▇█";
	int printed = 0;

	if (part->kind == FIELD_TEXT) {
		sanitize_write(out, part->text);
		printed = lines_count_cells(part->text);
	} else if (part->kind == FIELD_ICON) {
		sanitize_put(out, icons[part->icon].ch);
		printed = 1;
	} else if (part->kind == FIELD_SPARK) {
		for (; printed < part->level_count; printed++)
			sanitize_put(out,
			             upright[(int)number_round(part->levels[printed] * DOT_ROWS)]);
	} else if (part->kind == FIELD_BAR) {
		long dots = (long)number_round(part->levels[0] * part->cells * DOT_COLS);

		for (; dots > 0; dots -= DOT_COLS, printed++)
			sanitize_put(out, sideways[MIN(dots, DOT_COLS)]);
	}
	fprintf(out, "%*s", part->cells - printed, "");
}

void layout_print(const struct layout *layout, const struct page *page, FILE *out)
{
	struct line *line = ALLOC(struct line);

	for (int i = 0; i < page->row_count; i++) {
		line_build(line, &page->rows[i], layout, false);
		for (size_t j = 0; j < line->count; j++)
			print_part(&line->parts[j], out);
		fputc('\n', out);
		line_free(line);
	}
	free(line);
}
