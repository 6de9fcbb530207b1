#include "daemon/drivers/serial/contents.h"

#include <string.h>

enum { NO_SLOT = -1 };

void contents_init(struct contents *contents)
{
	*contents = (struct contents){ .frames = 0 };
	memset(contents->codes, ' ', sizeof contents->codes);
}

static int find_slot(const struct contents *contents, const uint8_t dots[DOT_ROWS])
{
	for (int i = 0; i < SLOTS; i++)
		if (contents->slots[i].defined && !memcmp(contents->slots[i].dots, dots, DOT_ROWS))
			return i;
	return NO_SLOT;
}

/* Marks the slots that the frame needs as they are, so that no new glyph takes one. */
static void keep_slots(struct contents *contents, const struct frame *frame)
{
	for (int row = 0; row < frame->rows; row++) {
		for (int col = 0; col < frame->cols; col++) {
			const struct cell *cell = &frame->cells[row][col];
			int slot = cell->bitmap ? find_slot(contents, cell->dots) : NO_SLOT;

			if (slot != NO_SLOT)
				contents->slots[slot].used_in = contents->frames;
		}
	}
}

static uint8_t take_slot(struct contents *contents, const uint8_t dots[DOT_ROWS])
{
	int slot = find_slot(contents, dots);

	if (slot != NO_SLOT)
		return (uint8_t)slot;
	slot = 0;
	for (int i = 1; i < SLOTS; i++)
		if (contents->slots[i].used_in < contents->slots[slot].used_in)
			slot = i;
	contents->slots[slot] = (struct slot){ .defined = true, .used_in = contents->frames };
	memcpy(contents->slots[slot].dots, dots, DOT_ROWS);
	return (uint8_t)slot;
}

void contents_update(struct contents *contents, const struct frame *frame, enum rom rom)
{
	contents->frames++;
	keep_slots(contents, frame);
	memset(contents->codes, ' ', sizeof contents->codes);
	for (int row = 0; row < frame->rows; row++) {
		for (int col = 0; col < frame->cols; col++) {
			const struct cell *cell = &frame->cells[row][col];

			if (cell->bitmap)
				contents->codes[row][col] = take_slot(contents, cell->dots);
			else
				contents->codes[row][col] = rom_spell(rom, cell->ch);
		}
	}
}

bool contents_shows_slot(const struct contents *contents, int slot)
{
	return contents->slots[slot].defined && contents->slots[slot].used_in == contents->frames;
}
