#include "daemon/drivers/hd44780/slots.h"

#include <assert.h>
#include <limits.h>
#include <string.h>

enum { FEW_ROWS = 3, CELL_WRITE = 2, NO_CODE = -1 };

struct bitmap {
	const uint8_t *dots;
	int place; /* of its first cell */
	int code;  /* of its slot, or NO_CODE */
};

/* The different bitmaps of one controller's cells. */
struct bitmaps {
	struct bitmap list[MAX_SLOTS];
	int count;
};

static struct bitmap *bitmaps_add(struct bitmaps *bitmaps, const uint8_t *dots, int place)
{
	for (int i = 0; i < bitmaps->count; i++)
		if (!memcmp(bitmaps->list[i].dots, dots, DOT_ROWS))
			return &bitmaps->list[i];
	assert(bitmaps->count < MAX_SLOTS);
	bitmaps->list[bitmaps->count] = (struct bitmap){ dots, place, NO_CODE };
	return &bitmaps->list[bitmaps->count++];
}

/* The lower, the better a slot suits a bitmap. */
static int price(const struct slots *slots, const struct geometry *geometry,
                 const struct shadow *shadow, const struct bitmap *bitmap, int slot)
{
	int code = geometry_slot_code(geometry, slot);
	const uint8_t *resident = &shadow->memory[geometry_glyph_place(code)];
	bool in_place =
		shadow->memory[geometry_along(geometry, bitmap->place, shadow->shift)] == code;
	int rows = 0, older = 0;

	for (int row = 0; row < DOT_ROWS; row++)
		if (resident[row] != bitmap->dots[row])
			rows++;
	if (!rows)
		return INT_MIN;
	/* A small change is made in place. Otherwise no glyph is evicted while a slot is empty. */
	if (in_place && rows <= FEW_ROWS)
		return rows - DOT_ROWS;
	if (resident[0] == UNKNOWN_ROW)
		return 0;
	for (int other = 0; other < geometry->slots; other++)
		if (slots->used_in[other] < slots->used_in[slot])
			older++;
	return rows + older + (in_place ? 0 : CELL_WRITE);
}

/* Makes the best match between the bitmaps that have no slot and the slots that are free. */
static void place_one(struct slots *slots, const struct geometry *geometry,
                      const struct shadow *shadow, struct bitmaps *bitmaps)
{
	int best = 0, best_slot = 0, least = INT_MAX;

	for (int i = 0; i < bitmaps->count; i++) {
		if (bitmaps->list[i].code != NO_CODE)
			continue;
		for (int slot = 0; slot < geometry->slots; slot++) {
			if (slots->used_in[slot] == slots->frames)
				continue;

			int cost = price(slots, geometry, shadow, &bitmaps->list[i], slot);

			if (cost < least) {
				least = cost;
				best = i;
				best_slot = slot;
			}
		}
	}
	bitmaps->list[best].code = geometry_slot_code(geometry, best_slot);
	slots->used_in[best_slot] = slots->frames;
}

static void encode_bitmap(struct target *target, const struct geometry *geometry,
                          const struct bitmap *bitmap)
{
	int16_t *rows = &target->memory[geometry_glyph_place(bitmap->code)];

	for (int row = 0; row < geometry->glyph_rows; row++)
		rows[row] = (int16_t)(row < DOT_ROWS ? bitmap->dots[row] : 0);
}

static void encode_cursor(struct target *target, const struct geometry *geometry, int chip,
                          struct cursor cursor)
{
	if (cursor.row < 0 || cursor.row >= geometry->rows || cursor.col < 0 ||
	    cursor.col >= geometry->cols || geometry_chip(geometry, cursor.row) != chip)
		return;
	target->cursor = geometry_place(geometry, cursor.row, cursor.col);
	if (cursor.underline)
		target->control |= CURSOR_UNDERLINE;
	if (cursor.blink)
		target->control |= CURSOR_BLINK;
}

void slots_encode(struct slots *slots, const struct batch *batch, int chip,
                  const struct panel_settings *settings, const struct frame *frame,
                  struct target *target)
{
	const struct geometry *geometry = &batch->geometry;
	const struct bitmap *bitmap_at[DDRAM_SIZE] = { 0 };
	struct bitmaps bitmaps = { .count = 0 };

	*target = (struct target){ .control = DISPLAY_ON, .must_end_home = settings->heal != 0 };
	for (int place = 0; place < MEMORY_SIZE; place++)
		target->memory[place] = ANY;
	encode_cursor(target, geometry, chip, frame->cursor);

	for (int row = 0; row < geometry->rows; row++) {
		if (geometry_chip(geometry, row) != chip)
			continue;
		for (int col = 0; col < geometry->cols; col++) {
			const struct cell *cell = &frame->cells[row][col];
			int place = geometry_place(geometry, row, col);

			if (cell->bitmap)
				bitmap_at[place] = bitmaps_add(&bitmaps, cell->dots, place);
			else
				target->memory[place] = rom_spell(settings->rom, cell->ch);
			if (cell->moving)
				target->must_end_home = false;
		}
	}

	slots->frames++;
	for (int i = 0; i < bitmaps.count; i++)
		place_one(slots, geometry, &batch->shadows[chip], &bitmaps);
	for (int i = 0; i < bitmaps.count; i++)
		encode_bitmap(target, geometry, &bitmaps.list[i]);
	for (int place = 0; place < DDRAM_SIZE; place++)
		if (bitmap_at[place])
			target->memory[place] = (int16_t)bitmap_at[place]->code;
}
