/* Which characters a ROM has, how the others look, and how to spell what cannot be drawn. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

#include "common/glass.h"

enum rom {
	ROM_A00,
	ROM_A02,
	ROM_0B,
	ROM_CYRILLIC,
	ROM_ST7032,
	ROM_US2066_A,
	ROM_US2066_B,
	ROM_US2066_C,
	ROM_LATIN1, /* no ROM, but what LCDd takes from its clients */
};

/* An HD44780 is made with one of the ROMs up to this. A US2066 has all of its three. */
#define LAST_HD44780_ROM ROM_ST7032

/* In the order of `enum rom`, ending in NULL. */
extern const char *const rom_names[];

/* A private-use character that stands for code 0x10..0xff itself, whatever the ROM has there. */
#define ROM_RAW(code) (UINT32_C(0x10fe00) + (code))

/* The code that draws `ch` or a character that looks the same, or -1. */
int rom_find(enum rom rom, uint32_t ch);

/* The nearest character to `ch` that the ROM has, or '?'; and its code. */
uint32_t rom_spelling(enum rom rom, uint32_t ch);
uint8_t rom_spell(enum rom rom, uint32_t ch);

/* Whether the ROM's own `ch` is so poor that the font's is worth a free slot. */
bool rom_is_rough(enum rom rom, uint32_t ch);

/* The font's rows for `ch` or its nearest spelling, on the baseline of that ROM's letters. */
void rom_draw(enum rom rom, uint32_t ch, uint8_t dots[DOT_ROWS]);

/* The character at `code`, or 0 where it is not known. */
uint32_t rom_character(enum rom rom, uint8_t code);

/* The built-in font's DOT_ROWS rows for `ch`, or NULL. */
const uint8_t *font_find(uint32_t ch);

/* The nearest character to `ch` that the font has, or '?'; and its rows. */
uint32_t font_spelling(uint32_t ch);
const uint8_t *font_draw(uint32_t ch);
