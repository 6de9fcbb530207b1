/* Digits that are three cells wide, and two or four high. */
#include <string.h>

#include "common/macros.h"
#include "daemon/scene/draw.h"

/* Sets of a cell's columns and rows of dots. */
enum { LEFT_PART = 0x1c, MIDDLE_PART = 0x0e, RIGHT_PART = 0x07, ALL_COLUMNS = 0x1f };
enum { TOP_BAR = 0x03, MIDDLE_DOT = 0x38, BOTTOM_BAR = 0xc0, ALL_ROWS = 0xff };

/*
 * A digit's outer cells use only their inner three columns of dots, because LCDproc's clients put
 * digits side by side. Four rows take at most eight glyph slots. Two rows take seven, which
 * leaves one for a bar or an icon below them.
 */
static const struct piece {
	uint32_t stand_in;
	char code;
	uint8_t columns, rows; /* without any, the piece is its stand-in character */
} pieces[] = {
	{ U'█', '[', RIGHT_PART, ALL_ROWS },
	{ U'█', ']', LEFT_PART, ALL_ROWS },
	{ U'▀', '^', ALL_COLUMNS, TOP_BAR },
	{ U'▄', '_', ALL_COLUMNS, BOTTOM_BAR },
	{ U'=', '=', ALL_COLUMNS, TOP_BAR | BOTTOM_BAR },
	{ U'▀', '`', RIGHT_PART, TOP_BAR },
	{ U'▄', ',', RIGHT_PART, BOTTOM_BAR },
	{ U'▄', ';', LEFT_PART, BOTTOM_BAR },
	{ U'.', 'o', MIDDLE_PART, MIDDLE_DOT },
	{ U'·', ':', 0, 0 },
	{ U'.', '.', 0, 0 },
};

static const struct figure {
	char ch;
	char two[2][4], four[4][4];
} figures[] = {
	{ '0', { "[^]", "[_]" }, { "[^]", "[ ]", "[ ]", "[_]" } },
	{ '1', { "`] ", " ] " }, { "`] ", " ] ", " ] ", " ] " } },
	{ '2', { "`=]", "[_ " }, { "`^]", ",_]", "[  ", "[_;" } },
	{ '3', { "`=]", ",_]" }, { "`^]", " _]", "  ]", ",_]" } },
	{ '4', { "[_]", "  ]" }, { "[ ]", "[_]", "  ]", "  ]" } },
	{ '5', { "[= ", ",_]" }, { "[^ ", "[_;", "  ]", ",_]" } },
	{ '6', { "[= ", "[_]" }, { "[^ ", "[_;", "[ ]", "[_]" } },
	{ '7', { "`^]", "  ]" }, { "`^]", "  ]", "  ]", "  ]" } },
	{ '8', { "[=]", "[_]" }, { "[^]", "[_]", "[ ]", "[_]" } },
	{ '9', { "[=]", ",_]" }, { "[^]", "[_]", "  ]", ",_]" } },
	{ '-', { ",_", "  " }, { "  ", ",_", "  ", "  " } },
	{ ':', { ":", ":" }, { " ", "o", "o", " " } },
	{ '.', { " ", "." }, { " ", " ", " ", "o" } },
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

static struct cell piece_cell(const struct piece *piece)
{
	uint8_t dots[DOT_ROWS] = { 0 };

	if (!piece->rows)
		return (struct cell){ .ch = piece->stand_in };
	for (int row = 0; row < DOT_ROWS; row++)
		if (piece->rows >> row & 1)
			dots[row] = piece->columns;

	struct cell cell = cell_from_dots(dots, piece->stand_in);

	cell.big = true;
	return cell;
}

static void figure_draw_row(const char *codes, const struct canvas *canvas, int row, int col)
{
	for (; *codes; codes++, col++)
		for (size_t i = 0; i < COUNT(pieces); i++)
			if (pieces[i].code == *codes)
				canvas_put(canvas, row, col, piece_cell(&pieces[i]));
}

static void figure_draw(const struct figure *figure, const struct canvas *canvas, int col,
                        int height)
{
	for (int row = 0; row < height; row++)
		figure_draw_row(height == 2 ? figure->two[row] : figure->four[row], canvas, row,
		                col);
}

void draw_big(struct widget *widget, const struct canvas *canvas)
{
	const struct text *text = &widget->text;
	int height = canvas->area.height < 4 ? 2 : 4;
	int clip_start = canvas->clip.col - canvas->area.col;
	int width = 0;

	if (canvas->area.height < 2) {
		draw_text(widget, canvas);
		return;
	}
	for (int i = 0; i < text->length && width < canvas->area.width; i++)
		width += figure_width(figure_find(text->units[i]));

	int col = align_start(widget->align, width, canvas->area.width);

	for (int i = 0; i < text->length && col < clip_start + canvas->clip.width; i++) {
		const struct figure *figure = figure_find(text->units[i]);

		if (!figure)
			canvas_put_unit(canvas, height - 1, col, text->units[i]);
		else if (col + figure_width(figure) > clip_start)
			figure_draw(figure, canvas, col, height);
		col += figure_width(figure);
	}
}
