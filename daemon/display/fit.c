#include "daemon/display/fit.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>

#include "common/alloc.h"
#include "daemon/display/scroll_detect.h"

/* What a reader loses with one cell's stand-in. */
enum { LOSS_CASE = 1, LOSS_ACCENT = 4, LOSS_LETTER = 6, LOSS_BITMAP = 8, LOSS_EVERYTHING = 24 };

enum { END_OF_LATIN = 0x250 };

/* A glyph that the frame asks for and the ROM lacks. */
struct need {
	uint8_t dots[DOT_ROWS];
	int loss; /* to the reader, if its cells get their stand-ins */
	bool moving, was_drawn, was_spelled, drawn;
};

struct needs {
	int count;
	struct need list[MAX_ROWS * MAX_COLS];
};

struct fit {
	enum rom rom;
	struct glyph_limits limits;
	struct scroll_detector detector;
	struct needs last[MAX_ROWS]; /* by the first row of each bank */
};

static int index_of(const struct needs *needs, const uint8_t *dots)
{
	int i = 0;

	while (i < needs->count && memcmp(needs->list[i].dots, dots, DOT_ROWS) != 0)
		i++;
	return i;
}

static struct need *need_for(struct needs *needs, const struct needs *last, const uint8_t *dots)
{
	int index = index_of(needs, dots);
	struct need *need = &needs->list[index];

	if (index == needs->count) {
		int before = index_of(last, dots);

		needs->count++;
		*need = (struct need){ .loss = 0 };
		memcpy(need->dots, dots, DOT_ROWS);
		need->was_drawn = before < last->count && last->list[before].drawn;
		need->was_spelled = before < last->count && !need->was_drawn;
	}
	return need;
}

static int loss_of(enum rom rom, const struct cell *cell, uint8_t spelling)
{
	if (spelling == '?' || spelling == ' ')
		return LOSS_EVERYTHING;
	if (cell->bitmap)
		return LOSS_BITMAP;
	if (rom_spells_as_capital(rom, cell->ch))
		return LOSS_CASE;
	return cell->ch < END_OF_LATIN ? LOSS_ACCENT : LOSS_LETTER;
}

/* The higher, the sooner a slot; 0 is none. Scrolling text on the glass stays as it is. */
static int rank(const struct need *need, bool scrolling)
{
	if (scrolling && need->was_drawn)
		return INT_MAX / 2;
	if (scrolling && need->was_spelled && need->moving)
		return 0;
	return 2 * need->loss + need->was_drawn;
}

/* Returns the loss that is left. */
static int choose_drawn(struct needs *needs, int slots, bool scrolling)
{
	struct need *end = needs->list + needs->count;
	int loss = 0;

	for (struct need *need = needs->list; need < end; need++) {
		int own = rank(need, scrolling), ahead = 0;

		for (const struct need *other = needs->list; other < end; other++)
			ahead += rank(other, scrolling) + (other < need) > own;
		need->drawn = own && ahead < slots;
		loss += need->drawn ? 0 : need->loss;
	}
	return loss;
}

/* True if the bank could be drawn better once the scrolling has stopped. */
static bool fit_bank(struct fit *fit, struct frame *frame, int top)
{
	int end = MIN(top + fit->limits.bank_rows, frame->rows);
	struct need *need_at[MAX_ROWS][MAX_COLS] = { 0 };
	struct needs needs = { .count = 0 };
	bool scrolling = false;

	for (int row = top; row < end; row++) {
		for (int col = 0; col < frame->cols; col++) {
			const struct cell *cell = &frame->cells[row][col];
			const uint8_t *dots =
				cell->bitmap ? cell->dots : rom_supplement(fit->rom, cell->ch);

			scrolling |= cell->moving;
			if (!dots)
				continue;

			struct need *need = need_for(&needs, &fit->last[top], dots);

			need->loss += loss_of(fit->rom, cell, rom_spell(fit->rom, cell->ch));
			need->moving |= cell->moving;
			need_at[row][col] = need;
		}
	}

	int least_loss = choose_drawn(&needs, fit->limits.slots, false);
	int loss = choose_drawn(&needs, fit->limits.slots, scrolling);

	for (int row = top; row < end; row++) {
		for (int col = 0; col < frame->cols; col++) {
			struct cell *cell = &frame->cells[row][col];
			const struct need *need = need_at[row][col];

			if (need && need->drawn) {
				cell->bitmap = true;
				memcpy(cell->dots, need->dots, DOT_ROWS);
			} else {
				*cell = (struct cell){ .ch = rom_spelling(fit->rom, cell->ch),
					               .moving = cell->moving };
			}
		}
	}
	fit->last[top] = needs;
	return loss > least_loss;
}

static void draw_in_font(struct frame *frame)
{
	for (int row = 0; row < frame->rows; row++) {
		for (int col = 0; col < frame->cols; col++) {
			struct cell *cell = &frame->cells[row][col];

			if (cell->bitmap)
				continue;
			cell->ch = font_spelling(cell->ch);
			cell->bitmap = true;
			memcpy(cell->dots, font_find(cell->ch), DOT_ROWS);
		}
	}
}

struct fit *fit_new(enum rom rom, struct glyph_limits limits)
{
	struct fit *fit = ALLOC(struct fit);

	fit->rom = rom;
	fit->limits = limits;
	return fit;
}

void fit_free(struct fit *fit)
{
	free(fit);
}

int64_t fit_frame(struct fit *fit, const struct frame *wanted, int64_t now, struct frame *fitted)
{
	int64_t again = NEVER;

	*fitted = *wanted;
	scroll_detector_feed(&fit->detector, wanted, now);
	for (int row = 0; row < wanted->rows; row++)
		for (int col = 0; col < wanted->cols; col++)
			fitted->cells[row][col].moving =
				scroll_detector_is_moving(&fit->detector, row, col, now);
	if (fit->limits.slots == GLYPHS_UNLIMITED) {
		draw_in_font(fitted);
		return NEVER;
	}
	for (int top = 0; top < wanted->rows; top += fit->limits.bank_rows)
		if (fit_bank(fit, fitted, top))
			again = scroll_detector_next_stop(&fit->detector, now);
	return again;
}
