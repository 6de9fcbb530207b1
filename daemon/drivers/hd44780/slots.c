#include "daemon/drivers/hd44780/slots.h"

#include <limits.h>
#include <string.h>

/* What a reader loses with one cell's stand-in. */
enum { LOSS_CASE = 1, LOSS_ACCENT = 4, LOSS_LETTER = 6, LOSS_BITMAP = 8, LOSS_EVERYTHING = 24 };

enum { END_OF_LATIN = 0x250, FEW_ROWS = 3, CELL_WRITE = 2 };

/* A cell that the controller draws, and the glyph that it needs, if any. */
struct demand {
	int place;
	uint8_t code;
	struct need *need;
};

static int index_of(const struct needs *needs, const uint8_t *dots)
{
	int i = 0;

	while (i < needs->count && memcmp(needs->list[i].dots, dots, DOT_ROWS) != 0)
		i++;
	return i;
}

static struct need *need_for(struct needs *needs, const struct needs *last, const uint8_t *dots,
                             int place)
{
	int index = index_of(needs, dots);
	struct need *need = &needs->list[index];

	if (index == needs->count) {
		int before = index_of(last, dots);

		needs->count++;
		*need = (struct need){ .place = place };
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

static struct demand demand_of(const struct slots *slots, struct needs *needs,
                               const struct cell *cell, int place)
{
	const uint8_t *dots = cell->bitmap ? cell->dots : rom_supplement(slots->rom, cell->ch);
	struct demand demand = { place, rom_spell(slots->rom, cell->ch), NULL };

	if (dots) {
		demand.need = need_for(needs, &slots->last, dots, place);
		demand.need->loss += loss_of(slots->rom, cell, demand.code);
	}
	return demand;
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

/* The lower, the better a slot suits a glyph. */
static int price(const struct slots *slots, const struct batch *batch, const struct need *need,
                 int slot)
{
	const struct shadow *shadow = &batch->shadows[slots->chip];
	int code = geometry_slot_code(&batch->geometry, slot), rows = 0, older = 0;
	const uint8_t *resident = &shadow->memory[geometry_glyph_place(code)];
	bool in_place =
		shadow->memory[geometry_along(&batch->geometry, need->place, shadow->shift)] ==
		code;

	for (int row = 0; row < DOT_ROWS; row++)
		rows += resident[row] != need->dots[row];
	if (!rows)
		return INT_MIN;
	/* A small change is made in place. Otherwise no resident goes while there is room. */
	if (in_place && rows <= FEW_ROWS)
		return rows - DOT_ROWS;
	if (resident[0] == UNKNOWN_ROW)
		return 0;
	for (int other = 0; other < batch->geometry.slots; other++)
		older += slots->used_in[other] < slots->used_in[slot];
	return rows + older + (in_place ? 0 : CELL_WRITE);
}

/* Makes the best match of a glyph without a slot and a slot that is free. False if none is left. */
static bool place_one(struct slots *slots, const struct batch *batch, struct needs *needs,
                      struct target *target)
{
	struct need *best = NULL;
	int best_slot = 0, least = INT_MAX;

	for (struct need *need = needs->list; need < needs->list + needs->count; need++) {
		for (int slot = 0; need->drawn && !need->placed && slot < batch->geometry.slots;
		     slot++) {
			int cost = slots->used_in[slot] == slots->frames
			                   ? INT_MAX
			                   : price(slots, batch, need, slot);

			if (cost < least) {
				least = cost;
				best = need;
				best_slot = slot;
			}
		}
	}
	if (!best)
		return false;
	best->placed = true;
	best->code = geometry_slot_code(&batch->geometry, best_slot);
	slots->used_in[best_slot] = slots->frames;
	for (int row = 0; row < batch->geometry.glyph_rows; row++)
		target->memory[geometry_glyph_place(best->code) + row] =
			(int16_t)(row < DOT_ROWS ? best->dots[row] : 0);
	return true;
}

static void start_target(struct target *target, const struct geometry *geometry, int chip,
                         struct cursor cursor)
{
	*target = (struct target){ .control = DISPLAY_ON };
	for (int place = 0; place < MEMORY_SIZE; place++)
		target->memory[place] = ANY;
	if (cursor.row < 0 || cursor.row >= geometry->rows || cursor.col < 0 ||
	    cursor.col >= geometry->cols || geometry_chip(geometry, cursor.row) != chip)
		return;
	target->cursor = geometry_place(geometry, cursor.row, cursor.col);
	target->control |=
		(cursor.underline ? CURSOR_UNDERLINE : 0) | (cursor.blink ? CURSOR_BLINK : 0);
}

bool slots_assign(struct slots *slots, const struct batch *batch,
                  const struct scroll_detector *detector, int64_t now, struct target *target)
{
	const struct geometry *geometry = &batch->geometry;
	struct demand demands[DDRAM_SIZE], *end = demands;
	struct needs needs = { .count = 0 };
	bool scrolling = false;

	for (int row = 0; row < geometry->rows; row++) {
		if (geometry_chip(geometry, row) != slots->chip)
			continue;
		for (int col = 0; col < geometry->cols; col++, end++) {
			bool moves = scroll_detector_is_moving(detector, row, col, now);

			*end = demand_of(slots, &needs, &detector->last.cells[row][col],
			                 geometry_place(geometry, row, col));
			if (end->need)
				end->need->moving |= moves;
			scrolling |= moves;
		}
	}

	int least_loss = choose_drawn(&needs, geometry->slots, false);
	int loss = choose_drawn(&needs, geometry->slots, scrolling);

	start_target(target, geometry, slots->chip, detector->last.cursor);
	target->must_end_home = slots->heals && !scrolling;
	slots->frames++;
	while (place_one(slots, batch, &needs, target))
		continue;
	for (const struct demand *demand = demands; demand < end; demand++)
		target->memory[demand->place] =
			(int16_t)(demand->need && demand->need->drawn ? demand->need->code
		                                                      : demand->code);
	slots->last = needs;
	return loss > least_loss;
}
