/* Changing a number, a word or an address with four to six keys. */
#pragma once

#include <stdint.h>

#include "daemon/scene/menu/item.h"
#include "daemon/scene/text.h"
#include "protocol/key.h"

/* The value being edited. The item keeps its own until this one is confirmed. */
struct editor {
	int place; /* of the cursor: a character, a digit, or for a number a power of ten */
	int number;
	bool wraps;                        /* a number goes round at its ends */
	int32_t letters[ITEM_LONGEST + 1]; /* ending in 0 */
	uint8_t address[16];
};

/* For numeric, alpha and ip items. */
void editor_open(struct editor *editor, const struct item *item, bool wraps);

/* True if the key confirmed the value, which the item then has. Escape is the caller's. */
bool editor_press(struct editor *editor, struct item *item, enum key key);

/* Adds the value to an empty text, and returns the cell that the cursor is on. */
int editor_show(const struct editor *editor, const struct item *item, struct text *text);
