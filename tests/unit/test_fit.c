/* What text becomes when the slots run out. */
#include <stdlib.h>
#include <string.h>
#include <utf8proc.h>
#include <wchar.h>

#include "daemon/display/charset/fallback.h"
#include "daemon/display/fit.h"
#include "tests/unit/unit.h"

enum { COLS = 20, ROWS = 4 };

static const wchar_t *const sentences[] = {
	L"Съешь же ещё этих мягких французских булок, да выпей чаю. Я верю, друзья, что завтра "
	L"будет хорошая погода и поезд придёт вовремя.",
	L"Двері відчинено, світло у вітальні ввімкнено. Чуєш їх, доцю? Пам'ятай: ґанок, щодня "
	L"перевіряй будь-який замок і температуру води.",
	L"Καλημέρα κόσμε, η θερμοκρασία έξω είναι δώδεκα βαθμοί. Ξεσκεπάζω την ψυχοφθόρα "
	L"βδελυγμία και η πόρτα του σπιτιού είναι ανοιχτή.",
};

static void print(struct frame *frame, int row, const wchar_t *text, bool moving)
{
	size_t length = wcslen(text);

	for (size_t col = 0; col < COLS; col++) {
		uint32_t ch = col < length ? (uint32_t)text[col] : ' ';

		frame->cells[row][col] = (struct cell){ .ch = ch, .moving = moving && ch != ' ' };
	}
}

static struct frame fitted_once(enum rom rom, int slots, const struct frame *wanted)
{
	struct fit *fit = fit_new(rom, (struct glyph_limits){ .slots = slots, .bank_rows = ROWS });
	struct frame fitted;

	fit_frame(fit, wanted, 0, &fitted);
	fit_free(fit);
	return fitted;
}

static void assert_row(const struct frame *frame, int row, const wchar_t *text)
{
	wchar_t shown[COLS + 1] = { 0 };
	uint8_t utf8[4 * COLS + 1] = { 0 }, *end = utf8;

	for (int col = 0; col < COLS; col++) {
		shown[col] = (wchar_t)frame->cells[row][col].ch;
		end += utf8proc_encode_char((int32_t)shown[col], end);
	}
	if (wcsncmp(shown, text, wcslen(text)) != 0)
		fail_msg("the glass shows \"%s\"", utf8);
}

static void assert_fitted(enum rom rom, int slots, const wchar_t *text, const wchar_t *shown)
{
	struct frame frame;

	frame_init(&frame, COLS, ROWS);
	print(&frame, 0, text, false);
	frame = fitted_once(rom, slots, &frame);
	assert_row(&frame, 0, shown);
}

static void a_word_that_cannot_stay_goes_by_sound(UNUSED void **state)
{
	assert_fitted(ROM_A00, 0, L"верю, друзья", L"veru, druz'a");
	assert_fitted(ROM_A00, 0, L"Двері пам'ять", L"Dveri pam'at'");
	assert_fitted(ROM_CYRILLIC, 0, L"Καλημέρα", L"Kalimera");
	assert_fitted(ROM_A00, 0, L"кто-либо", L"kto-libo");
}

static void a_word_stays_by_capitals_plain_letters_and_lookalikes(UNUSED void **state)
{
	assert_fitted(ROM_A00, 0, L"верно, Зона, сеть", L"ВЕРНО, 3ОНА, сеТb");
	assert_fitted(ROM_A02, 0, L"Привет, щи", L"ПРИВЕТ, ЩИ");
	assert_fitted(ROM_A00, 1, L"Иди", L"Idi");
	assert_fitted(ROM_A00, 2, L"Иди", L"ИдИ");
	assert_fitted(ROM_A00, 0, L"её", L"ее");
	assert_fitted(ROM_A00, 0, L"καλά τώρα", L"kala ΤΩΡΑ");
	assert_fitted(ROM_A00, 8, L"Привет, мир", L"Привет, мир");
}

static void the_slots_go_where_they_keep_most_words(UNUSED void **state)
{
	assert_fitted(ROM_A00, 2, L"жжжшшш да ад год", L"zzzsss да ад год");
}

static void a_greek_letter_by_itself_is_a_symbol(UNUSED void **state)
{
	assert_fitted(ROM_CYRILLIC, 0, L"40μs", L"40us");
}

static void a_number_never_reads_as_another(UNUSED void **state)
{
	assert_fitted(ROM_A00, 1, L"ąąą 1½", L"aaa 1½");
	assert_fitted(ROM_A00, 0, L"1½ 10² m²", L"1? 10? m2");
}

static void a_rough_character_takes_a_free_slot_only(UNUSED void **state)
{
	static const struct {
		enum rom rom;
		wchar_t ch;
	} cases[] = { { ROM_A00, L'ß' }, { ROM_A02, L'ø' }, { ROM_0B, L'┌' }, { ROM_0B, L'χ' } };
	struct frame frame;

	for (size_t i = 0; i < COUNT(cases); i++) {
		frame_init(&frame, COLS, ROWS);
		print(&frame, 0, (wchar_t[]){ cases[i].ch, L'ł', 0 }, false);
		assert_true(fitted_once(cases[i].rom, 2, &frame).cells[0][0].bitmap);
		assert_false(fitted_once(cases[i].rom, 1, &frame).cells[0][0].bitmap);
	}
	assert_fitted(ROM_A00, 0, L"Straße", L"Straβe");
}

static void drawn_letters_stand_on_the_roms_baseline(UNUSED void **state)
{
	struct frame frame;

	frame_init(&frame, COLS, ROWS);
	print(&frame, 0, L"Ł▀", false);
	frame = fitted_once(ROM_A02, 8, &frame);
	assert_int_equal(frame.cells[0][0].dots[0], 0);
	assert_memory_equal(frame.cells[0][0].dots + 1, font_find(L'Ł'), DOT_ROWS - 1);
	assert_memory_equal(frame.cells[0][1].dots, font_find(L'▀'), DOT_ROWS);
}

static int height_of(uint32_t ch)
{
	if (ch == '#')
		return DOT_ROWS;
	return ch == ' ' ? 0 : (int)(ch - L'▁') + 1;
}

static void a_spark_grows_coarser_before_a_letter_is_lost(UNUSED void **state)
{
	static const wchar_t letters[] = L"ąćęłńśźż";

	for (int n = 0; n < 4 * 9; n++) {
		int count = n / 4, left = 8 - count;
		struct frame frame;

		frame_init(&frame, COLS, ROWS);
		print(&frame, 0, letters + left, false);
		print(&frame, 1, L"▁▂▃▄▅▆▇▁▂▃▄▅▆▇▁▂▃▄▅▆", false);
		frame = fitted_once((enum rom)(n % 4), 8, &frame);
		assert_row(&frame, 0, letters + left);
		for (int col = 0; col < 7; col++) {
			int height = height_of(frame.cells[1][col].ch);

			assert_true(abs(height - (col + 1)) <= 7 / (left + 1));
			assert_true(!col || height >= height_of(frame.cells[1][col - 1].ch));
		}
	}
}

static bool is_letter(uint32_t ch)
{
	return fallback_is_cyrillic(ch) || fallback_is_greek(ch);
}

struct tally {
	int words, kept;
};

/* Fails if any word of a row has both letters of its own script and Latin ones by sound. */
static void check_words(const struct cell *wanted, const struct cell *shown, struct tally *tally)
{
	for (int col = 0; col < COLS; col++) {
		int letters = 0, own = 0, by_sound = 0;

		for (; col < COLS && wanted[col].ch != ' '; col++) {
			if (!is_letter(wanted[col].ch))
				continue;
			letters++;
			if (shown[col].ch == fallback_sound(wanted[col].ch))
				by_sound++;
			else if (is_letter(shown[col].ch) || wcschr(L"3b", (wchar_t)shown[col].ch))
				own++;
		}
		if (letters < 2)
			continue;
		assert_true(own == letters || by_sound == letters);
		tally->words++;
		if (own)
			tally->kept++;
	}
}

static void check_limits(enum rom rom, const struct frame *frame)
{
	const uint8_t *glyphs[8];
	int count = 0;

	for (int n = 0; n < COLS * ROWS; n++) {
		const struct cell *cell = &frame->cells[n / COLS][n % COLS];
		int i = 0;

		if (!cell->bitmap) {
			assert_true(rom_find(rom, cell->ch) >= 0);
			continue;
		}
		while (i < count && memcmp(glyphs[i], cell->dots, DOT_ROWS) != 0)
			i++;
		assert_in_range(i, 0, 7);
		glyphs[i] = cell->dots;
		count = MAX(count, i + 1);
	}
}

static void most_words_of_a_full_screen_stay_and_none_is_mixed(UNUSED void **state)
{
	for (size_t n = 0; n < 4 * COUNT(sentences); n++) {
		const wchar_t *text = sentences[n / 4];
		struct tally tally = { 0 };
		struct frame wanted, shown;

		frame_init(&wanted, COLS, ROWS);
		for (; wcslen(text) >= (size_t)COLS * ROWS; text++) {
			for (int row = 0; row < ROWS; row++)
				print(&wanted, row, text + (ptrdiff_t)row * COLS, false);
			shown = fitted_once((enum rom)(n % 4), 8, &wanted);
			check_limits((enum rom)(n % 4), &shown);
			for (int row = 0; row < ROWS; row++)
				check_words(wanted.cells[row], shown.cells[row], &tally);
		}
		assert_true(3 * tally.kept > 2 * tally.words);
	}
}

static void a_ticker_keeps_its_words_and_seldom_changes_a_letter(UNUSED void **state)
{
	for (size_t n = 0; n < 8 * COUNT(sentences); n++) {
		enum rom rom = (enum rom)(n % 4);
		struct fit *fit =
			fit_new(rom, (struct glyph_limits){ .slots = 8, .bank_rows = ROWS });
		struct frame wanted, before, shown;
		struct tally tally = { 0 };
		int steps = 0, changes = 0;

		frame_init(&wanted, COLS, ROWS);
		shown = wanted;
		for (const wchar_t *text = sentences[n / 8]; *text; text++, steps++) {
			bool changed = false;

			before = shown;
			print(&wanted, 1, text, n / 4 % 2);
			fit_frame(fit, &wanted, steps * SECOND / 3, &shown);
			check_limits(rom, &shown);
			check_words(wanted.cells[1], shown.cells[1], &tally);
			for (int col = 0; steps && col < COLS - 1; col++)
				changed |= shown.cells[1][col].ch != before.cells[1][col + 1].ch;
			if (changed)
				changes++;
		}
		assert_true(changes <= steps / 20);
		assert_true(tally.kept == tally.words);
		fit_free(fit);
	}
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(a_word_that_cannot_stay_goes_by_sound),
		cmocka_unit_test(a_word_stays_by_capitals_plain_letters_and_lookalikes),
		cmocka_unit_test(the_slots_go_where_they_keep_most_words),
		cmocka_unit_test(a_greek_letter_by_itself_is_a_symbol),
		cmocka_unit_test(a_number_never_reads_as_another),
		cmocka_unit_test(a_rough_character_takes_a_free_slot_only),
		cmocka_unit_test(drawn_letters_stand_on_the_roms_baseline),
		cmocka_unit_test(a_spark_grows_coarser_before_a_letter_is_lost),
		cmocka_unit_test(most_words_of_a_full_screen_stay_and_none_is_mixed),
		cmocka_unit_test(a_ticker_keeps_its_words_and_seldom_changes_a_letter),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
