#include "daemon/scene/menu/view.h"

#include <stdio.h>
#include <string.h>

#include "common/macros.h"
#include "daemon/scene/icon.h"

/* In bytes. Labels are cut, because the view is built again and again. */
enum { LONGEST_LABEL = 512 };

struct view {
	const struct scene_settings *settings;
	struct content content;
};

static struct widget *view_add(struct view *view, enum widget_type type, int row, const char *text)
{
	struct widget *widget = widget_new(type, (struct box){ .row = row, .height = 1 });

	if (text)
		text_append(&widget->text, text, strnlen(text, LONGEST_LABEL),
		            view->settings->split_kana);
	if (type == WIDGET_TITLE)
		widget->motion = motion_default(MOTION_BOUNCE);
	return widget_add(view->content.root, widget);
}

static void view_append_value(const struct view *view, const struct item *item, struct text *text)
{
	static const char *const boxes[] = { "checkbox_off", "checkbox_on", "checkbox_gray" };
	bool is_password = item->mask && *item->mask;
	const char *start = is_password ? NULL : item->string;
	int length = start ? (int)strlen(start) : 0;
	char number[16];

	if (item->type == ITEM_MENU) {
		text_append_unit(text, '>');
	} else if (item->type == ITEM_CHECKBOX) {
		text_append_unit(text, icon_find(boxes[item->value]));
	} else if (item->type == ITEM_RING) {
		length = item_choice(item, item->value, &start);
	} else if (item->type == ITEM_SLIDER || item->type == ITEM_NUMERIC) {
		length = snprintf(number, sizeof number, "%d", item->value);
		start = number;
	}
	if (length > 0)
		text_append(text, start, (size_t)MIN(length, LONGEST_LABEL),
		            view->settings->split_kana);
}

/* The label is on the left and the value on the right. A long label leaves it half the row. */
static void view_add_entry(struct view *view, const struct item *item, int row, bool selected)
{
	struct widget *label = view_add(view, WIDGET_TEXT, row, item->text);
	struct widget *value = view_add(view, WIDGET_TEXT, row, NULL);
	int room = view->settings->cols - 1;

	view_append_value(view, item, &value->text);
	int width = MIN(value->text.length, MAX(room - label->text.length - 1, room / 2));
	label->box.col = 1;
	label->box.width = width ? room - width - 1 : room;
	value->box.col = view->settings->cols - width;
	if (selected) {
		label->motion = motion_default(MOTION_BOUNCE);
		value->motion = label->motion;
		view_add(view, WIDGET_TEXT, row, ">");
	}
}

/* The title is the list's first line, and scrolls away with it. */
static void view_add_list(struct view *view, const struct item *menu)
{
	int rows = view->settings->rows, count = item_count(menu);
	int top = count ? MAX(menu->selected + 2 - rows, 0) : 0;

	if (!top)
		view_add(view, WIDGET_TITLE, 0, menu->text);
	for (int line = MAX(top, 1); line < top + rows && line <= count; line++)
		view_add_entry(view, item_child(menu, line - 1), line - top,
		               line - 1 == menu->selected);
}

static void view_add_slider(struct view *view, const struct item *item, int row)
{
	struct widget *low = view_add(view, WIDGET_TEXT, row, item->min_text);
	struct widget *high = view_add(view, WIDGET_TEXT, row, item->max_text);
	struct widget *bar = view_add(view, WIDGET_BAR, row, NULL);
	int cols = view->settings->cols;

	if (view->settings->rows > 2) {
		struct widget *number = view_add(view, WIDGET_TEXT, row + 1, NULL);

		view_append_value(view, item, &number->text);
		number->align = ALIGN_CENTER;
	} else if (!high->text.length) {
		text_append_unit(&high->text, ' ');
		view_append_value(view, item, &high->text);
	}
	high->box.col = cols - MIN(high->text.length, cols / 3);
	bar->box.col = MIN(low->text.length, cols / 3);
	bar->box.width = high->box.col - bar->box.col;
	bar->opaque = true;
	high->opaque = true;
	bar->direction = DIRECTION_RIGHT;
	bar->level = level_of(item->value, item->min, item->max);
}

static void view_add_editor(struct view *view, const struct item *item, const struct editor *editor,
                            int row)
{
	struct widget *value = view_add(view, WIDGET_TEXT, row, NULL);
	int col = editor_show(editor, item, &value->text);

	value->box.col = MIN(view->settings->cols - 1 - col, 0); /* keeps the cursor in sight */
	view->content.cursor = (struct cursor){ row, col + value->box.col, true, true };
}

struct content view_build(const struct scene_settings *settings, const struct item *item,
                          const struct editor *editor)
{
	struct view view = { settings, content_empty() };
	int row = settings->rows > 1 ? 1 : 0; /* of an editor: below the title, if there is room */

	if (item->type != ITEM_MENU && row)
		view_add(&view, WIDGET_TITLE, 0, item->text);
	if (item->type == ITEM_MENU)
		view_add_list(&view, item);
	else if (item->type == ITEM_SLIDER)
		view_add_slider(&view, item, row);
	else
		view_add_editor(&view, item, editor, row);
	return view.content;
}
