/* A disturbed panel heals by itself, and a healthy one shows nothing of the healing. */
#include <string.h>

#include "tests/unit/mock_panel.h"

#define PERIOD (10 * SECOND)
#define BACKPACK_PULSE (180 * MICROSECOND)

static void start_healing(struct bus *mock, int64_t period)
{
	mock->settings.heal = period;
	for (int row = 0; row < mock->frame.rows; row++)
		mock_print(mock, row, &"0123\\a~bcdefghijklmnopqrstuvwxyzABCDEFGHIJ"[row]);
	mock_start(mock);
}

static struct bus *healing(int cols, int rows, bool can_read)
{
	struct bus *mock = mock_new(cols, rows);

	mock->can_read = can_read;
	start_healing(mock, PERIOD);
	return mock;
}

/* Scrolls every row, for which the planner shifts the display. */
static void scroll(struct bus *mock)
{
	for (int row = 0; row < mock->frame.rows; row++) {
		struct cell *cells = mock->frame.cells[row], first = cells[0];

		memmove(cells, cells + 1, (size_t)(mock->frame.cols - 1) * sizeof *cells);
		cells[mock->frame.cols - 1] = first;
	}
	mock_draw(mock);
}

/* A disturbed controller may be busy when the driver cannot know it. */
static void reset_violations(struct bus *mock)
{
	mock->models[0].violations = mock->models[1].violations = 0;
}

static void check_unchanged(struct bus *mock)
{
	struct sight sight = mock_sight(mock);
	struct cursor cursor = sight.cursor, wanted = mock->frame.cursor;

	assert_true(!memcmp(sight.cells, mock->before.cells, sizeof sight.cells));
	if (cursor.underline || cursor.blink)
		assert_true(cursor.row == wanted.row && cursor.col == wanted.col);
}

static void assert_heals_unseen(struct bus *mock, int heals)
{
	uint64_t goal = mock_report(mock).counters.heals + (uint64_t)heals;

	mock->before = mock_sight(mock);
	mock->after_pulse = check_unchanged;
	while (mock_report(mock).counters.heals < goal)
		mock_work(mock);
	mock_wait(mock, PERIOD * 3 / 4);
	mock->after_pulse = NULL;
	assert_true(mock_is_right(mock));
	assert_int_equal(mock->light_changes, 0);
}

static void healing_a_healthy_panel_is_unseen(UNUSED void **state)
{
	for (int n = 0; n < LAYOUTS * WIRINGS; n++) {
		struct bus *mock = mock_of_layout(n / WIRINGS);

		mock->wiring = (enum mock_wiring)(n % WIRINGS);
		mock->frame.cursor = (struct cursor){ mock->frame.rows - 1, 5, n % 3, false };
		start_healing(mock, PERIOD);
		assert_heals_unseen(mock, n ? 3 : 1000);
		assert_int_equal(mock->models[0].clears, 1);
		mock_free(mock);
	}
}

static void a_shifted_picture_moves_home_once_at_most(UNUSED void **state)
{
	for (int shift = 1; shift < 40; shift++) {
		struct bus *mock = healing(16, 2, false);

		for (int n = 0; n < shift; n++)
			scroll(mock);
		assert_int_equal(mock->models[0].shift, shift);
		if (shift < 16 || shift > 24) {
			mock->before = mock_sight(mock);
			mock->after_pulse = mock_check_glyphs;
			mock_wait(mock, 7 * PERIOD / 4);
		}
		assert_heals_unseen(mock, 2);
		assert_int_equal(mock->models[0].shift, 0);
		mock_free(mock);
	}
}

static void a_running_ticker_moves_only_at_its_steps(UNUSED void **state)
{
	for (int n = 0; n < 2 * LAYOUTS; n++) {
		struct bus *mock = mock_of_layout(n / 2);

		start_healing(mock, n % 2 ? PERIOD : SECOND);
		for (int step = 0; step < 200; step++) {
			scroll(mock);
			assert_true(mock_is_right(mock));
			mock->before = mock_sight(mock);
			mock->after_pulse = check_unchanged;
			mock_wait(mock, SECOND / 3);
			mock->after_pulse = NULL;
		}
		assert_true(mock_report(mock).counters.heals >= 6);
		mock_free(mock);
	}
}

static void a_running_ticker_loses_a_stray_shift(UNUSED void **state)
{
	for (int n = 0; n < LAYOUTS; n++) {
		struct bus *mock = mock_of_layout(n);

		start_healing(mock, PERIOD);
		for (int step = 0; step < 300; step++) {
			if (step % 59 == 0) {
				assert_true(mock_is_right(mock));
				mock->models[0].shift ^= 3;
			}
			mock_wait(mock, SECOND / 3);
			scroll(mock);
		}
		mock_free(mock);
	}
}

static void the_screen_after_a_ticker_is_healed_unseen(UNUSED void **state)
{
	for (int n = 0; n < LAYOUTS; n++) {
		struct bus *mock = mock_of_layout(n);

		start_healing(mock, PERIOD);
		for (int step = 0; step < 3; step++)
			scroll(mock);
		assert_int_equal(mock->models[0].shift, 3);
		for (int row = 0; row < mock->frame.rows; row++)
			mock_print(mock, row,
			           row == 1 ? "" : "KLMN~OPQRSTUVWXYZ.,:;!#$%&()*+-/<=>?@[]^");
		mock_draw(mock);
		assert_heals_unseen(mock, 2);
		mock_free(mock);
	}
}

/* A stray instruction or two, half a byte, scribbled memory or a brown-out. */
static void disturb(struct bus *mock, uint64_t *seed)
{
	int chip = mock->frame.cols * mock->frame.rows > 80;
	struct model *model = &mock->models[chip];

	if (!random_below(seed, 6)) {
		model_power_on(model, mock->now);
		return;
	}
	for (int n = random_below(seed, 9); n >= 0; n--) {
		int lines = random_below(seed, 256);

		mock->now += 5 * MILLISECOND;
		lines >>= random_below(seed, 4);
		mock_pulse(mock, chip, !random_below(seed, 4), lines);
	}
	model->ddram[random_below(seed, 8)] = 'X';
	model->cgram[random_below(seed, 8)] ^= 1;
	reset_violations(mock);
}

static void any_disturbance_is_healed_within_two_periods(UNUSED void **state)
{
	uint64_t seed = 2;

	for (int n = 0; n < LAYOUTS * WIRINGS; n++) {
		struct bus *mock = mock_of_layout(n / WIRINGS);

		mock->wiring = (enum mock_wiring)(n % WIRINGS);
		mock->frame.cursor.blink = n % 3;
		start_healing(mock, PERIOD);
		for (int round = 0; round < 30; round++) {
			int steps = random_below(&seed, 3);

			for (int step = 0; step < steps; step++)
				scroll(mock);
			mock_wait(mock, random_below(&seed, 12) * SECOND + SECOND / 7);
			disturb(mock, &seed);
			mock->now += POWER_ON_TIME;
			mock_wait(mock, 2 * PERIOD - SECOND);
			assert_true(mock_is_right(mock));
			/* Only a Return Home that was put off may come too early. */
			if (steps)
				reset_violations(mock);
		}
		mock_free(mock);
	}
}

/* False once the position is past the end of the frame. */
static bool spoil_pulse(int position, bool lose, bool can_read)
{
	struct bus *mock = healing(20, 4, can_read);
	bool struck;

	mock->pace = BACKPACK_PULSE;
	mock_wait(mock, SECOND / 10); /* a check has just passed */
	mock_print(mock, 1, "Другой текст");
	mock_print(mock, 3, "");
	*(lose ? &mock->lose_in : &mock->repeat_in) = position;
	mock_draw(mock);
	struck = !mock->lose_in && !mock->repeat_in;
	mock->lose_in = mock->repeat_in = 0;
	mock_wait(mock, can_read ? 11 * SECOND / 10 : 2 * PERIOD);
	assert_true(mock_is_right(mock));
	reset_violations(mock);
	mock_free(mock);
	return struck;
}

static void a_nibble_is_lost_or_added_at_every_position(UNUSED void **state)
{
	for (int kind = 0; kind < 4; kind++) {
		int position = 1;

		while (spoil_pulse(position, kind & 1, kind & 2))
			position++;
		assert_true(position > 100);
	}
}

/* Keeps a frame waiting all the time. Returns the longest that any had to wait. */
static int64_t flood(struct bus *mock, int64_t time, int cols)
{
	int64_t longest = 0;

	for (int64_t end = mock->now + time; mock->now < end;) {
		int64_t start = mock->now;

		for (int n = 0; n < cols * 3; n++)
			mock->frame.cells[n % 3][n / 3].ch ^= 1;
		mock_draw(mock);
		longest = MAX(longest, mock->now - start);
	}
	return longest;
}

static void a_flood_does_not_starve_a_heal(UNUSED void **state)
{
	static const int64_t periods[] = { 100 * MILLISECOND, 200 * MILLISECOND, SECOND };

	for (size_t n = 0; n < 2 * COUNT(periods); n++) {
		struct bus *mock = mock_new(20, 4);

		mock->pace = BACKPACK_PULSE;
		mock->settings.max_fps = 1000;
		start_healing(mock, periods[n / 2]);
		flood(mock, SECOND / 3, n % 2 ? 20 : 1);
		model_power_on(&mock->models[0], mock->now - POWER_ON_TIME);
		flood(mock, 2 * periods[n / 2], n % 2 ? 20 : 1);
		assert_true(mock_is_right(mock));
		reset_violations(mock);
		mock_free(mock);
	}
}

static void a_heal_holds_up_a_frame_only_briefly(UNUSED void **state)
{
	struct bus *mock = mock_new(20, 4);

	mock->pace = BACKPACK_PULSE;
	mock->settings.max_fps = 1000;
	start_healing(mock, SECOND);
	assert_true(flood(mock, 5 * SECOND, 1) < 15 * MILLISECOND);
	assert_true(mock_report(mock).counters.heals >= 4);
	mock_free(mock);
}

static void a_still_screen_wakes_once_a_period(UNUSED void **state)
{
	struct bus *mock = healing(40, 4, true);

	mock_wait(mock, SECOND);
	mock->jobs = mock->sends = mock->reads = 0;
	mock_wait(mock, 10 * PERIOD);
	assert_int_equal(mock->jobs, 10);
	assert_int_equal(mock->sends, 10);
	assert_int_equal(mock->reads, 0);
	mock_free(mock);
}

static void the_counter_is_read_once_a_second_at_most(UNUSED void **state)
{
	for (int64_t period = 0; period <= PERIOD; period += PERIOD) {
		struct bus *mock = mock_new(20, 4);

		mock->can_read = true;
		start_healing(mock, period);
		flood(mock, 9 * SECOND / 2, 2);
		assert_int_equal(mock->reads, period ? 5 : 0);
		assert_int_equal(mock_report(mock).counters.heals, 0);
		mock_free(mock);
	}
}

static void a_heal_that_met_a_reset_is_repeated(UNUSED void **state)
{
	struct bus *mock = healing(20, 4, true);

	mock_wait(mock, 2 * SECOND);
	model_power_on(&mock->models[0], mock->now);
	mock_print(mock, 0, "after the brown-out");
	mock_draw(mock);
	mock_wait(mock, 11 * SECOND / 10);
	assert_true(mock_is_right(mock));
	reset_violations(mock);
	mock_free(mock);
}

static void false_readings_do_no_harm(UNUSED void **state)
{
	struct bus *mock = healing(16, 2, true);

	mock->misreads = true;
	assert_heals_unseen(mock, 3);
	assert_int_equal(mock->reads, 2);
	mock_free(mock);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(healing_a_healthy_panel_is_unseen),
		cmocka_unit_test(a_shifted_picture_moves_home_once_at_most),
		cmocka_unit_test(a_running_ticker_moves_only_at_its_steps),
		cmocka_unit_test(a_running_ticker_loses_a_stray_shift),
		cmocka_unit_test(the_screen_after_a_ticker_is_healed_unseen),
		cmocka_unit_test(any_disturbance_is_healed_within_two_periods),
		cmocka_unit_test(a_nibble_is_lost_or_added_at_every_position),
		cmocka_unit_test(a_flood_does_not_starve_a_heal),
		cmocka_unit_test(a_heal_holds_up_a_frame_only_briefly),
		cmocka_unit_test(a_still_screen_wakes_once_a_period),
		cmocka_unit_test(the_counter_is_read_once_a_second_at_most),
		cmocka_unit_test(a_heal_that_met_a_reset_is_repeated),
		cmocka_unit_test(false_readings_do_no_harm),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
