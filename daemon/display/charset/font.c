/* The built-in font, which is drawn in font.txt. */
#include "daemon/display/charset/charset.h"
#include "daemon/display/charset/fallback.h"

/* Made by font.awk: `characters`, and `glyphs` in the same order. */
#include "daemon/display/charset/font.inc"

const uint8_t *font_find(uint32_t ch)
{
	int index = fallback_find(characters, ch);

	return index < 0 ? NULL : glyphs[index];
}

uint32_t font_spelling(uint32_t ch)
{
	while (!font_find(ch))
		ch = fallback_simpler(ch);
	return ch;
}

const uint8_t *font_draw(uint32_t ch)
{
	return font_find(font_spelling(ch));
}
