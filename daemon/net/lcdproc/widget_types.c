#include "daemon/net/lcdproc/widget_types.h"

#include <stdlib.h>
#include <string.h>

#include "daemon/net/lcdproc/client.h"

struct motion lcdproc_motion(enum motion_kind kind, int speed)
{
	if (speed < 0)
		return (struct motion){
			.kind = kind, .step = TICK, .pause = TICK, .stride = -speed
		};
	return (struct motion){
		.kind = kind, .step = speed * TICK, .pause = speed * TICK, .stride = 1
	};
}

static void add_text(struct widget *widget, const char *word, const struct widget_input *input)
{
	char *utf8 = encoding_decode(input->encoding, word);

	text_append(&widget->text, utf8, strlen(utf8), input->settings->split_kana);
	free(utf8);
}

/* Puts a widget at the first two words, which count from 1. If either is 0, it is not drawn. */
static void place(struct widget *widget, enum widget_type type, char **data, int width, int height)
{
	int x = word_number(data[0]), y = word_number(data[1]);

	widget->type = x && y ? type : WIDGET_NOTHING;
	widget->box = (struct box){ y - 1, x - 1, width, height };
}

static const char *fill_string(struct widget *widget, const struct widget_input *input)
{
	char **data = input->data;

	input->placement->x = word_number(data[0]);
	place(widget, WIDGET_TEXT, data, 0, 1);
	add_text(widget, data[2], input);
	return NULL;
}

static const char *fill_title(struct widget *widget, const struct widget_input *input)
{
	char **data = input->data;

	widget->type = WIDGET_TITLE;
	widget->box.height = 1;
	widget->motion = lcdproc_motion(MOTION_BOUNCE, 1);
	widget->motion.pause = (input->settings->cols - 6) * TICK;
	add_text(widget, data[0], input);
	return NULL;
}

/* Sets a bar to that many dots, and returns how many cells long its box must be. */
static int bar_cells(struct widget *bar, enum direction direction, int dots, int per_cell)
{
	int cells = (MAX(dots, 1) + per_cell - 1) / per_cell;

	bar->direction = direction;
	bar->level = (double)MAX(dots, 0) / (cells * per_cell);
	return cells;
}

static const char *fill_hbar(struct widget *widget, const struct widget_input *input)
{
	char **data = input->data;

	place(widget, WIDGET_BAR, data,
	      bar_cells(widget, DIRECTION_RIGHT, word_number(data[2]), DOT_COLS), 1);
	return NULL;
}

static const char *fill_vbar(struct widget *widget, const struct widget_input *input)
{
	char **data = input->data;

	place(widget, WIDGET_BAR, data, 1,
	      bar_cells(widget, DIRECTION_UP, word_number(data[2]), DOT_ROWS));
	widget->box.row -= widget->box.height - 1;
	widget->pinned = true;
	return NULL;
}

static const char *fill_pbar(struct widget *widget, const struct widget_input *input)
{
	char **data = input->data;
	struct widget *begin = widget_add(widget, widget_new(WIDGET_TEXT, (struct box){ 0 }));
	struct widget *end = widget_add(widget, widget_new(WIDGET_TEXT, (struct box){ 0 }));
	struct widget *bar = widget_add(widget, widget_new(WIDGET_BAR, (struct box){ 0 }));
	int width = word_number(data[2]), promille = word_number(data[3]);

	place(widget, width > 0 ? WIDGET_FRAME : WIDGET_NOTHING, data, width, 1);
	if (!data[4]) {
		text_append_unit(&begin->text, '[');
		text_append_unit(&end->text, ']');
	} else {
		add_text(begin, data[4], input);
		if (data[5])
			add_text(end, data[5], input);
	}
	if (width - begin->text.length - end->text.length < 2) {
		text_clear(&begin->text);
		text_clear(&end->text);
	}
	end->box.col = width - end->text.length;
	bar->box = (struct box){ .col = begin->text.length,
		                 .width = end->box.col - begin->text.length };
	bar->direction = DIRECTION_RIGHT;
	bar->level = level_of(promille, 0, 1000);
	return NULL;
}

static const char *fill_icon(struct widget *widget, const struct widget_input *input)
{
	char **data = input->data;
	static const char *const icons[][2] = {
		{ "BLOCK_FILLED", "█" },
		{ "HEART_OPEN", "♡" },
		{ "HEART_FILLED", "♥" },
		{ "ELLIPSIS", "…" },
		{ "ARROW_UP", "↑" },
		{ "ARROW_DOWN", "↓" },
		{ "ARROW_LEFT", "←" },
		{ "ARROW_RIGHT", "→" },
		{ "CHECKBOX_OFF", "☐" },
		{ "CHECKBOX_ON", "☑" },
		{ "CHECKBOX_GRAY", "☒" },
		{ "SELECTOR_AT_LEFT", ">" },
		{ "SELECTOR_AT_RIGHT", "<" },
		{ "STOP", "[]" },
		{ "PAUSE", "||" },
		{ "REC", "()" },
		{ "PLAY", "> " },
		{ "PLAYR", "< " },
		{ "FF", ">>" },
		{ "FR", "<<" },
		{ "NEXT", ">|" },
		{ "PREV", "|<" },
	};

	place(widget, WIDGET_TEXT, data, 0, 1);
	widget->pinned = true;
	for (size_t i = 0; i < COUNT(icons); i++)
		if (!strcasecmp(icons[i][0], data[2]))
			text_append(&widget->text, icons[i][1], strlen(icons[i][1]), false);
	return widget->text.length ? NULL : "Invalid icon name";
}

static const char *fill_num(struct widget *widget, const struct widget_input *input)
{
	char **data = input->data;
	enum { COLON = 10 };
	int x = word_number(data[0]), digit = word_number(data[1]);

	if (!x || digit > COLON)
		return NULL;
	widget->type = WIDGET_BIG;
	widget->box = (struct box){ .col = x - 1, .width = digit == COLON ? 1 : 3 };
	widget->opaque = true;
	widget->pinned = true;
	text_append_unit(&widget->text, digit == COLON ? ':' : '0' + (uint32_t)digit);
	return NULL;
}

static const char *fill_scroller(struct widget *widget, const struct widget_input *input)
{
	char **data = input->data;
	int width = word_number(data[2]) - word_number(data[0]) + 1;
	int height = word_number(data[3]) - word_number(data[1]) + 1;
	char mode = *data[4];

	if (mode != 'h' && mode != 'v' && mode != 'm')
		return "Invalid direction";
	place(widget, WIDGET_TEXT, data, width, mode == 'v' ? MAX(height, 1) : 1);
	/* Unlike other widgets, a scroller at column 0 is cut off rather than hidden. */
	widget->type = width > 0 ? WIDGET_TEXT : WIDGET_NOTHING;
	widget->pinned = true;
	widget->layout = mode == 'v' ? LAYOUT_CELLS : LAYOUT_LINE;
	widget->motion =
		lcdproc_motion(mode == 'm' ? MOTION_LOOP : MOTION_BOUNCE, word_number(data[5]));
	widget->motion.gap = width / 2;
	widget->motion.lead = width / 2;
	add_text(widget, data[6], input);
	return NULL;
}

static const char *fill_frame(struct widget *widget, const struct widget_input *input)
{
	char **data = input->data;
	int height = word_number(data[3]) - word_number(data[1]) + 1;

	if (*data[6] != 'h' && *data[6] != 'v')
		return "Invalid direction";
	input->placement->width =
		MIN(word_number(data[2]), input->settings->cols) - word_number(data[0]) + 1;
	/* The box reaches to the display's edge, because LCDd does not cut strings at the frame's.
	 */
	place(widget, WIDGET_FRAME, data, 0, height);
	widget->area_rows = word_number(data[5]);
	widget->type = height > 0 && widget->area_rows > 0 ? WIDGET_FRAME : WIDGET_NOTHING;
	widget->motion =
		lcdproc_motion(*data[6] == 'v' ? MOTION_REWIND : MOTION_NONE, word_number(data[7]));
	return NULL;
}

/* As in LCDd, a string that starts past the edge starts at it. */
static void fit_string(struct widget *widget, const struct placement *placement, int width)
{
	widget->box.col = MIN(placement->x, width) - 1;
}

static void fit_title(struct widget *widget, const struct placement *placement UNUSED, int width)
{
	widget->box.width = MAX(width, 1);
}

static const struct lcdproc_widget_type types[] = {
	{ "string", 3, 3, .coordinates = 2, .fill = fill_string, .fit = fit_string },
	{ "title", 1, 1, .fill = fill_title, .fit = fit_title },
	{ "hbar", 3, 3, .coordinates = 2, .lenient = true, .fill = fill_hbar,
	  .starts_as_dot = true },
	{ "vbar", 3, 3, .coordinates = 2, .lenient = true, .fill = fill_vbar,
	  .starts_as_dot = true },
	{ "pbar", 4, 6, .coordinates = 2, .fill = fill_pbar },
	{ "icon", 3, 3, .coordinates = 2, .fill = fill_icon },
	{ "num", 2, 2, .coordinates = 2, .lenient = true, .fill = fill_num },
	{ "scroller", 7, 7, .coordinates = 4, .fill = fill_scroller },
	{ "frame", 8, 8, .coordinates = 6, .fill = fill_frame },
};

const struct lcdproc_widget_type *lcdproc_widget_type_find(const char *name)
{
	for (size_t i = 0; i < COUNT(types); i++)
		if (!strcmp(types[i].name, name))
			return &types[i];
	return NULL;
}

bool lcdproc_widget_type_is_frame(const struct lcdproc_widget_type *type)
{
	return type->fill == fill_frame;
}
