/* Text as cells: one unit each, which is a character, a line break, a glyph or an icon. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* Past Unicode: these plus an index stand for a glyph of the screen, or a built-in icon. */
enum { TEXT_GLYPH = 0x200000, TEXT_ICON = 0x300000 };

struct text {
	uint32_t *units;
	int length;
};

/*
 * Normalises UTF-8, as far as it is valid, and adds a unit for each grapheme. Ligatures are
 * expanded. Control characters other than '\n' become spaces, and invisible ones are left out.
 */
void text_append(struct text *text, const char *utf8, size_t size, bool split_kana);
void text_append_unit(struct text *text, uint32_t unit);
void text_clear(struct text *text);

/* The length of the row that starts at *at, broken between words. *at moves to the next row. */
int text_next_row(const struct text *text, int *at, int width);

/* Whether two texts differ at most in their numbers. */
bool text_is_alike(const struct text *a, const struct text *b);

/* How many of the bytes are valid UTF-8. */
size_t text_valid_size(const char *bytes, size_t size);
