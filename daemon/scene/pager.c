#include "daemon/scene/pager.h"

#include <string.h>

#include "common/alloc.h"
#include "common/macros.h"

bool pager_follow_settings(struct pager *pager, const struct scene_settings *settings)
{
	if (pager->cols == settings->cols && pager->rows == settings->rows &&
	    pager->split_kana == settings->split_kana)
		return false;
	/* The place in the text holds, unless the text itself now has other cells. */
	if (pager->split_kana != settings->split_kana || settings->rows == 1)
		pager->start = 0;
	pager->cols = settings->cols;
	pager->rows = settings->rows;
	pager->split_kana = settings->split_kana;
	return true;
}

static bool is_blank(uint32_t unit)
{
	return unit == ' ' || unit == '\n';
}

/* Blank rows at the top of a page would only put off the words. */
static int skip_blanks(const struct text *text, int at)
{
	while (at < text->length && is_blank(text->units[at]))
		at++;
	return at;
}

static struct widget *add_line(struct widget *root, int row, const uint32_t *units, int length)
{
	struct widget *line =
		widget_add(root, widget_new(WIDGET_TEXT, (struct box){ .row = row, .height = 1 }));

	line->text.length = length;
	line->text.units = alloc_zeroed((size_t)length, sizeof *units);
	memcpy(line->text.units, units, (size_t)length * sizeof *units);
	return line;
}

static int64_t build_scrolling(struct pager *pager, const struct text *text, struct widget *root)
{
	int start = skip_blanks(text, 0);

	pager->end = text->length;
	if (start == text->length)
		return 0;

	struct widget *line = add_line(root, 0, text->units + start, text->length - start);
	int steps = line->text.length - pager->cols;

	if (steps <= 0)
		return 0;
	line->motion = motion_default(MOTION_BOUNCE);
	return 2 * line->motion.pause + steps * line->motion.step;
}

int64_t pager_build(struct pager *pager, const struct text *text, struct widget **root)
{
	int64_t scroll_time = 0;

	*root = widget_new(WIDGET_FRAME, (struct box){ 0 });
	if (pager->rows == 1) {
		scroll_time = build_scrolling(pager, text, *root);
	} else {
		pager->end = skip_blanks(text, pager->start);
		for (int row = 0; row < pager->rows && pager->end < text->length; row++) {
			const uint32_t *units = text->units + pager->end;

			add_line(*root, row, units, text_next_row(text, &pager->end, pager->cols));
		}
	}
	pager->scrolls = scroll_time > 0;
	pager->is_last = skip_blanks(text, pager->end) >= text->length;
	return scroll_time;
}

bool pager_turn(struct pager *pager)
{
	pager->start = pager->is_last ? 0 : pager->end;
	return !pager->is_last;
}

bool pager_is_only_page(const struct pager *pager)
{
	return !pager->start && pager->is_last;
}
