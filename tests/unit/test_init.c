/* Starting from any state, and starting again after an absence. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "tests/unit/mock_panel.h"

enum { PENDING_NIBBLES = 16, ALIGNED = PENDING_NIBBLES, EIGHT_BIT, COLD, STATES };

static void leave_in_state(struct model *model, int state)
{
	if (state == COLD)
		return;
	memset(model->ddram, 'X', sizeof model->ddram);
	model->resets = 0;
	model->eight_bit = state == EIGHT_BIT;
	model->half = state < PENDING_NIBBLES;
	model->latch = (uint8_t)(state << 4);
	model->shift = 7;
	model->increment = false;
	model->auto_shift = model->in_cgram = model->underline = true;
	model->display_on = state % 2;
}

static void starts_from_any_state(UNUSED void **state)
{
	for (int n = 0; n < LAYOUTS * WIRINGS * STATES; n++) {
		struct bus *mock = mock_of_layout(n % LAYOUTS);

		mock->wiring = (enum mock_wiring)(n / LAYOUTS % WIRINGS);
		for (int chip = 0; chip < 2; chip++)
			leave_in_state(&mock->models[chip],
			               (n / LAYOUTS / WIRINGS + chip) % STATES);
		mock_print(mock, mock->frame.rows - 1, "a\\b 0123456789");
		mock_start(mock);
		assert_true(mock_is_right(mock));
		mock_free(mock);
	}
}

static void every_serial_controller_is_set_up_and_restored(UNUSED void **state)
{
	for (enum controller kind = CONTROLLER_RW1063; kind <= CONTROLLER_ST7032; kind++) {
		struct bus *mock = mock_new(16, 2);
		struct model *model = &mock->models[0];

		mock->wiring = SERIAL;
		mock->settings.heal = SECOND;
		mock->settings.bus.controller = model->controller = kind;
		mock->settings.bus.contrast = 43;
		mock->settings.bus.booster = true;
		mock_print(mock, 0, "a\\b");
		mock_start(mock);
		for (int round = 0; round < 2; round++) {
			assert_true(mock_is_right(mock));
			assert_int_equal(model->contrast, kind == CONTROLLER_ST7032 ? 43 : 0);
			assert_int_equal(model->booster, kind == CONTROLLER_ST7032);
			model_power_on(model, mock->now);
			mock_wait(mock, 3 * SECOND / 2);
		}
		mock_free(mock);
	}
}

static void a_panel_that_is_taken_is_refused(UNUSED void **state)
{
	struct bus *mock = mock_new(16, 2);
	struct reason why;

	mock->taken = true;
	assert_null(panel_new(&mock->settings, mock->frame.light, &(struct panel_report){ 0 }, 0,
	                      &why));
	mock_free(mock);
}

static void plug_in(struct bus *mock)
{
	mock->unplugged = false;
	model_power_on(&mock->models[0], mock->now);
	mock_wait(mock, SECOND);
	assert_true(mock_report(mock).online);
	assert_true(mock_is_right(mock));
}

/* Sends standard error to a file for the length of a test. */
struct capture {
	FILE *file;
	int saved;
};

static int capture_log(void **state)
{
	struct capture *capture = test_malloc(sizeof *capture);

	*capture = (struct capture){ tmpfile(), dup(STDERR_FILENO) };
	*state = capture;
	return !capture->file || dup2(fileno(capture->file), STDERR_FILENO) < 0;
}

static int release_log(void **state)
{
	struct capture *capture = *state;

	dup2(capture->saved, STDERR_FILENO);
	close(capture->saved);
	fclose(capture->file);
	test_free(capture);
	return 0;
}

static int lines_with(void **state, const char *words)
{
	struct capture *capture = *state;
	char line[1024];
	int count = 0;

	rewind(capture->file);
	while (fgets(line, sizeof line, capture->file))
		count += strstr(line, words) != NULL;
	return count;
}

static void a_panel_that_comes_late_gets_the_newest_frame(void **state)
{
	struct bus *mock = mock_new(16, 2);

	mock->unplugged = true;
	mock_start(mock);
	mock_print(mock, 0, "meanwhile \\");
	mock->frame.light.level = 0;
	mock_submit(mock);
	mock_wait(mock, 60 * SECOND);
	assert_false(mock_report(mock).online);
	assert_string_equal(mock_report(mock).why.text, "nothing answers");
	plug_in(mock);
	assert_int_equal(lines_with(state, "nothing answers"), 1);
	assert_int_equal(lines_with(state, "back"), 1);
	mock_free(mock);
}

static void healing_notices_an_absence_while_the_screen_is_still(UNUSED void **state)
{
	struct bus *mock = mock_new(16, 2);

	mock->settings.heal = 10 * SECOND;
	mock_print(mock, 0, "still \\");
	mock_start(mock);
	mock->unplugged = true;
	mock_wait(mock, 10 * SECOND);
	assert_false(mock_report(mock).online);
	plug_in(mock);
	mock->models[0].ddram[0] = 'X';
	mock_wait(mock, 10 * SECOND);
	assert_true(mock_is_right(mock));
	mock_free(mock);
}

static void messages_that_keep_breaking_off_do_not_flood_the_log(void **state)
{
	struct bus *mock = mock_new(16, 2);

	mock_start(mock);
	for (int pulse = 1; pulse <= 30; pulse++) {
		mock_print(mock, 0, pulse % 2 ? "abcdefghijklmnop" : "ABCDEFGHIJKLMNOP");
		mock->fail_in = pulse;
		mock_submit(mock);
		mock_wait(mock, SECOND);
		assert_true(mock_is_right(mock));
	}
	assert_int_equal(mock_report(mock).counters.bus_errors, 30);
	assert_int_equal(lines_with(state, "panel"), 5);

	mock_wait(mock, 600 * SECOND);
	mock->unplugged = true;
	mock->frame.light.level = 0;
	mock_submit(mock);
	mock_wait(mock, SECOND);
	assert_int_equal(lines_with(state, "nothing answers"), 1);
	mock_free(mock);
}

#define logged_test(test) cmocka_unit_test_setup_teardown(test, capture_log, release_log)

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(starts_from_any_state),
		cmocka_unit_test(every_serial_controller_is_set_up_and_restored),
		cmocka_unit_test(a_panel_that_is_taken_is_refused),
		logged_test(a_panel_that_comes_late_gets_the_newest_frame),
		logged_test(healing_notices_an_absence_while_the_screen_is_still),
		logged_test(messages_that_keep_breaking_off_do_not_flood_the_log),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
