/* What the bytes of LCDproc's clients mean. */
#include <stdlib.h>
#include <string.h>

#include "daemon/config/encoding.h"
#include "daemon/scene/text.h"
#include "tests/unit/unit.h"

static void check(const char *name, enum rom rom, const char *word, const char *wanted)
{
	struct encoding encoding;
	struct reason why;

	assert_true(encoding_init(&encoding, name, rom, &why));

	char *text = encoding_decode(&encoding, word);

	assert_string_equal(text, wanted);
	free(text);
}

static void utf8_that_is_cut_in_its_last_character_keeps_the_rest(void **state UNUSED)
{
	check("auto", ROM_A00, "Żółw\xc5", "Żółw");
	check("auto", ROM_A00, "Приве\xd1", "Приве");
	check("auto", ROM_A00, "5 \xe2\x82", "5 ");
	check("auto", ROM_A00, "ok \xf0\x9f\x94", "ok ");
	check("auto", ROM_A00, "caf\xc3", "caf");
}

static void latin1_is_not_taken_for_cut_utf8(void **state UNUSED)
{
	check("auto", ROM_A00, "caf\xe9", "café");
	check("auto", ROM_A00, "caf\xe9\xbb", "café»");
	check("auto", ROM_A00, "CAF\xc9", "CAFÉ");
	check("auto", ROM_A00, "Fu\xdf", "Fuß");
	check("auto", ROM_A00, "\xc4", "Ä");
	check("auto", ROM_A00, "\xe9t\xe9", "été");
	check("auto", ROM_A00, "20\xb0", "20°");
}

static void lcdds_symbols_are_shown_only_if_asked_for(void **state UNUSED)
{
	check("auto", ROM_A00, "\xff\x1a~", "ÿ\x1a~");
	check("lcdd", ROM_A00, "\xff\x1a\x7f\x1b\xe4", "█→←←ä");
	check("lcdd", ROM_A00, "ÿ\x1a", "ÿ→");
	check("lcdd", ROM_A02, "\xff\x10~", "ÿ▶~");
}

static void a_code_page_is_never_read_as_utf8(void **state UNUSED)
{
	check("koi8-r", ROM_A02, "\xed\xc9\xd2", "Мир");
	check("cp1251", ROM_A02, "\xc5\xb8\x10", "Её▶");
	check("iso-8859-5", ROM_A02, "\xc2\xb2", "ТВ");
	check("latin1", ROM_A00, "\xc3\xa9", "Ã©");
}

static void what_is_no_code_page_is_refused(void **state UNUSED)
{
	struct encoding encoding;
	struct reason why;

	assert_false(encoding_init(&encoding, "klingon", ROM_A00, &why));
	assert_false(encoding_init(&encoding, "utf-8", ROM_A00, &why));
	assert_non_null(strstr(why.text, "use auto"));
}

static void every_raw_code_reaches_the_rom_and_comes_back(void **state UNUSED)
{
	struct encoding encoding;
	struct reason why;

	for (enum rom rom = 0; rom_names[rom]; rom++) {
		assert_true(encoding_init(&encoding, "rom", rom, &why));
		for (int code = 0x10; code <= 0xff; code++) {
			const char word[] = { 'a', (char)code, '\0' };
			char *utf8 = encoding_decode(&encoding, word);
			struct text text = { 0 };

			text_append(&text, utf8, strlen(utf8), rom == ROM_A00);
			assert_int_equal(text.length, 2);
			assert_int_equal(rom_find(rom, text.units[1]), code);
			encoding_encode(&encoding, utf8);
			assert_string_equal(utf8, word);
			text_clear(&text);
			free(utf8);
		}
	}
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(utf8_that_is_cut_in_its_last_character_keeps_the_rest),
		cmocka_unit_test(latin1_is_not_taken_for_cut_utf8),
		cmocka_unit_test(lcdds_symbols_are_shown_only_if_asked_for),
		cmocka_unit_test(a_code_page_is_never_read_as_utf8),
		cmocka_unit_test(what_is_no_code_page_is_refused),
		cmocka_unit_test(every_raw_code_reaches_the_rom_and_comes_back),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
