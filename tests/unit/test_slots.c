/* Which glyphs get a slot, and what it costs to keep them there. */
#include <string.h>

#include "tests/unit/mock_panel.h"

static const char polish[] =
	"Zażółć gęślą jaźń. ĄĆĘŁŃÓŚŹŻ ąćęłńóśźż, Привет, мир! ŻŹŚÓŃŁĘĆĄ żźśóńłęćą    "
	"            ";

static struct bus *started(int cols, int rows)
{
	struct bus *mock = mock_new(cols, rows);

	mock_start(mock);
	mock->after_pulse = mock_check_glyphs;
	return mock;
}

/* Bitmaps that differ in every row. */
static struct cell pattern(int number)
{
	uint8_t dots[DOT_ROWS];

	memset(dots, number + 1, sizeof dots);
	return cell_from_dots(dots, '*');
}

/* Draws the frame, and returns how many rows of glyphs that took. */
static uint64_t uploads(struct bus *mock)
{
	uint64_t before = mock->models[0].glyph_writes;

	mock_draw(mock);
	assert_true(mock_is_right(mock));
	return mock->models[0].glyph_writes - before;
}

static bool is_drawn(const struct bus *mock, int row, int col)
{
	return mock_sight(mock).cells[row][col].code == GLYPH;
}

static void common_texts_read_right_on_every_rom(UNUSED void **state)
{
	static const char *const texts[] = { "21.5°C 40µs", "C:\\tmp ~/a", "Привет", "██" };

	for (size_t n = 0; n < 4 * COUNT(texts); n++) {
		struct bus *mock = mock_new(16, 2);

		mock->settings.rom = (enum rom)(n % 4);
		mock_print(mock, 0, texts[n / 4]);
		mock_start(mock);
		assert_true(mock_is_right(mock));
		for (int col = 0; col < 16; col++)
			assert_true(is_drawn(mock, 0, col) ||
			            rom_find(mock->settings.rom, mock->frame.cells[0][col].ch) >=
			                    0);
		mock_free(mock);
	}
}

static void equal_bitmaps_share_a_slot(UNUSED void **state)
{
	struct bus *mock = started(16, 2);

	for (int col = 0; col < 16; col++)
		mock->frame.cells[1][col] = pattern(col % 2);
	assert_int_equal(uploads(mock), 2 * DOT_ROWS);
	mock_free(mock);
}

static void screens_that_take_turns_keep_their_glyphs(UNUSED void **state)
{
	struct bus *mock = started(16, 2);

	for (int turn = 0; turn < 6; turn++) {
		for (int col = 0; col < 4; col++)
			mock->frame.cells[0][col] = pattern(turn % 2 * 4 + col);
		assert_int_equal(uploads(mock), turn < 2 ? 4 * DOT_ROWS : 0);
	}
	mock_free(mock);
}

static void an_animation_displaces_stale_glyphs(UNUSED void **state)
{
	struct bus *mock = started(16, 2);

	for (int n = 0; n < 20; n++) {
		mock->frame.cells[0][0] = pattern(n < 10 ? n : 10 + n % 2);
		assert_int_equal(uploads(mock), n < 12 ? DOT_ROWS : 0);
	}
	mock_free(mock);
}

static void a_growing_bar_costs_its_changed_rows(UNUSED void **state)
{
	struct bus *mock = started(16, 2);
	uint8_t dots[DOT_ROWS] = { 0 };

	for (int row = DOT_ROWS - 1; row > 0; row--) {
		dots[row] = 0x1f;
		mock->frame.cells[1][3] = cell_from_dots(dots, '_');
		if (row == DOT_ROWS - 1)
			mock_draw(mock);
		else
			assert_int_equal(mock_draw(mock), 2);
		assert_true(mock_is_right(mock));
	}
	mock_free(mock);
}

static void the_least_needed_get_stand_ins(UNUSED void **state)
{
	struct bus *mock = started(16, 2);

	mock_print(mock, 0, "ąćęłńśźżĄĆĆ");
	mock->frame.cells[1][15] = pattern(0);
	mock->frame.cells[1][15].ch = '?';
	uploads(mock);
	assert_true(is_drawn(mock, 1, 15));
	assert_true(is_drawn(mock, 0, 9));
	assert_int_equal(mock_sight(mock).cells[0][8].code, 'A');
	mock_free(mock);
}

static void letters_that_have_a_capital_in_the_rom_yield_their_slots(UNUSED void **state)
{
	struct bus *mock = started(16, 2);

	mock_print(mock, 0, "тт нн вв мм");
	mock_print(mock, 1, "бгджзиля");
	uploads(mock);
	assert_int_equal(mock_sight(mock).cells[0][0].code, 'T');
	for (int col = 0; col < 8; col++)
		assert_true(is_drawn(mock, 1, col));
	mock_free(mock);
}

static void a_spelling_that_the_rom_lacks_comes_from_the_font(UNUSED void **state)
{
	struct bus *mock = mock_new(16, 2);

	mock->settings.rom = ROM_CYRILLIC;
	mock_print(mock, 0, "ガぱ⇒ệ語");
	mock_start(mock);

	struct sight sight = mock_sight(mock);

	for (int col = 0; col < 3; col++)
		assert_memory_equal(sight.cells[0][col].dots, font_find(U"カハ→"[col]), DOT_ROWS);
	assert_memory_equal(sight.cells[0][3].dots, font_find(U'ê'), DOT_ROWS);
	assert_int_equal(sight.cells[0][4].code, '?');
	mock_free(mock);
}

static void each_controller_has_its_own_slots(UNUSED void **state)
{
	struct bus *mock = started(40, 4);

	for (int n = 0; n < 16; n++)
		mock->frame.cells[n / 4][n] = pattern(n);
	uploads(mock);
	for (int n = 0; n < 16; n++)
		assert_true(is_drawn(mock, n / 4, n));
	mock_free(mock);
}

static const char *next_letter(const char *text)
{
	while ((*++text & 0xc0) == 0x80)
		continue;
	return text;
}

static void run_ticker(bool marked, int64_t interval)
{
	struct bus *mock = started(16, 2);
	int spelled = 0;

	for (const char *text = polish; *text; text = next_letter(text)) {
		struct sight before = mock_sight(mock);

		mock_print(mock, 1, text);
		for (int col = 0; col < 16; col++)
			mock->frame.cells[1][col].moving = marked;
		mock_draw(mock);
		mock->frame.cells[0][0].ch ^= 1; /* a clock ticks between the steps */
		mock_draw(mock);
		mock_wait(mock, interval);
		assert_true(mock_is_readable(mock));
		for (int col = 0; col < 15 && text != polish; col++)
			assert_int_equal(mock_sight(mock).cells[1][col].code,
			                 before.cells[1][col + 1].code);
		spelled += mock_glyph(mock, &mock->frame.cells[1][0]) && !is_drawn(mock, 1, 0);
	}
	assert_true(spelled > 0);
	mock_free(mock);
}

static void a_ticker_keeps_its_spellings(UNUSED void **state)
{
	run_ticker(true, 10 * SECOND);
}

static void so_does_text_that_a_client_scrolls(UNUSED void **state)
{
	run_ticker(false, SECOND);
}

static void text_that_stands_still_is_drawn_at_its_best(UNUSED void **state)
{
	struct bus *mock = started(16, 2);

	mock_print(mock, 0, "ąćęłńśźżĄĆ");
	uploads(mock);
	mock_print(mock, 0, "ęłńśźżĄĆ");
	mock_draw(mock);
	assert_false(is_drawn(mock, 0, 7));
	mock->before = mock_sight(mock);
	mock_wait(mock, 2 * SECOND);
	assert_true(is_drawn(mock, 0, 7));
	assert_true(mock_due(mock) == NEVER);

	/* New text ends the scrolling at once. */
	mock_print(mock, 0, "łńśźżĄĆ ĘŁŃ");
	uploads(mock);
	mock_print(mock, 0, "ŃŁĘ");
	uploads(mock);
	mock_free(mock);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(common_texts_read_right_on_every_rom),
		cmocka_unit_test(equal_bitmaps_share_a_slot),
		cmocka_unit_test(screens_that_take_turns_keep_their_glyphs),
		cmocka_unit_test(an_animation_displaces_stale_glyphs),
		cmocka_unit_test(a_growing_bar_costs_its_changed_rows),
		cmocka_unit_test(the_least_needed_get_stand_ins),
		cmocka_unit_test(letters_that_have_a_capital_in_the_rom_yield_their_slots),
		cmocka_unit_test(a_spelling_that_the_rom_lacks_comes_from_the_font),
		cmocka_unit_test(each_controller_has_its_own_slots),
		cmocka_unit_test(a_ticker_keeps_its_spellings),
		cmocka_unit_test(so_does_text_that_a_client_scrolls),
		cmocka_unit_test(text_that_stands_still_is_drawn_at_its_best),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
