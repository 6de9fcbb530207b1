#include "client/cli/pages/line.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "client/cli/lines.h"
#include "client/cli/number.h"
#include "client/cli/screen.h"
#include "common/alloc.h"

enum { FLEXIBLE = -1 }; /* the width of a part until it has had its share of the free cells */

/* Takes over `text`. */
static void make_text(struct part *part, char *text)
{
	part->kind = FIELD_TEXT;
	part->text = text;
	part->cells = lines_count_cells(text);
}

static void fill_bar(struct part *part, const struct value *value, double number)
{
	double min, max;

	value_range(value, &min, &max);
	part->levels[0] = number_fraction(number, isnan(min) ? 0 : min, isnan(max) ? 100 : max);
	part->level_count = 1;
}

/* An end of the scale that is not given follows the numbers that are in sight. */
static void fill_spark(struct part *part, const struct value *value)
{
	const double *numbers;
	size_t all = value_history(value, &numbers), count = MIN(all, (size_t)part->cells);
	double min, max, lowest = INFINITY, highest = -INFINITY;

	numbers += all - count;
	for (size_t i = 0; i < count; i++) {
		lowest = MIN(lowest, numbers[i]);
		highest = MAX(highest, numbers[i]);
	}
	value_range(value, &min, &max);
	min = isnan(min) ? lowest : min;
	max = isnan(max) ? highest : max;
	for (size_t i = 0; i < count; i++) {
		double level = min == max && min != 0 ? 0.5 : number_fraction(numbers[i], min, max);

		/* At least one row of dots, so that a low number is not taken for none. */
		part->levels[i] = MAX(level, 1.0 / DOT_ROWS);
	}
	part->level_count = (int)count;
}

static void fill_value(struct part *part, const struct field *field, const struct layout *layout,
                       bool may_be_big)
{
	const struct value *value = layout->values[field->source];
	const struct sample *sample = value_sample(value, layout->now);

	if (field->kind == FIELD_BAR || field->kind == FIELD_SPARK) {
		part->cells = field->width ? field->width : FLEXIBLE;
		if (!sample || isnan(sample->number)) {
			part->kind = FIELD_GAP; /* which keeps its place, and says "--" */
			part->text = sample_format(NULL, 0, -1);
		} else if (field->kind == FIELD_BAR) {
			fill_bar(part, value, sample->number);
		}
		return;
	}
	make_text(part, sample_format(sample, field->width, field->decimals));
	if (field->kind == FIELD_BIG && may_be_big && screen_big_width(part->text, layout->cols)) {
		part->kind = FIELD_BIG;
		part->cells = screen_big_width(part->text, layout->cols);
	}
}

static void fill_part(struct part *part, const struct field *field, const struct layout *layout,
                      bool may_be_big)
{
	*part = (struct part){ .kind = field->kind, .icon = field->icon, .cells = 1 };
	if (field->kind == FIELD_TEXT)
		make_text(part, alloc_string(field->text));
	else if (field->kind == FIELD_GAP)
		part->cells = FLEXIBLE;
	else if (field->source >= 0)
		fill_value(part, field, layout, may_be_big);
}

/* Where a bar or a spark takes the free cells, a {>} gets none. */
static void share_free_cells(struct line *line, const struct row *row, int free_cells)
{
	int graphs = 0, gaps = 0;

	for (size_t i = 0; i < line->count; i++) {
		if (line->parts[i].cells == FLEXIBLE && row->fields[i].kind == FIELD_GAP)
			gaps++;
		else if (line->parts[i].cells == FLEXIBLE)
			graphs++;
	}

	int takers = graphs ? graphs : gaps;

	for (size_t i = 0; i < line->count; i++) {
		struct part *part = &line->parts[i];

		if (part->cells != FLEXIBLE)
			continue;
		part->cells = 0;
		if (takers && (!graphs || row->fields[i].kind != FIELD_GAP)) {
			part->cells = free_cells / takers--;
			free_cells -= part->cells;
		}
	}
}

/* Bars and sparks cannot scroll, so they give way to the text. */
static void make_scrolling(struct line *line)
{
	line->scrolls = true;
	for (size_t i = 0; i < line->count; i++) {
		struct part *part = &line->parts[i];

		if (part->kind == FIELD_TEXT || part->kind == FIELD_ICON)
			continue;
		free(part->text);
		make_text(part, alloc_string(part->kind == FIELD_GAP ? " " : ""));
	}
}

/* Fills in the parts, and returns how many cells they leave free. */
static int fill_parts(struct line *line, const struct row *row, const struct layout *layout,
                      bool may_be_big)
{
	int free_cells = layout->cols;

	line->count = row->count;
	line->indent = 0;
	line->scrolls = line->is_big = false;
	for (size_t i = 0; i < row->count; i++) {
		fill_part(&line->parts[i], &row->fields[i], layout, may_be_big);
		free_cells -= MAX(line->parts[i].cells, 0);
		if (line->parts[i].kind == FIELD_BIG)
			line->is_big = true;
	}
	return free_cells;
}

void line_build(struct line *line, const struct row *row, const struct layout *layout,
                bool may_be_big)
{
	int free_cells = fill_parts(line, row, layout, may_be_big);

	if (free_cells < 0 && line->is_big) {
		line_free(line);
		free_cells = fill_parts(line, row, layout, false);
	}
	if (free_cells < 0) {
		make_scrolling(line);
		return;
	}
	share_free_cells(line, row, free_cells);
	if (row->count == 1 && row->fields[0].kind == FIELD_BIG)
		line->indent = free_cells / 2;
	for (size_t i = 0; i < line->count; i++) {
		struct part *part = &line->parts[i];

		if (part->kind == FIELD_SPARK)
			fill_spark(part, layout->values[row->fields[i].source]);
		if (part->kind == FIELD_GAP && part->text && part->cells >= (int)strlen(part->text))
			part->kind = FIELD_TEXT;
	}
}

void line_free(struct line *line)
{
	for (size_t i = 0; i < line->count; i++)
		free(line->parts[i].text);
}
