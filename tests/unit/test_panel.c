/* Any sequence of frames reaches the glass, at the right time, on every layout and ROM. */
#include <string.h>

#include "tests/unit/mock_panel.h"

static struct cell random_cell(uint64_t *seed, int glyph_odds)
{
	static const uint32_t letters[] = { '\\',  '~',   0xb0,   0xb5,       0x105, 0x107, 0x119,
		                            0x142, 0x144, 0x15b,  0x17c,      0x41f, 0x438, 0x416,
		                            0x44f, 0x3a9, 0x20ac, FULL_BLOCK, 0x6f22 };
	uint8_t dots[DOT_ROWS] = { 1 };

	if (random_below(seed, glyph_odds))
		return (struct cell){ .ch = (uint32_t) "   abc"[random_below(seed, 6)] };
	if (random_below(seed, 2))
		return (struct cell){ .ch = letters[random_below(seed, COUNT(letters))] };
	for (int row = random_below(seed, DOT_ROWS); row < DOT_ROWS; row++)
		dots[row] = 0x1e;
	return cell_from_dots(dots, '#');
}

static void scroll_row(uint64_t *seed, struct cell *cells, int cols, int step, int glyph_odds)
{
	struct cell old[MAX_COLS];

	memcpy(old, cells, sizeof old);
	for (int col = 0; col < cols; col++)
		cells[col] = col + step >= 0 && col + step < cols ? old[col + step]
		                                                  : random_cell(seed, glyph_odds);
}

static void change_frame(uint64_t *seed, struct frame *frame, int glyph_odds)
{
	int row = random_below(seed, frame->rows), col = random_below(seed, frame->cols);
	int step = random_below(seed, 3) ? 1 : random_below(seed, 9) - 4;

	switch (random_below(seed, 12)) {
	case 0:
		frame_init(frame, frame->cols, frame->rows);
		break;
	case 1:
		frame->cursor =
			(struct cursor){ row, col, random_below(seed, 2), !random_below(seed, 3) };
		break;
	case 2:
		frame->light.level = FULL_LIGHT - frame->light.level;
		break;
	case 3:
		step = MAX_COLS;
		/* fall through */
	case 4:
	case 5:
	case 6:
		for (row = 0; row < frame->rows; row++)
			scroll_row(seed, frame->cells[row], frame->cols, step, glyph_odds);
		break;
	case 7:
	case 8:
		scroll_row(seed, frame->cells[row], frame->cols, step, glyph_odds);
		break;
	default:
		frame->cells[row][col] = random_cell(seed, 2);
	}
}

static bool cursor_is(struct cursor a, struct cursor b)
{
	return a.row == b.row && a.col == b.col;
}

static void check_pulse(struct bus *mock)
{
	struct cursor cursor = mock_sight(mock).cursor;

	mock_check_glyphs(mock);
	if (cursor.underline || cursor.blink)
		assert_true(cursor_is(cursor, mock->before.cursor) ||
		            cursor_is(cursor, mock->frame.cursor));
}

static void the_glass_equals_the_frame(UNUSED void **state)
{
	uint64_t seed = 1, shifts = 0, clears = 0;

	for (int round = 0; round < LAYOUTS * 4; round++) {
		struct bus *mock = mock_of_layout(round / 4);

		mock->settings.rom = (enum rom)(round % 4);
		mock->wiring = (enum mock_wiring)random_below(&seed, WIRINGS);
		mock_start(mock);
		mock->after_pulse = check_pulse;
		for (int n = 0; n < 150; n++) {
			change_frame(&seed, &mock->frame, n < 75 ? 12 : 3);
			mock_draw(mock);
			assert_true(mock_is_readable(mock));
			assert_int_equal(mock_draw(mock), 0);
			if (n % 10 == 0) {
				mock->before = mock_sight(mock);
				mock_wait(mock, 3 * SECOND);
				assert_true(mock_is_right(mock));
				assert_true(mock_due(mock) == NEVER);
			}
		}
		shifts += mock->models[0].shifts;
		clears += mock->models[0].clears - 1;
		mock_free(mock);
	}
	assert_true(shifts > 500 && clears > 50);
}

static void read_back_shows_the_model(UNUSED void **state)
{
	struct bus *mock = mock_new(40, 4);
	struct glass glass;

	mock_print(mock, 3, "a\\");
	mock->frame.cursor = (struct cursor){ 3, 2, true, false };
	mock_start(mock);
	mock->models[1].ddram[0x40] = 'x';
	assert_true(panel_read_back(mock->panel, &glass));
	assert_int_equal(glass.cells[3][0].ch, 'x');
	assert_int_equal(glass.cells[3][1].ch, '\\');
	assert_memory_equal(glass.cells[3][1].dots, font_find('\\'), DOT_ROWS);
	assert_true(glass.cursor.underline && cursor_is(glass.cursor, mock->frame.cursor));
	mock_free(mock);
}

static void typing_at_the_cursor_is_one_write(UNUSED void **state)
{
	struct bus *mock = mock_new(16, 2);

	mock->frame.cursor = (struct cursor){ 1, 0, true, true };
	mock_start(mock);
	mock_print(mock, 1, "a");
	mock->frame.cursor.col++;
	assert_int_equal(mock_draw(mock), 1);
	assert_true(mock_is_right(mock));
	mock_free(mock);
}

static void frames_are_paced_from_start_to_start(UNUSED void **state)
{
	struct bus *mock = mock_new(20, 4);

	mock->pace = MILLISECOND;
	mock_start(mock);
	mock_wait(mock, SECOND);
	mock_draw(mock); /* unchanged, so it uses up no turn */

	int64_t start = mock->now;

	mock_print(mock, 0, "after a quiet spell");
	mock_submit(mock);
	assert_true(panel_due(mock->panel) <= start);
	mock_work(mock);
	for (int n = 0; n < 3; n++) {
		mock->frame.cells[1][n].ch = 'x';
		mock_submit(mock);
		assert_true(panel_due(mock->panel) == start + 50 * MILLISECOND);
	}
	mock_work(mock);
	assert_true(mock_is_right(mock));
	assert_int_equal(mock_report(mock).counters.frames_skipped, 2);
	mock_free(mock);
}

static void the_last_frame_does_not_wait_for_its_turn(UNUSED void **state)
{
	struct bus *mock = mock_new(16, 2);

	mock->settings.max_fps = 1;
	mock_start(mock);
	mock_print(mock, 0, "Goodbye");
	mock_submit(mock);
	panel_finish(mock->panel, mock->now);
	assert_true(mock_is_right(mock));
	mock_free(mock);
}

static void keys_are_reported_once(UNUSED void **state)
{
	struct bus *mock = mock_new(16, 2);

	mock->has_keys = true;
	mock_start(mock);
	mock->presses = 2;
	mock_work(mock);
	assert_int_equal(mock_report(mock).key_count, 2);
	assert_string_equal(mock_report(mock).keys[1].text, "Enter");
	mock_draw(mock);
	assert_int_equal(mock_report(mock).key_count, 0);
	mock_free(mock);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(the_glass_equals_the_frame),
		cmocka_unit_test(read_back_shows_the_model),
		cmocka_unit_test(typing_at_the_cursor_is_one_write),
		cmocka_unit_test(frames_are_paced_from_start_to_start),
		cmocka_unit_test(the_last_frame_does_not_wait_for_its_turn),
		cmocka_unit_test(keys_are_reported_once),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
