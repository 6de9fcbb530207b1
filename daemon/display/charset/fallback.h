/* Which characters look the same and which will do for another, for the ROMs and the font alike. */
#pragma once

#include <stdbool.h>
#include <stdint.h>
#include <wchar.h>

_Static_assert(WCHAR_MAX >= 0x10ffff, "the tables are wide strings of Unicode characters");

/* The index in `repertoire` of `ch`, or else of a character that looks the same, or -1. */
int fallback_find(const wchar_t *repertoire, uint32_t ch);

/* Whether it is a letter of that script. */
bool fallback_is_greek(uint32_t ch);
bool fallback_is_cyrillic(uint32_t ch);

/* Whether it is a number other than a digit, such as ½ or ². */
bool fallback_is_number(uint32_t ch);

/* What can take the place of a Greek or Cyrillic letter; 0 where nothing of that kind can. */
uint32_t fallback_other_case(uint32_t ch);
uint32_t fallback_plain_letter(uint32_t ch); /* of its own script: е for ё, α for ά */
uint32_t fallback_lookalike(uint32_t ch);    /* 3 for З */
uint32_t fallback_sound(uint32_t ch);        /* r for р */

/* A plainer character to put in the place of `ch`. Repeated, this always arrives at '?'. */
uint32_t fallback_simpler(uint32_t ch);
