#include <string.h>

#include "common/macros.h"
#include "daemon/scene/draw.h"

/* Few pieces, so that slots are left for bars and icons. */
static const struct {
	char code;
	uint32_t stand_in;
	uint8_t dots[DOT_ROWS];
} pieces[] = {
	{ '#', U'█', { 0x1f, 0x1f, 0x1f, 0x1f, 0x1f, 0x1f, 0x1f, 0x1f } },
	{ '^', U'▀', { 0x1f, 0x1f, 0x1f, 0x00, 0x00, 0x00, 0x00, 0x00 } },
	{ '_', U'▄', { 0x00, 0x00, 0x00, 0x00, 0x00, 0x1f, 0x1f, 0x1f } },
	{ '=', U'=', { 0x1f, 0x1f, 0x1f, 0x00, 0x00, 0x1f, 0x1f, 0x1f } },
	{ 'o', U'.', { 0x00, 0x00, 0x00, 0x0e, 0x0e, 0x0e, 0x00, 0x00 } },
};

static const struct figure {
	char ch;
	char two[2][4], four[4][4];
} figures[] = {
	{ '0', { "#^#", "#_#" }, { "#^#", "# #", "# #", "#_#" } },
	{ '1', { "^# ", "_#_" }, { "_# ", " # ", " # ", "_#_" } },
	{ '2', { "==#", "#__" }, { "^^#", "__#", "#  ", "#__" } },
	{ '3', { "^=#", "__#" }, { "^^#", " _#", "  #", "__#" } },
	{ '4', { "#_#", "  #" }, { "# #", "#_#", "  #", "  #" } },
	{ '5', { "#==", "__#" }, { "#^^", "#__", "  #", "__#" } },
	{ '6', { "#==", "#_#" }, { "#^^", "#__", "# #", "#_#" } },
	{ '7', { "^^#", "  #" }, { "^^#", "  #", "  #", "  #" } },
	{ '8', { "#=#", "#_#" }, { "#^#", "#_#", "# #", "#_#" } },
	{ '9', { "#=#", "__#" }, { "#^#", "#_#", "  #", "__#" } },
	{ '-', { "__", "  " }, { "  ", "__", "  ", "  " } },
	{ ':', { "o", "o" }, { " ", "o", "o", " " } },
	{ '.', { " ", "o" }, { " ", " ", " ", "o" } },
};

/* NULL for any other character, which is drawn small, on the bottom row. */
static const struct figure *figure_find(uint32_t ch)
{
	for (size_t i = 0; i < COUNT(figures); i++)
		if ((uint32_t)figures[i].ch == ch)
			return &figures[i];
	return NULL;
}

static int figure_width(const struct figure *figure)
{
	return figure ? (int)strlen(figure->two[0]) : 1;
}

/* Wide figures side by side would run together. */
static bool wants_gap(const struct text *text, int at)
{
	return at > 0 && figure_width(figure_find(text->units[at - 1])) > 1 &&
	       figure_width(figure_find(text->units[at])) > 1;
}

static void figure_draw_row(const char *codes, const struct canvas *canvas, int row, int col)
{
	for (; *codes; codes++, col++)
		for (size_t i = 0; i < COUNT(pieces); i++)
			if (pieces[i].code == *codes)
				canvas_put(canvas, row, col,
				           cell_from_dots(pieces[i].dots, pieces[i].stand_in));
}

void draw_big(struct widget *widget, const struct canvas *canvas)
{
	const struct text *text = &widget->text;
	int length = MIN(text->length, canvas->area.width), tight = 0, gaps = 0;

	if (canvas->area.height < 2) {
		draw_text(widget, canvas);
		return;
	}
	for (int i = 0; i < length; i++) {
		tight += figure_width(figure_find(text->units[i]));
		gaps += wants_gap(text, i);
	}
	int height = canvas->area.height < 4 ? 2 : 4;
	bool spaced = tight + gaps <= canvas->area.width;
	int col = align_start(widget->align, spaced ? tight + gaps : tight, canvas->area.width);

	for (int i = 0; i < length; i++) {
		const struct figure *figure = figure_find(text->units[i]);

		col += spaced && wants_gap(text, i);
		for (int row = 0; figure && row < height; row++)
			figure_draw_row(height == 2 ? figure->two[row] : figure->four[row], canvas,
			                row, col);
		if (!figure)
			canvas_put_unit(canvas, height - 1, col, text->units[i]);
		col += figure_width(figure);
	}
}
