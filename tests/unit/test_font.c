#include <string.h>
#include <utf8proc.h>
#include <wchar.h>

#include "common/macros.h"
#include "daemon/display/charset/charset.h"
#include "tests/unit/unit.h"

static const uint8_t *drawn(uint32_t ch)
{
	const uint8_t *dots = font_find(ch);

	if (!dots)
		fail_msg("the font lacks U+%04X", ch);
	return dots;
}

static void assert_covered(const wchar_t *text)
{
	for (; *text; text++)
		drawn((uint32_t)*text);
}

static void the_promised_ranges_are_covered(void **state UNUSED)
{
	static const uint32_t ranges[][2] = {
		{ 0x20, 0x7e },   { 0xa0, 0x17f },  { 0x218, 0x21b },   { 0x384, 0x3ce },
		{ 0x400, 0x45f }, { 0x490, 0x491 }, { 0x2190, 0x2199 }, { 0x2580, 0x259f },
	};

	for (size_t i = 0; i < COUNT(ranges); i++)
		for (uint32_t ch = ranges[i][0]; ch <= ranges[i][1]; ch++)
			if (utf8proc_category((int32_t)ch) != UTF8PROC_CATEGORY_CN)
				drawn(ch);
	assert_covered(L"€„“”…♥♡▶◀▲▼■●");
	assert_covered(L"☐☑☒✓✗♪⏸⏩⏪⏭⏮🔔⚠✉");
}

static void every_character_of_every_rom_is_covered(void **state UNUSED)
{
	for (enum rom rom = 0; rom_names[rom]; rom++)
		for (int code = 0; code <= 0xff; code++)
			if (rom_character(rom, (uint8_t)code))
				drawn(rom_character(rom, (uint8_t)code));
}

static void everyday_text_fits_the_slots_on_every_rom(void **state UNUSED)
{
	for (enum rom rom = 0; rom_names[rom]; rom++) {
		int slots = 0;

		for (const wchar_t *at = L"21.5°C 40µs C:\\tmp ~/a Привет"; *at; at++)
			slots += rom_find(rom, (uint32_t)*at) < 0 && drawn((uint32_t)*at);
		assert_in_range(slots, 0, 8);
	}
}

static void assert_letters_differ(uint32_t first, uint32_t last)
{
	for (uint32_t a = first; a <= last; a++) {
		utf8proc_category_t category = utf8proc_category((int32_t)a);

		if (category != UTF8PROC_CATEGORY_LU && category != UTF8PROC_CATEGORY_LL)
			continue;
		for (uint32_t b = first; b <= last; b++) {
			const uint8_t *other = font_find(b);
			/* Icelandic eth and the D with a stroke are one shape on paper too. */
			bool same = a == b || (MIN(a, b) == L'Ð' && MAX(a, b) == L'Đ');

			if (!same && font_find(a) && other && !memcmp(drawn(a), other, DOT_ROWS))
				fail_msg("U+%04X and U+%04X look the same", a, b);
		}
	}
}

static void no_two_letters_of_a_script_look_the_same(void **state UNUSED)
{
	assert_letters_differ(L' ', L'ț');
	assert_letters_differ(L'Ά', L'ώ');
	assert_letters_differ(L'Ѐ', L'ґ');
}

static void the_dots_are_the_right_way_round(void **state UNUSED)
{
	assert_memory_equal(drawn('F'), "\x1f\x10\x10\x1e\x10\x10\x10\x00", DOT_ROWS);
	assert_memory_equal(drawn('\\'), "\x00\x10\x08\x04\x02\x01\x00\x00", DOT_ROWS);
	assert_memory_equal(drawn(' '), "\0\0\0\0\0\0\0\0", DOT_ROWS);
	assert_memory_equal(drawn(L'█'), "\x1f\x1f\x1f\x1f\x1f\x1f\x1f\x1f", DOT_ROWS);
}

static void ascii_leaves_the_cursor_its_row(void **state UNUSED)
{
	for (uint32_t ch = ' '; ch <= '~'; ch++)
		assert_int_equal(drawn(ch)[DOT_ROWS - 1], 0);
}

static void what_is_missing_is_drawn_as_its_spelling(void **state UNUSED)
{
	static const uint32_t pairs[][2] = {
		{ L'ệ', L'ê' }, { L'⇒', L'→' }, { L'ガ', L'ｶ' },       { L'語', '?' },
		{ 0, '?' },     { '\n', '?' },  { ROM_RAW('A'), '?' }, { UINT32_MAX, '?' },
	};

	for (size_t i = 0; i < COUNT(pairs); i++) {
		assert_null(font_find(pairs[i][0]));
		assert_ptr_equal(font_draw(pairs[i][0]), drawn(pairs[i][1]));
	}
	assert_ptr_equal(font_draw(L'ł'), drawn(L'ł'));
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(the_promised_ranges_are_covered),
		cmocka_unit_test(every_character_of_every_rom_is_covered),
		cmocka_unit_test(everyday_text_fits_the_slots_on_every_rom),
		cmocka_unit_test(no_two_letters_of_a_script_look_the_same),
		cmocka_unit_test(the_dots_are_the_right_way_round),
		cmocka_unit_test(ascii_leaves_the_cursor_its_row),
		cmocka_unit_test(what_is_missing_is_drawn_as_its_spelling),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
