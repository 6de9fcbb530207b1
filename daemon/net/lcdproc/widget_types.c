#include "daemon/net/lcdproc/widget_types.h"

#include <string.h>

/* A box whose corner is at coordinates that count from 1. Where one is 0, nothing is drawn. */
static void place(struct widget *widget, enum widget_type type, char **data, int width, int height)
{
	int x = word_number(data[0]), y = word_number(data[1]);

	widget->type = x && y ? type : WIDGET_NOTHING;
	widget->box = (struct box){ y - 1, x - 1, width, height };
}

static const char *set_string(struct part *part, struct widget *widget, char **data,
                              const struct scene_settings *settings)
{
	part->x = word_number(data[0]);
	place(widget, WIDGET_TEXT, data, 0, 1);
	word_to_text(data[2], settings->split_kana, &widget->text);
	return NULL;
}

static const char *set_title(struct part *part UNUSED, struct widget *widget, char **data,
                             const struct scene_settings *settings)
{
	widget->type = WIDGET_TITLE;
	widget->box.height = 1;
	widget->motion = page_motion(MOTION_BOUNCE, 1);
	widget->motion.pause = (settings->cols - 6) * TICK;
	word_to_text(data[0], settings->split_kana, &widget->text);
	return NULL;
}

/* Makes a bar's level that many dots, and returns the cells that they take. */
static int bar_cells(struct widget *bar, enum direction direction, int dots, int per_cell)
{
	int cells = (MAX(dots, 1) + per_cell - 1) / per_cell;

	bar->direction = direction;
	bar->level = (double)MAX(dots, 0) / (cells * per_cell);
	return cells;
}

static const char *set_hbar(struct part *part UNUSED, struct widget *widget, char **data,
                            const struct scene_settings *settings UNUSED)
{
	place(widget, WIDGET_BAR, data,
	      bar_cells(widget, DIRECTION_RIGHT, word_number(data[2]), DOT_COLS), 1);
	return NULL;
}

static const char *set_vbar(struct part *part UNUSED, struct widget *widget, char **data,
                            const struct scene_settings *settings UNUSED)
{
	place(widget, WIDGET_BAR, data, 1,
	      bar_cells(widget, DIRECTION_UP, word_number(data[2]), DOT_ROWS));
	widget->box.row -= widget->box.height - 1;
	widget->pinned = true;
	return NULL;
}

static const char *set_pbar(struct part *part UNUSED, struct widget *widget, char **data,
                            const struct scene_settings *settings)
{
	struct widget *begin = widget_add(widget, widget_new(WIDGET_TEXT, (struct box){ 0 }));
	struct widget *end = widget_add(widget, widget_new(WIDGET_TEXT, (struct box){ 0 }));
	struct widget *bar = widget_add(widget, widget_new(WIDGET_BAR, (struct box){ 0 }));
	int width = word_number(data[2]), promille = word_number(data[3]);

	place(widget, width > 0 ? WIDGET_FRAME : WIDGET_NOTHING, data, width, 1);
	word_to_text(data[4] ? data[4] : "[", settings->split_kana, &begin->text);
	word_to_text(!data[4] ? "]" : data[5] ? data[5] : "", settings->split_kana, &end->text);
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

static const char *set_icon(struct part *part UNUSED, struct widget *widget, char **data,
                            const struct scene_settings *settings UNUSED)
{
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
			word_to_text(icons[i][1], false, &widget->text);
	return widget->text.length ? NULL : "Invalid icon name";
}

static const char *set_num(struct part *part UNUSED, struct widget *widget, char **data,
                           const struct scene_settings *settings UNUSED)
{
	int x = word_number(data[0]), digit = word_number(data[1]);

	widget->type = x && digit <= 10 ? WIDGET_BIG : WIDGET_NOTHING;
	widget->box = (struct box){ .col = x - 1, .width = digit == 10 ? 1 : 3 };
	widget->opaque = widget->pinned = true;
	text_append_unit(&widget->text, digit < 10 ? '0' + (uint32_t)digit : ':');
	return NULL;
}

static const char *set_scroller(struct part *part UNUSED, struct widget *widget, char **data,
                                const struct scene_settings *settings)
{
	int width = word_number(data[2]) - word_number(data[0]) + 1;
	int height = word_number(data[3]) - word_number(data[1]) + 1;
	char mode = *data[4];

	if (mode != 'h' && mode != 'v' && mode != 'm')
		return "Invalid direction";
	place(widget, WIDGET_TEXT, data, width, mode == 'v' ? MAX(height, 1) : 1);
	/* Unlike the others, it is merely cut off at column 0. */
	widget->type = width > 0 ? WIDGET_TEXT : WIDGET_NOTHING;
	widget->pinned = true;
	widget->layout = mode == 'v' ? LAYOUT_CELLS : LAYOUT_LINE;
	widget->motion =
		page_motion(mode == 'm' ? MOTION_LOOP : MOTION_BOUNCE, word_number(data[5]));
	widget->motion.gap = widget->motion.lead = width / 2;
	word_to_text(data[6], settings->split_kana, &widget->text);
	return NULL;
}

static const char *set_frame(struct part *part, struct widget *widget, char **data,
                             const struct scene_settings *settings)
{
	int height = word_number(data[3]) - word_number(data[1]) + 1;

	if (*data[6] != 'h' && *data[6] != 'v')
		return "Invalid direction";
	part->width = MIN(word_number(data[2]), settings->cols) - word_number(data[0]) + 1;
	/* Its width reaches to the edge, because LCDd does not cut strings at a frame's. */
	place(widget, WIDGET_FRAME, data, 0, height);
	widget->area_rows = word_number(data[5]);
	widget->type = height > 0 && widget->area_rows > 0 ? WIDGET_FRAME : WIDGET_NOTHING;
	widget->motion =
		page_motion(*data[6] == 'v' ? MOTION_REWIND : MOTION_NONE, word_number(data[7]));
	return NULL;
}

static const struct part_kind kinds[] = {
	{ "string", 3, 3, 2, false, set_string, NULL },
	{ "title", 1, 1, 0, false, set_title, NULL },
	{ "hbar", 3, 3, 2, true, set_hbar, "1 1 1" },
	{ "vbar", 3, 3, 2, true, set_vbar, "1 1 1" },
	{ "pbar", 4, 6, 2, false, set_pbar, NULL },
	{ "icon", 3, 3, 2, false, set_icon, NULL },
	{ "num", 2, 2, 2, true, set_num, NULL },
	{ "scroller", 7, 7, 4, false, set_scroller, NULL },
	{ "frame", 8, 8, 6, false, set_frame, NULL },
};

const struct part_kind *kind_find(const char *name)
{
	for (size_t i = 0; i < COUNT(kinds); i++)
		if (!strcmp(kinds[i].name, name))
			return &kinds[i];
	return NULL;
}

void part_place(struct part *part, const struct scene_settings *settings)
{
	int width = part->frame ? part->frame->width : settings->cols;

	if (part->kind->set == set_string)
		part->widget->box.col = MIN(part->x, width) - 1;
	else if (part->kind->set == set_title)
		part->widget->box.width = MAX(width, 1);
}

bool part_is_frame(const struct part *part)
{
	return part->kind->set == set_frame;
}
