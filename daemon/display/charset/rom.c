/* The character ROMs. docs/text.md credits the sources of the tables. */
#include <string.h>

#include "common/macros.h"
#include "daemon/display/charset/charset.h"
#include "daemon/display/charset/fallback.h"

/* The codes below FIRST are the glyph slots. */
enum { FIRST = 0x10, CODES = 0x100 - FIRST, UNKNOWN = L'�' };

const char *const rom_names[] = { "a00",      "a02",      "0b",       "cyrillic", "st7032",
	                          "us2066-a", "us2066-b", "us2066-c", "latin1",   NULL };

/* clang-format off */
static const wchar_t charts[][CODES + 1] = {
	[ROM_A00] =
		/* 10 */ L"����������������"
		/* 20 */ L" !\"#$%&'()*+,-./"
		/* 30 */ L"0123456789:;<=>?"
		/* 40 */ L"@ABCDEFGHIJKLMNO"
		/* 50 */ L"PQRSTUVWXYZ[¥]^_"
		/* 60 */ L"`abcdefghijklmno"
		/* 70 */ L"pqrstuvwxyz{|}→←"
		/* 80 */ L"����������������"
		/* 90 */ L"����������������"
		/* a0 */ L"�｡｢｣､･ｦｧｨｩｪｫｬｭｮｯ"
		/* b0 */ L"ｰｱｲｳｴｵｶｷｸｹｺｻｼｽｾｿ"
		/* c0 */ L"ﾀﾁﾂﾃﾄﾅﾆﾇﾈﾉﾊﾋﾌﾍﾎﾏ"
		/* d0 */ L"ﾐﾑﾒﾓﾔﾕﾖﾗﾘﾙﾚﾛﾜﾝﾞﾟ"
		/* e0 */ L"αäβεμσρ�√��ˣ¢�ñö"
		/* f0 */ L"��θ∞ΩüΣπ��千万円÷�█",
	[ROM_A02] =
		/* 10 */ L"▶◀“”⏫⏬●↵↑↓→←≤≥▲▼"
		/* 20 */ L" !\"#$%&'()*+,-./"
		/* 30 */ L"0123456789:;<=>?"
		/* 40 */ L"@ABCDEFGHIJKLMNO"
		/* 50 */ L"PQRSTUVWXYZ[\\]^_"
		/* 60 */ L"`abcdefghijklmno"
		/* 70 */ L"pqrstuvwxyz{|}~⌂"
		/* 80 */ L"БДЖЗИЙЛПУЦЧШЩЪЫЭ"
		/* 90 */ L"α♪ΓπΣσ♬τ🔔ΘΩδ∞♥ε∩"
		/* a0 */ L"⏸¡¢£¤¥¦§ƒ©ª«ЮЯ®‘"
		/* b0 */ L"°±²³₧µ¶·ω¹º»¼½¾¿"
		/* c0 */ L"ÀÁÂÃÄÅÆÇÈÉÊËÌÍÎÏ"
		/* d0 */ L"ÐÑÒÓÔÕÖ×ØÙÚÛÜÝÞß"
		/* e0 */ L"àáâãäåæçèéêëìíîï"
		/* f0 */ L"ðñòóôõö÷øùúûüýþÿ",
	[ROM_0B] =
		/* 10 */ L"±≡⎲⎳⎛⎝⎞⎠⎰⎱≈∫�∼²³"
		/* 20 */ L" !\"#$%&'()*+,-./"
		/* 30 */ L"0123456789:;<=>?"
		/* 40 */ L"@ABCDEFGHIJKLMNO"
		/* 50 */ L"PQRSTUVWXYZ[\\]^_"
		/* 60 */ L"`abcdefghijklmno"
		/* 70 */ L"pqrstuvwxyz{|}~�"
		/* 80 */ L"ÇüéâäàåçêëèïîìÄÅ"
		/* 90 */ L"ÉæÆôöòûùÿÖÜñÑªº¿"
		/* a0 */ L"áíóú¢£¥₧ƒ¡ÃãÕõØø"
		/* b0 */ L"˙¨°�´½¼×÷≤≥«»≠√¯"
		/* c0 */ L"⌠⌡∞◸↵↑↓→←┌┐└┘·®©"
		/* d0 */ L"™†§¶ΓΔΘΛΞΠΣΥΦΨΩα"
		/* e0 */ L"βγδεζηθικλμνξπρσ"
		/* f0 */ L"τυχψω▼▶◀�↤�⇥����",
	[ROM_CYRILLIC] =
		/* 10 */ L"����������������"
		/* 20 */ L" !\"#$%&'()*+,-./"
		/* 30 */ L"0123456789:;<=>?"
		/* 40 */ L"@ABCDEFGHIJKLMNO"
		/* 50 */ L"PQRSTUVWXYZ[¢]^_"
		/* 60 */ L"`abcdefghijklmno"
		/* 70 */ L"pqrstuvwxyz���↵�"
		/* 80 */ L"����������������"
		/* 90 */ L"����������������"
		/* a0 */ L"БГЁЖЗИЙЛПУФЧШЪЫЭ"
		/* b0 */ L"ЮЯбвгёжзийклмнпт"
		/* c0 */ L"чшъыьэюя«»�”№¿ƒ£"
		/* d0 */ L"�����×�ⅠⅡ↑↓⇤⇥���"
		/* e0 */ L"ДЦЩдфцщ´¨˜éçĳ🔔◌○"
		/* f0 */ L"¼⅓½¾���������§¶█",
	[ROM_ST7032] =
		/* 10 */ L"����������������"
		/* 20 */ L" !\"#$%&'()*+,-./"
		/* 30 */ L"0123456789:;<=>?"
		/* 40 */ L"@ABCDEFGHIJKLMNO"
		/* 50 */ L"PQRSTUVWXYZ[¥]^_"
		/* 60 */ L"`abcdefghijklmno"
		/* 70 */ L"pqrstuvwxyz{|}→←"
		/* 80 */ L"ÇüéâäàåçêëèïîìÄÅ"
		/* 90 */ L"ÉæÆôöòûùÿÖÜñÑªº¿"
		/* a0 */ L"�｡｢｣､･ｦｧｨｩｪｫｬｭｮｯ"
		/* b0 */ L"ｰｱｲｳｴｵｶｷｸｹｺｻｼｽｾｿ"
		/* c0 */ L"ﾀﾁﾂﾃﾄﾅﾆﾇﾈﾉﾊﾋﾌﾍﾎﾏ"
		/* d0 */ L"ﾐﾑﾒﾓﾔﾕﾖﾗﾘﾙﾚﾛﾜﾝﾞﾟ"
		/* e0 */ L"áíóú¢£�₧ƒ¡ÃãÕõØø"
		/* f0 */ L"˙¨°�´½¼×÷≤≥«»≠√¯",
	[ROM_US2066_A] =
		/* 10 */ L"▶◀⏫⏬⏪⏩↖↗↙↘▲▼↵^ˇ█"
		/* 20 */ L" !\"#¤%&'()*+,-./"
		/* 30 */ L"0123456789:;<=>?"
		/* 40 */ L"¡ABCDEFGHIJKLMNO"
		/* 50 */ L"PQRSTUVWXYZÄÖÑÜ§"
		/* 60 */ L"¿abcdefghijklmno"
		/* 70 */ L"pqrstuvwxyzäöñüà"
		/* 80 */ L"�¹²³������½¼±≥≤µ"
		/* 90 */ L"♪♫�♥����“”��αεδ�"
		/* a0 */ L"@£$¥èéùìòÇ�Øø�Åå"
		/* b0 */ L"�¢ΦτλΩπΨΣΘΞ●ÆæßÉ"
		/* c0 */ L"ΓΛΠΥ_ÈÊêçğŞşİı~�"
		/* d0 */ L"�����ƒ��������↑→"
		/* e0 */ L"↓←ÁÍÓÚÝáíóúýÔôŮů"
		/* f0 */ L"ČĚŘŠŽčěřšž[\\]{|}",
	[ROM_US2066_B] =
		/* 10 */ L"▶◀⏫⏬£¿¡♪��✓�����"
		/* 20 */ L" !\"#$%&'()*+,-./"
		/* 30 */ L"0123456789:;<=>?"
		/* 40 */ L"@ABCDEFGHIJKLMNO"
		/* 50 */ L"PQRSTUVWXYZ[\\]^_"
		/* 60 */ L"`abcdefghijklmno"
		/* 70 */ L"pqrstuvwxyz{|}~�"
		/* 80 */ L"АБВГДЕЖЗИЙКЛМНОП"
		/* 90 */ L"РСТУФХЦЧШЩЪЫЬЭЮЯ"
		/* a0 */ L"����������������"
		/* b0 */ L"����������������"
		/* c0 */ L"ÀÁÂÃÄÅÆÇÈÉÊËÌÍÎÏ"
		/* d0 */ L"ÐÑÒÓÔÕÖ×ØÙÚÛÜÝÞß"
		/* e0 */ L"àáâãäåæçèéêëìíîï"
		/* f0 */ L"ðñòóôõö÷øùúûüýþÿ",
	[ROM_US2066_C] =
		/* 10 */ L"™†§¶ΓΔΘΛΞΠΣΥΦΨΩα"
		/* 20 */ L" !\"#$%&'()*+,-./"
		/* 30 */ L"0123456789:;<=>?"
		/* 40 */ L"@ABCDEFGHIJKLMNO"
		/* 50 */ L"PQRSTUVWXYZ[¥]^_"
		/* 60 */ L"`abcdefghijklmno"
		/* 70 */ L"pqrstuvwxyz{|}→←"
		/* 80 */ L"Çüéâäàåçêëèïîì��"
		/* 90 */ L"ÉæÆôöòûùÿÖÜñÑ��¿"
		/* a0 */ L"�｡｢｣､･ｦｧｨｩｪｫｬｭｮｯ"
		/* b0 */ L"ｰｱｲｳｴｵｶｷｸｹｺｻｼｽｾｿ"
		/* c0 */ L"ﾀﾁﾂﾃﾄﾅﾆﾇﾈﾉﾊﾋﾌﾍﾎﾏ"
		/* d0 */ L"ﾐﾑﾒﾓﾔﾕﾖﾗﾘﾙﾚﾛﾜﾝﾞﾟ"
		/* e0 */ L"áíóú¢£��ƒ�ÃãÕõØø"
		/* f0 */ L"˙¨°�´½¼×÷≥≤«»≠√‾",
	/* Without ÿ, since LCDd draws a block for 0xff. */
	[ROM_LATIN1] =
		/* 10 */ L"����������������"
		/* 20 */ L" !\"#$%&'()*+,-./"
		/* 30 */ L"0123456789:;<=>?"
		/* 40 */ L"@ABCDEFGHIJKLMNO"
		/* 50 */ L"PQRSTUVWXYZ[\\]^_"
		/* 60 */ L"`abcdefghijklmno"
		/* 70 */ L"pqrstuvwxyz{|}~�"
		/* 80 */ L"����������������"
		/* 90 */ L"����������������"
		/* a0 */ L"�¡¢£¤¥¦§¨©ª«¬�®¯"
		/* b0 */ L"°±²³´µ¶·¸¹º»¼½¾¿"
		/* c0 */ L"ÀÁÂÃÄÅÆÇÈÉÊËÌÍÎÏ"
		/* d0 */ L"ÐÑÒÓÔÕÖ×ØÙÚÛÜÝÞß"
		/* e0 */ L"àáâãäåæçèéêëìíîï"
		/* f0 */ L"ðñòóôõö÷øùúûüýþ�",
};
/* clang-format on */

/* Codes that one ROM draws so that they serve for a second character. */
static const struct loan {
	enum rom rom;
	uint32_t ch;
	uint8_t code;
} loans[] = {
	{ ROM_A02, L'Ф', 0xd8 }, /* Cyrillic */
	{ ROM_A02, L'Φ', 0xd8 }, /* Greek */
	{ ROM_CYRILLIC, L'Ь', 'b' },
};

static const struct {
	const wchar_t *rough; /* what the ROM has, but the font draws better */
	bool low;             /* its letters stand on the eighth row, not the seventh */
} styles[] = {
	[ROM_A00] = { L"ß", false },
	[ROM_A02] = { L"Øø", true },
	/* The corners run along the cell's edges, and the rest are ten rows tall. */
	[ROM_0B] = { L"ß┌┏╭┐┓╮└┗╰┘┛╯⎲⎳⎛⎝⎞⎠⎰⎱∫χ", false },
	[ROM_CYRILLIC] = { L"", false },
	[ROM_ST7032] = { L"", false },
	[ROM_US2066_A] = { L"", false },
	[ROM_US2066_B] = { L"", false },
	[ROM_US2066_C] = { L"", false },
	[ROM_LATIN1] = { L"", false },
};

uint32_t rom_character(enum rom rom, uint8_t code)
{
	if (code < FIRST || charts[rom][code - FIRST] == UNKNOWN)
		return 0;
	return (uint32_t)charts[rom][code - FIRST];
}

int rom_find(enum rom rom, uint32_t ch)
{
	if (!ch || ch == UNKNOWN)
		return -1;
	if (ch <= 0xff && rom_character(rom, (uint8_t)ch) == ch)
		return (int)ch;
	if (ch >= ROM_RAW(FIRST) && ch <= ROM_RAW(0xff))
		return (int)(ch - ROM_RAW(0));
	for (size_t i = 0; i < COUNT(loans); i++)
		if (loans[i].rom == rom && loans[i].ch == ch)
			return loans[i].code;

	int index = fallback_find(charts[rom], ch);
	return index < 0 ? -1 : FIRST + index;
}

uint32_t rom_spelling(enum rom rom, uint32_t ch)
{
	while (rom_find(rom, ch) < 0)
		ch = fallback_simpler(ch);
	return ch;
}

uint8_t rom_spell(enum rom rom, uint32_t ch)
{
	return (uint8_t)rom_find(rom, rom_spelling(rom, ch));
}

bool rom_is_rough(enum rom rom, uint32_t ch)
{
	return ch > 0x7f && wcschr(styles[rom].rough, (wchar_t)ch);
}

/* The row that can go to make room at the top, or -1. A letter with a tail loses a repeated one. */
static int spare_row(const uint8_t *glyph)
{
	if (!glyph[DOT_ROWS - 1])
		return DOT_ROWS - 1;
	for (int row = DOT_ROWS - 2; row > 0; row--)
		if (glyph[row] && glyph[row] == glyph[row - 1])
			return row;
	return -1;
}

void rom_draw(enum rom rom, uint32_t ch, uint8_t dots[DOT_ROWS])
{
	const uint8_t *glyph = font_draw(ch);
	bool is_box = ch >= L'─' && ch <= L'╿', is_block = ch >= L'▀' && ch <= L'▟';
	int spare = is_box ? DOT_ROWS - 1 : spare_row(glyph);

	memcpy(dots, glyph, DOT_ROWS);
	if (!styles[rom].low || is_block || spare < 0)
		return;
	memcpy(dots + 1, glyph, (size_t)spare);
	if (!is_box) /* whose lines must still reach the cell above */
		dots[0] = 0;
}
