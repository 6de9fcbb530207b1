#include <string.h>
#include <wchar.h>

#include "common/macros.h"
#include "daemon/display/charset/charset.h"
#include "tests/unit/unit.h"

/* Each character of `text` is in the ROM, at the matching byte of `codes`. */
static void assert_found(enum rom rom, const wchar_t *text, const char *codes)
{
	assert_int_equal(wcslen(text), strlen(codes));
	for (; *text; text++, codes++)
		if (rom_find(rom, (uint32_t)*text) != (uint8_t)*codes)
			fail_msg("%s: U+%04X is not at 0x%02x", rom_names[rom], (unsigned)*text,
			         (uint8_t)*codes);
}

static void assert_lacks(enum rom rom, const wchar_t *text)
{
	for (; *text; text++)
		if (rom_find(rom, (uint32_t)*text) != -1)
			fail_msg("%s should lack U+%04X", rom_names[rom], (unsigned)*text);
}

/* With no glyph slots, `text` reads as `shown`. */
static void assert_spelt(enum rom rom, const wchar_t *text, const wchar_t *shown)
{
	assert_int_equal(wcslen(text), wcslen(shown));
	for (; *text; text++, shown++) {
		uint32_t got = rom_character(rom, rom_spell(rom, (uint32_t)*text));

		if (got != (uint32_t)*shown)
			fail_msg("%s spells U+%04X as U+%04X, not U+%04X", rom_names[rom],
			         (unsigned)*text, got, (unsigned)*shown);
	}
}

static void every_character_is_found_at_its_own_code(void **state UNUSED)
{
	static const int known[] = { 182, 240, 231, 169, 221, 208, 200, 231, 188 };

	for (enum rom rom = 0; rom_names[rom]; rom++) {
		int count = 0;

		for (int code = 0; code <= 0xff; code++) {
			uint32_t ch = rom_character(rom, (uint8_t)code);

			if (ch) {
				assert_int_equal(rom_find(rom, ch), code);
				count++;
			}
		}
		assert_int_equal(count, known[rom]);
	}
}

static void the_charts_are_in_line(void **state UNUSED)
{
	assert_found(ROM_A00, L" ¥→←｡ｱα÷█", " \x5c\x7e\x7f\xa1\xb1\xe0\xfd\xff");
	assert_found(ROM_A02, L"▶\\~Б🔔°ßÿ", "\x10\\~\x80\x98\xb0\xdf\xff");
	assert_found(ROM_0B, L"±\\~Ç°Ω⇥", "\x10\\~\x80\xb2\xde\xfb");
	assert_found(ROM_CYRILLIC, L"¢↵БяДщ█", "\x5c\x7e\xa0\xc7\xe0\xe6\xff");
	assert_found(ROM_US2066_A, L"█¤@$_~[\\}", "\x1f\x24\xa0\xa2\xc4\xce\xfa\xfb\xff");
	assert_found(ROM_US2066_B, L"✓@~АЯÀÿ", "\x1a@~\x80\x9f\xc0\xff");
	assert_found(ROM_US2066_C, L"™¥←Çｱá‾", "\x10\x5c\x7f\x80\xb1\xe0\xff");
	assert_found(ROM_ST7032, L"¥→Çöｱáø¯", "\x5c\x7e\x80\x94\xb1\xe0\xef\xff");
}

static void a_different_shape_is_left_to_the_font(void **state UNUSED)
{
	assert_lacks(ROM_A00, L"\\~ÄÖÜéłПЬ…");
	assert_lacks(ROM_A02, L"█пив€ł");
	assert_lacks(ROM_ST7032, L"█\\~ßμ");
	assert_lacks(ROM_0B, L"█У€ł");
	assert_lacks(ROM_CYRILLIC, L"\\{|}~°µЄґ");
}

static void the_same_shape_is_found_both_ways(void **state UNUSED)
{
	for (enum rom rom = 0; rom <= LAST_HD44780_ROM; rom++) {
		assert_found(rom, L"АВЕКМНОРСТХаеорсухіј", "ABEKMHOPCTXaeopcyxij");
		assert_found(rom, L"ΑΒΕΖΗΙΚΜΝΟΡΤΧο", "ABEZHIKMNOPTXo");
		assert_found(rom, L"Ａｚ９！\u00a0\u202f\u3000–—−’", "Az9!   ---'");
	}
	assert_found(ROM_A00, L"°ßµμ\u2126Ω·￥", "\xdf\xe2\xe4\xe4\xf4\xf4\xa5\x5c");
	assert_found(ROM_A02, L"μβГΠФЁё", "\xb5\xdf\x92\x87\xd8\xcb\xeb");
	assert_found(ROM_0B, L"ßµГПФк", "\xe0\xea\xd4\xd9\xdc\xe8");
	assert_found(ROM_CYRILLIC, L"ΓΠΦËЬ", "\xa1\xa8\xaa\xa2\x62");
}

static void kana_of_every_form_are_on_a00(void **state UNUSED)
{
	const wchar_t *katakana =
		L"。「」、・ヲァィゥェォャュョッーアイウエオカキクケコサシスセソ"
		L"タチツテトナニヌネノハヒフヘホマミムメモヤユヨラリルレロワン゛゜";

	for (int i = 0; katakana[i]; i++) {
		uint32_t ch = (uint32_t)katakana[i];

		assert_int_equal(rom_find(ROM_A00, ch), 0xa1 + i);
		if (ch >= L'ァ' && ch <= L'ン')
			assert_int_equal(rom_find(ROM_A00, ch - L'ア' + L'あ'), 0xa1 + i);
	}
	assert_spelt(ROM_A00, L"ガぱヴヰ", L"ｶﾊｳｲ");
}

static void raw_codes_pass_through_but_never_reach_a_slot(void **state UNUSED)
{
	for (enum rom rom = 0; rom_names[rom]; rom++) {
		for (uint32_t code = 0; code <= 0x100; code++) {
			bool valid = code >= 0x10 && code <= 0xff;

			assert_int_equal(rom_find(rom, ROM_RAW(code)), valid ? (int)code : -1);
			assert_int_equal(rom_spell(rom, ROM_RAW(code)), valid ? code : '?');
		}
	}
}

static void control_characters_and_the_unknown_are_question_marks(void **state UNUSED)
{
	for (enum rom rom = 0; rom_names[rom]; rom++) {
		for (uint32_t ch = 0; ch < 0xa0; ch = ch == 0x1f ? 0x7f : ch + 1) {
			assert_int_equal(rom_find(rom, ch), -1);
			assert_int_equal(rom_spell(rom, ch), '?');
		}
		assert_int_equal(rom_spell(rom, UINT32_MAX), '?');
		assert_spelt(rom, L"\ufffd\u0301語한\u05d0🦀", L"??????");
	}
}

static void spellings_stay_readable(void **state UNUSED)
{
	assert_spelt(ROM_A00, L"ąćęłńóśźżĄĆĘŁŃÓŚŹŻ", L"acelnoszzACELNOSZZ");
	assert_spelt(ROM_A00, L"đøæœıİșệǖ²ﬁ℃№𝐀", L"doaoiIseü2fCNA");
	assert_spelt(ROM_A00, L"Жизнь, Ελλάδα", L"Zizn', Ellαdα");
	assert_spelt(ROM_A02, L"ếệǖǻấ", L"êêüåâ");
	assert_spelt(ROM_CYRILLIC, L"\\{|}~°µßβ€ґ", L"/(!)-○usbEг");
	assert_spelt(ROM_A00, L"╔═╦║⇒💚", L"+=+|→*");
	assert_spelt(ROM_A02, L"💚⇒⏩", L"♥→»");
}

static void a_spelling_does_not_change_the_meaning(void **state UNUSED)
{
	assert_spelt(ROM_A00, L"½≠≮↛⑩Ⅳ⅞", L"?#?????");
}

static void blocks_are_spelt_by_how_full_they_are(void **state UNUSED)
{
	assert_spelt(ROM_A00, L"▁▃▄▇█▏▍▌▉░▓", L"__███||██:█");
	assert_spelt(ROM_0B, L"▁▃▄▇█▏▍▌▉░▓", L"__###||##:#");
}

static void assert_pairs_differ(const wchar_t *pairs)
{
	for (; *pairs; pairs += 2)
		for (enum rom rom = 0; rom_names[rom]; rom++)
			assert_int_not_equal(rom_spell(rom, (uint32_t)pairs[0]),
			                     rom_spell(rom, (uint32_t)pairs[1]));
}

static void pictures_of_two_states_stay_apart(void **state UNUSED)
{
	assert_pairs_differ(L"♥♡☐☑☐☒☑☒✓✗●○■□");
	assert_pairs_differ(L"←→↑↓▶◀▲▼⏩⏪⏭⏮▶⏸");
}

/* So that running out of slots never turns text into question marks. */
static void all_that_the_font_draws_has_a_spelling(void **state UNUSED)
{
	for (uint32_t ch = 0; ch < 0x30000; ch++) {
		const uint8_t *dots = font_find(ch);
		bool japanese = ch >= 0x3041 && ch <= 0xff9f;

		if (!dots || japanese || dots == font_find('?'))
			continue;
		for (enum rom rom = 0; rom_names[rom]; rom++)
			if (rom_spell(rom, ch) == '?' && !wcschr(L"¿¼½¾⅓⅔", (wchar_t)ch))
				fail_msg("%s cannot spell U+%04X", rom_names[rom], ch);
	}
}

/* A circle in the table of spellings would hang here. */
static void every_spelling_ends_at_a_known_code(void **state UNUSED)
{
	for (uint32_t ch = 0; ch < 0x30000; ch++)
		for (enum rom rom = 0; rom_names[rom]; rom++)
			assert_true(rom_character(rom, rom_spell(rom, ch)));
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(every_character_is_found_at_its_own_code),
		cmocka_unit_test(the_charts_are_in_line),
		cmocka_unit_test(a_different_shape_is_left_to_the_font),
		cmocka_unit_test(the_same_shape_is_found_both_ways),
		cmocka_unit_test(kana_of_every_form_are_on_a00),
		cmocka_unit_test(raw_codes_pass_through_but_never_reach_a_slot),
		cmocka_unit_test(control_characters_and_the_unknown_are_question_marks),
		cmocka_unit_test(spellings_stay_readable),
		cmocka_unit_test(a_spelling_does_not_change_the_meaning),
		cmocka_unit_test(blocks_are_spelt_by_how_full_they_are),
		cmocka_unit_test(pictures_of_two_states_stay_apart),
		cmocka_unit_test(all_that_the_font_draws_has_a_spelling),
		cmocka_unit_test(every_spelling_ends_at_a_known_code),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
