/* Which characters look the same and which will do for another, for the ROMs and the font alike. */
#pragma once

#include <stdint.h>
#include <wchar.h>

_Static_assert(WCHAR_MAX >= 0x10ffff, "the tables are wide strings of Unicode characters");

/* The index in `repertoire` of `ch`, or else of a character that looks the same, or -1. */
int fallback_find(const wchar_t *repertoire, uint32_t ch);

/* The capital of a Cyrillic letter, most of which are their capitals made small; or else 0. */
uint32_t fallback_capital(uint32_t ch);

/* A plainer character to put in the place of `ch`. Repeated, this always arrives at '?'. */
uint32_t fallback_simpler(uint32_t ch);
