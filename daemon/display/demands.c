#include "daemon/display/demands.h"

#include <string.h>

#include "common/macros.h"
#include "daemon/display/charset/fallback.h"

/* A word in Latin letters loses more than any number of changes of case. */
enum { LOSS_WORD = 1500, LOSS_WORD_LETTER = 100 };

struct reader {
	struct problem *problem;
	struct forms_cache *cache;
	const struct frame *frame;
	bool in_word[MAX_CELLS];       /* by demand */
	uint32_t bar_names[MAX_CELLS]; /* by glyph: its character if it is part of a bar, or 0 */
};

static const struct forms *forms_of(struct forms_cache *cache, uint32_t ch, bool in_word)
{
	struct cached_forms *entry = &cache->entries[ch % COUNT(cache->entries)];

	if (entry->forms.count && entry->ch == ch && entry->in_word == in_word)
		return &entry->forms;
	entry->ch = ch;
	entry->in_word = in_word;
	if (in_word)
		forms_of_letter(&entry->forms, cache->rom, ch);
	else
		forms_of_character(&entry->forms, cache->rom, ch);
	return &entry->forms;
}

static int glyph_find(const struct problem *problem, const uint8_t *dots)
{
	for (int glyph = 0; glyph < problem->glyph_count; glyph++)
		if (!memcmp(problem->glyphs[glyph].dots, dots, DOT_ROWS))
			return glyph;
	return NO_GLYPH;
}

static int glyph_add(struct problem *problem, const uint8_t *dots)
{
	int glyph = glyph_find(problem, dots);

	if (glyph != NO_GLYPH)
		return glyph;
	problem->glyphs[problem->glyph_count] = (struct glyph_need){ .barred = false };
	memcpy(problem->glyphs[problem->glyph_count].dots, dots, DOT_ROWS);
	return problem->glyph_count++;
}

/* Keeps the candidates in order of loss. */
static void demand_offer(struct demand *demand, struct candidate candidate)
{
	int at = demand->count;

	if (demand->count == MAX_FORMS)
		return;
	for (; at > 0 && demand->candidates[at - 1].loss > candidate.loss; at--)
		demand->candidates[at] = demand->candidates[at - 1];
	demand->candidates[at] = candidate;
	demand->count++;
}

bool demands_is_bar(const struct cell *cell)
{
	if (cell->bitmap || cell->bar)
		return cell->bar;
	return cell->ch >= U'▁' && cell->ch <= U'▏' && cell->ch != FULL_BLOCK;
}

/* The first pass: adds a demand without candidates, and the glyph that the cell would like best. */
static void add_demand(struct reader *reader, int row, int col, bool in_word)
{
	struct problem *problem = reader->problem;
	const struct cell *cell = &reader->frame->cells[row][col];
	struct demand *demand = &problem->demands[problem->demand_count];
	const uint8_t *dots = cell->dots;

	demand->row = row;
	demand->col = col;
	demand->count = 0;
	reader->in_word[problem->demand_count++] = in_word;
	if (!cell->bitmap) {
		const struct forms *forms = forms_of(reader->cache, cell->ch, in_word);

		if (!forms->count || forms->list[0].in_rom)
			return;
		dots = forms->list[0].dots;
	}

	int glyph = glyph_add(problem, dots);

	if (demands_is_bar(cell))
		reader->bar_names[glyph] = cell->ch;
}

static bool is_word_letter(const struct cell *cell)
{
	if (cell->bitmap || cell->ch < 0x80)
		return false;
	return fallback_is_cyrillic(cell->ch) || fallback_is_greek(cell->ch);
}

/* Apostrophes and hyphens join a word's parts, and a Latin i is often typed for the Ukrainian one.
 */
static bool may_be_inside_word(const struct cell *cell)
{
	return !cell->bitmap && cell->ch && wcschr(L"'’ʼ-iI", (wchar_t)cell->ch);
}

/* The column after the Greek or Cyrillic word that starts at `col`; `col` itself if none does. */
static int word_end(const struct cell *cells, int cols, int col)
{
	int end = col;

	if (!is_word_letter(&cells[col]))
		return col;
	for (int at = col; at < cols; at++) {
		if (is_word_letter(&cells[at]))
			end = at + 1;
		else if (!may_be_inside_word(&cells[at]))
			break;
	}

	/* A Greek letter by itself is a symbol, as in 5μs, unless its word may be off the glass. */
	bool cut_off = cells[col].moving && (col == 0 || end == cols);

	if (end == col + 1 && fallback_is_greek(cells[col].ch) && !cut_off)
		return col;
	return end;
}

static bool is_plain(enum rom rom, const struct cell *cell)
{
	return !cell->bitmap && cell->ch < 0x80 &&
	       rom_character(rom, (uint8_t)cell->ch) == cell->ch;
}

static void read_row(struct reader *reader, int row)
{
	struct problem *problem = reader->problem;
	const struct cell *cells = reader->frame->cells[row];

	for (int col = 0; col < reader->frame->cols;) {
		if (is_plain(reader->cache->rom, &cells[col])) {
			col++;
			continue;
		}

		int first = problem->demand_count;
		int end = word_end(cells, reader->frame->cols, col);

		if (end == col)
			add_demand(reader, row, col++, false);
		for (; col < end; col++)
			if (is_word_letter(&cells[col]))
				add_demand(reader, row, col, true);

		int letters = problem->demand_count - first;

		problem->groups[problem->group_count++] =
			(struct demand_group){ first, problem->demand_count,
			                       LOSS_WORD + letters * LOSS_WORD_LETTER, false };
	}
}

static void offer_forms(const struct problem *problem, struct demand *demand,
                        const struct forms *forms)
{
	for (const struct form *form = forms->list; form < forms->list + forms->count; form++) {
		int glyph = form->in_rom ? NO_GLYPH : glyph_find(problem, form->dots);

		if (form->in_rom || glyph != NO_GLYPH)
			demand_offer(demand, (struct candidate){ form->ch, glyph, form->loss });
	}
}

static void offer_stand_in(struct reader *reader, struct demand *demand, const struct cell *cell)
{
	const struct forms *forms = forms_of(reader->cache, cell->ch, false);
	uint32_t spelling = forms->list[forms->count - 1].ch;
	int loss = spelling == '?' || spelling == ' ' ? LOSS_EVERYTHING : LOSS_BITMAP;

	demand_offer(demand,
	             (struct candidate){ cell->ch, glyph_find(reader->problem, cell->dots), 0 });
	demand_offer(demand, (struct candidate){ spelling, NO_GLYPH, loss });
}

/* Offers another level for a bar's cell, unless that belongs to a bar of another direction. */
static void offer_level(struct demand *demand, const uint8_t *wanted, const uint8_t *level,
                        struct candidate candidate)
{
	int more = 0, fewer = 0;

	for (int row = 0; row < DOT_ROWS; row++) {
		more += __builtin_popcount(level[row] & ~(unsigned)wanted[row]);
		fewer += __builtin_popcount(wanted[row] & ~(unsigned)level[row]);
	}
	if (more && fewer)
		return;

	/* Squared, so that levels spread out; and small, so that a whole spark is less than a
	 * letter. */
	int wrong = more + fewer;

	if (wrong)
		candidate.loss += 1 + wrong * wrong / 25;
	demand_offer(demand, candidate);
}

static void offer_levels(struct reader *reader, struct demand *demand, const struct cell *cell)
{
	const struct problem *problem = reader->problem;
	const uint8_t *wanted = cell->bitmap ? cell->dots : font_draw(cell->ch);
	uint32_t block = rom_spelling(reader->cache->rom, FULL_BLOCK);

	offer_level(demand, wanted, font_draw(' '), (struct candidate){ ' ', NO_GLYPH, 0 });
	offer_level(demand, wanted, font_draw(FULL_BLOCK),
	            (struct candidate){ block, NO_GLYPH, block == FULL_BLOCK ? 0 : LOSS_SHAPE });
	for (int glyph = 0; glyph < problem->glyph_count; glyph++)
		if (reader->bar_names[glyph])
			offer_level(demand, wanted, problem->glyphs[glyph].dots,
			            (struct candidate){ reader->bar_names[glyph], glyph, 0 });
}

/* 10² must not read as 102. */
static void keep_number_apart(struct demand *demand, const struct cell *cells, int col)
{
	struct candidate *last = &demand->candidates[demand->count - 1];
	bool follows_digit = col > 0 && cells[col - 1].ch >= '0' && cells[col - 1].ch <= '9';

	if (follows_digit && last->ch >= '0' && last->ch <= '9' &&
	    fallback_is_number(cells[col].ch))
		last->ch = '?';
}

/* The second pass, when all the glyphs that a cell could share are known. */
static void offer_candidates(struct reader *reader, struct demand *demand, bool in_word)
{
	const struct cell *cells = reader->frame->cells[demand->row], *cell = &cells[demand->col];

	if (demands_is_bar(cell)) {
		offer_levels(reader, demand, cell);
	} else if (cell->bitmap) {
		offer_stand_in(reader, demand, cell);
	} else {
		offer_forms(reader->problem, demand, forms_of(reader->cache, cell->ch, in_word));
		if (!in_word)
			keep_number_apart(demand, cells, demand->col);
	}
}

void demands_read(struct problem *problem, struct forms_cache *cache, const struct frame *frame,
                  int top, int end)
{
	struct reader reader = { .problem = problem, .cache = cache, .frame = frame };

	problem->glyph_count = problem->demand_count = problem->group_count = 0;
	for (int row = top; row < end; row++)
		read_row(&reader, row);
	for (int i = 0; i < problem->demand_count; i++)
		offer_candidates(&reader, &problem->demands[i], reader.in_word[i]);
}
