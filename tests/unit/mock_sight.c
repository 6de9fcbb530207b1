/* Looks at the mock panel's glass, by the modules' own address tables rather than by geometry.c. */
#include <string.h>

#include "daemon/display/charset/fallback.h"
#include "daemon/display/charset/forms.h"
#include "tests/unit/mock_panel.h"

static int chip_of(const struct bus *mock, int row)
{
	return mock->frame.cols == 40 ? row / 2 : 0;
}

static int address_of(const struct bus *mock, int row, int col)
{
	const struct model *model = &mock->models[chip_of(mock, row)];
	int cols = mock->frame.cols, rows = mock->frame.rows;
	bool split = cols == 16 && rows == 1 && !mock->settings.linear;

	if (model->two_lines != (rows > 1 || split) ||
	    (!model->two_lines && model->tall != mock->settings.tall))
		return -1;
	if (split)
		return model_address_at(model, col / 8, col % 8);
	return model_address_at(model, row % 2, cols == 40 ? col : row / 2 * cols + col);
}

static struct seen see(const struct model *model, int address)
{
	struct seen seen = { .code = address < 0 ? DARK : model->ddram[address] };
	bool tall = model->tall && !model->two_lines;

	if (seen.code == DARK || seen.code >= 0x10)
		return seen;

	const uint8_t *rows = &model->cgram[(seen.code & (tall ? 6 : 7)) * DOT_ROWS];

	for (int row = 0; row < DOT_ROWS; row++)
		seen.dots[row] = rows[row] & 0x1f;
	/* Stray dots under a tall glyph. */
	if (tall && (rows[8] | rows[9] | rows[10]) & 0x1f)
		seen.dots[0] = 0xff;
	seen.code = GLYPH;
	return seen;
}

struct sight mock_sight(const struct bus *mock)
{
	struct sight sight = { .cursor.row = 0 };

	for (int row = 0; row < mock->frame.rows; row++) {
		const struct model *model = &mock->models[chip_of(mock, row)];

		for (int col = 0; col < mock->frame.cols; col++) {
			int address = address_of(mock, row, col);

			sight.cells[row][col] = see(model, address);
			if (address == model->address && (model->underline || model->blink))
				sight.cursor =
					(struct cursor){ row, col, model->underline, model->blink };
		}
	}
	return sight;
}

const uint8_t *mock_glyph(const struct bus *mock, const struct cell *cell)
{
	static uint8_t dots[DOT_ROWS];

	if (cell->bitmap)
		return cell->dots;
	if (rom_find(mock->settings.rom, cell->ch) >= 0 || !font_find(cell->ch))
		return NULL;
	rom_draw(mock->settings.rom, cell->ch, dots);
	return dots;
}

static bool is_word_letter(const struct cell *cell)
{
	return !cell->bitmap && (fallback_is_cyrillic(cell->ch) || fallback_is_greek(cell->ch));
}

/* Which of its forms a letter gets depends on its word. test_fit.c sees to that. */
static bool shows_letter(enum rom rom, const struct seen *seen, uint32_t ch)
{
	struct forms forms;

	forms_of_letter(&forms, rom, ch);
	for (const struct form *form = forms.list; form < forms.list + forms.count; form++) {
		if (form->in_rom && seen->code == rom_find(rom, form->ch))
			return true;
		if (!form->in_rom && seen->code == GLYPH &&
		    !memcmp(seen->dots, form->dots, DOT_ROWS))
			return true;
	}
	return seen->code == (int)fallback_sound(ch);
}

static bool shows_cell(const struct bus *mock, const struct seen *seen, const struct cell *cell)
{
	const uint8_t *glyph = mock_glyph(mock, cell);
	int code = rom_find(mock->settings.rom, cell->ch);

	if (is_word_letter(cell) && shows_letter(mock->settings.rom, seen, cell->ch))
		return true;
	if (seen->code == GLYPH)
		return glyph && !memcmp(seen->dots, glyph, DOT_ROWS);
	return seen->code == (code < 0 ? rom_spell(mock->settings.rom, cell->ch) : code);
}

bool mock_is_readable(const struct bus *mock)
{
	struct sight sight = mock_sight(mock);
	struct cursor seen = sight.cursor, wanted = mock->frame.cursor;

	for (int row = 0; row < mock->frame.rows; row++)
		for (int col = 0; col < mock->frame.cols; col++)
			if (!shows_cell(mock, &sight.cells[row][col], &mock->frame.cells[row][col]))
				return false;
	if ((wanted.underline || wanted.blink) &&
	    (seen.row != wanted.row || seen.col != wanted.col))
		return false;
	return seen.underline == wanted.underline && seen.blink == wanted.blink &&
	       mock->light == (mock->frame.light.level > 0);
}

bool mock_is_right(const struct bus *mock)
{
	struct sight sight = mock_sight(mock);
	unsigned codes[2] = { 0 };
	bool lacking[2] = { false };

	for (int row = 0; row < mock->frame.rows; row++) {
		int chip = chip_of(mock, row);

		for (int col = 0; col < mock->frame.cols; col++) {
			if (sight.cells[row][col].code == GLYPH)
				codes[chip] |=
					1U << mock->models[chip].ddram[address_of(mock, row, col)];
			else if (mock_glyph(mock, &mock->frame.cells[row][col]) &&
			         !is_word_letter(&mock->frame.cells[row][col]))
				lacking[chip] = true;
		}
	}
	for (int chip = 0; chip < 2; chip++)
		if (lacking[chip] && codes[chip] != (mock->settings.tall ? 0x55 : 0xff))
			return false;
	return mock_is_readable(mock);
}

static bool is_old_or_new(const struct seen *seen, const struct seen *old, const uint8_t *new)
{
	if (old->code != GLYPH)
		return new && !memcmp(seen->dots, new, DOT_ROWS);
	for (int row = 0; row < DOT_ROWS; row++)
		if (seen->dots[row] != old->dots[row] && !(new && seen->dots[row] == new[row]))
			return false;
	return true;
}

static const uint8_t *new_glyph(const struct bus *mock, int row, int col)
{
	const struct cell *cell = &mock->fitted.cells[row][col];

	return cell->bitmap ? cell->dots : NULL;
}

void mock_check_glyphs(struct bus *mock)
{
	struct sight sight = mock_sight(mock);

	for (int row = 0; row < mock->frame.rows; row++)
		for (int col = 0; col < mock->frame.cols; col++)
			if (sight.cells[row][col].code == GLYPH &&
			    !is_old_or_new(&sight.cells[row][col], &mock->before.cells[row][col],
			                   new_glyph(mock, row, col)))
				fail_msg("row %d, column %d shows another cell's glyph", row, col);
}
