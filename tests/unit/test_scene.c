/* Rotation, expiry, keys, the light and the saver, on an injected clock. */
#include "daemon/scene/builtin_screens.h"
#include "tests/unit/stage.h"
#include "tests/unit/unit.h"

#define USUAL ((struct scene_settings){ .host = "pi.example.org" })

static struct stage *stage_with_abc(void)
{
	struct stage *stage = stage_new(USUAL);

	stage_screen(stage, "a", "{'lines':['A']}");
	stage_screen(stage, "b", "{'lines':['B'],'duration':2}");
	stage_screen(stage, "c", "{'lines':['C']}");
	return stage;
}

static void idle_shows_the_address_where_it_fits(void **state UNUSED)
{
	static const struct {
		int cols, rows;
		const char *shows;
	} cases[] = {
		{ 20, 4, "|         pi|       12:34|    192.0.2.117" },
		{ 16, 2, "pi         12:34|192.0.2.117" },
		{ 20, 1, "192.0.2.117    12:34" },
		{ 16, 1, "  192.0.2.117" },
		{ 8, 2, "   pi| 12:34" },
	};

	for (size_t i = 0; i < COUNT(cases); i++) {
		struct stage *stage = stage_new(
			(struct scene_settings){ cases[i].cols, cases[i].rows, .host = "pi.lan" });

		scene_set_address(stage->scene, "192.0.2.117");
		assert_shows(stage, cases[i].shows);
		stage_free(stage);
	}
}

static void idle_shows_host_and_clock_and_wakes_once_a_minute(void **state UNUSED)
{
	struct stage *stage = stage_new(USUAL);

	assert_shows(stage, "|         pi|       12:34");
	assert_int_equal(stage_wait(stage, 600), 10);
	assert_shows(stage, "|         pi|       12:44");
	stage_screen(stage, "h", "{'lines':['H'],'priority':'hidden'}");
	assert_shows(stage, "|         pi|       12:44");
	stage_screen(stage, "b", "{'lines':['B'],'priority':'background'}");
	assert_int_equal(stage_wait(stage, 86400), 0);
	assert_shows(stage, "B");
	stage_free(stage);

	stage = stage_new((struct scene_settings){ 16, 1, .host = "a-very-long-host-name" });
	assert_shows(stage, "a-very-lon 12:34");
	stage_free(stage);
}

static void screens_take_turns_in_the_order_they_came(void **state UNUSED)
{
	struct stage *stage = stage_with_abc();

	stage_wait(stage, 3.999);
	assert_shows(stage, "A");
	stage_wait(stage, 0.001);
	assert_shows(stage, "B");
	stage_screen(stage, "a", "{'lines':['A2']}"); /* keeps its place */
	stage_wait(stage, 2);
	assert_shows(stage, "C");
	assert_int_equal(stage_wait(stage, 4), 1);
	assert_shows(stage, "A2");
	assert_string_equal(stage_events(stage), "+a-a+b-b+c-c+a");
	stage_free(stage);
}

static void updates_do_not_lengthen_a_turn(void **state UNUSED)
{
	struct stage *stage = stage_with_abc();

	for (int i = 0; i < 4; i++) {
		assert_shows(stage, "A");
		stage_screen(stage, "a", "{'lines':['A']}");
		stage_wait(stage, 1);
	}
	assert_shows(stage, "B");
	stage_free(stage);
}

static void each_class_outranks_those_below(void **state UNUSED)
{
	struct stage *stage = stage_new(USUAL);
	char json[64];

	for (int i = PRIORITY_BACKGROUND; i < PRIORITY_COUNT; i++) {
		snprintf(json, sizeof json, "{'lines':['%s'],'priority':'%s'}", priority_names[i],
		         priority_names[i]);
		stage_screen(stage, priority_names[i], json);
		assert_shows(stage, priority_names[i]);
	}
	for (int i = PRIORITY_INPUT; i >= PRIORITY_BACKGROUND; i--) {
		stage_wait(stage, 30);
		assert_shows(stage, priority_names[i]);
		stage_remove(stage, priority_names[i]);
	}
	stage_free(stage);
}

static void rotation_resumes_where_it_was_cut(void **state UNUSED)
{
	struct stage *stage = stage_with_abc();

	stage_wait(stage, 7);
	stage_screen(stage, "!", "{'lines':['!'],'priority':'alert','ttl':60}");
	stage_wait(stage, 59.9);
	assert_shows(stage, "!");
	stage_wait(stage, 3);
	assert_shows(stage, "C");
	stage_wait(stage, 0.1);
	assert_shows(stage, "A");
	stage_free(stage);
}

static void removing_the_shown_screen_gives_the_next_a_whole_turn(void **state UNUSED)
{
	struct stage *stage = stage_with_abc();

	stage_wait(stage, 3);
	stage_remove(stage, "a");
	stage_wait(stage, 1.9);
	assert_shows(stage, "B");
	stage_set(stage, "b", "{'priority':'hidden'}");
	assert_shows(stage, "C");
	stage_free(stage);
}

static void duration_zero_holds_the_display(void **state UNUSED)
{
	struct stage *stage = stage_with_abc();

	stage_set(stage, "b", "{'duration':0}");
	assert_int_equal(stage_wait(stage, 1000), 1);
	assert_shows(stage, "B");
	stage_free(stage);
}

static void a_turn_lasts_one_pass_of_a_long_ticker(void **state UNUSED)
{
	struct stage *stage = stage_new(USUAL);

	stage_screen(stage, "t", "{'lines':['abcdefghijklmnopqrstuvwxyz0']}");
	stage_screen(stage, "b", "{'lines':['B']}");
	stage_wait(stage, 10.9); /* a second's pause, then 27 cells and a gap of 3, at 3 a second */
	assert_string_equal(stage_events(stage), "+t");
	stage_wait(stage, 0.2);
	assert_shows(stage, "B");
	assert_int_equal(stage_wait(stage, 3.8), 0); /* the ticker costs nothing meanwhile */
	stage_wait(stage, 1);
	assert_shows(stage, "abcdefghijklmnopqrst");
	stage_free(stage);
}

static void ttl_runs_from_the_last_change_shown_or_not(void **state UNUSED)
{
	struct stage *stage = stage_new(USUAL);

	stage_screen(stage, "a", "{'lines':['A'],'ttl':10}");
	stage_screen(stage, "h", "{'priority':'hidden','ttl':12}");
	stage_wait(stage, 9);
	stage_set(stage, "a", "{}");
	stage_wait(stage, 9.999);
	assert_string_equal(stage_events(stage), "+axh");
	stage_wait(stage, 0.001);
	assert_string_equal(stage_events(stage), "xa-a");
	stage_screen(stage, "a", "{'lines':['A'],'ttl':10}");
	stage_set(stage, "a", "{'ttl':null}");
	stage_wait(stage, 1000);
	assert_shows(stage, "A");
	stage_free(stage);
}

static void a_time_on_display_counts_only_there(void **state UNUSED)
{
	struct stage *stage = stage_with_abc();

	stage_wait(stage, 1);
	scene_expire_after_showing(stage->scene, scene_shown(stage->scene), 5 * SECOND,
	                           stage->moment.now);
	stage_wait(stage, 10.9);
	assert_string_equal(stage_events(stage), "+a-a+b-b+c-c+a");
	stage_wait(stage, 0.1);
	assert_string_equal(stage_events(stage), "xa-a+b");
	stage_free(stage);
}

static void keys_turn_hold_and_dismiss(void **state UNUSED)
{
	struct stage *stage = stage_with_abc();

	assert_shows(stage, "A");
	assert_true(scene_press(stage->scene, "Left"));
	assert_shows(stage, "C");
	scene_press(stage->scene, "Enter");
	assert_int_equal(stage_wait(stage, 100), 0);
	scene_press(stage->scene, "Right");
	stage_wait(stage, 100);
	assert_shows(stage, "A");
	assert_false(scene_press(stage->scene, "Escape"));
	stage_screen(stage, "!", "{'lines':['!'],'priority':'alert'}");
	assert_shows(stage, "!");
	assert_true(scene_press(stage->scene, "Escape"));
	assert_shows(stage, "A");
	scene_press(stage->scene, "Enter");
	assert_shows(stage, "B");
	stage_free(stage);
}

static bool lit_after(struct stage *stage, double seconds)
{
	stage_wait(stage, seconds);
	return stage->frame.light.level;
}

static void the_settings_give_the_turn_and_may_stop_the_rotation(void **state UNUSED)
{
	struct stage *stage = stage_new((struct scene_settings){
		.turn = 10 * SECOND, .rotation = ROTATION_MANUAL, .idle = IDLE_BLANK });

	assert_shows(stage, "");
	stage_screen(stage, "a", "{'lines':['A']}");
	stage_screen(stage, "b", "{'lines':['B']}");
	stage_wait(stage, 100);
	assert_string_equal(stage_events(stage), "+a");
	scene_press(stage->scene, "Right");
	stage_wait(stage, 100);
	assert_string_equal(stage_events(stage), "-a+b");
	scene_press(stage->scene, "Enter");
	stage_wait(stage, 9.9);
	assert_shows(stage, "B");
	stage_wait(stage, 0.2);
	assert_shows(stage, "A");
	stage_free(stage);
}

static void a_light_that_is_set_on_stays_on(void **state UNUSED)
{
	struct stage *stage = stage_new((struct scene_settings){
		.light_mode = LIGHT_MODE_ON, .saver = SECOND, .saver_mode = SAVER_DARK });

	stage_screen(stage, "a", "{'lines':['A']}");
	scene_override_light(stage->scene, (struct light_override){ .state = LIGHT_OFF });
	assert_shows(stage, "A");
	assert_int_equal(stage->frame.light.level, FULL_LIGHT);
	stage_wait(stage, 2);
	assert_shows(stage, "");
	assert_int_equal(stage->frame.light.level, FULL_LIGHT);
	stage_free(stage);
}

static void the_light_follows_override_then_screen_then_time_out(void **state UNUSED)
{
	struct stage *stage = stage_new((struct scene_settings){ .light_timeout = 30 * SECOND });

	stage_screen(stage, "a", "{}");
	assert_true(lit_after(stage, 29.9));
	assert_false(lit_after(stage, 0.1));
	scene_wake(stage->scene, stage->moment.now);
	assert_true(lit_after(stage, 29));
	assert_false(lit_after(stage, 1));
	stage_screen(stage, "!", "{'priority':'alert','ttl':100}");
	assert_true(lit_after(stage, 99));
	assert_true(lit_after(stage, 30));
	assert_false(lit_after(stage, 1));
	stage_set(stage, "a", "{'backlight':'on'}");
	assert_true(lit_after(stage, 1000));
	scene_override_light(stage->scene, (struct light_override){ .state = LIGHT_OFF });
	assert_false(lit_after(stage, 0));
	scene_override_light(stage->scene, (struct light_override){ .state = LIGHT_AUTO });
	stage_set(stage, "a", "{'backlight':'blink'}");
	assert_int_equal(stage_wait(stage, 10), 20);
	stage_free(stage);
}

static void a_new_alert_blinks_and_then_stays_lit(void **state UNUSED)
{
	struct stage *stage = stage_new((struct scene_settings){ .alert_blink = 3 * SECOND });

	stage_screen(stage, "!", "{'priority':'alert'}");
	assert_true(lit_after(stage, 0.5));
	assert_false(lit_after(stage, 0.4));
	assert_int_equal(stage_wait(stage, 100), 5);
	assert_true(stage->frame.light.level);
	stage_free(stage);
}

static void the_saver_sweeps_still_content_and_gives_it_back(void **state UNUSED)
{
	struct stage *stage = stage_new((struct scene_settings){ 8, 1, .saver = 60 * SECOND });

	stage_screen(stage, "a", "{'lines':['abcdefgh']}");
	stage_wait(stage, 40);
	stage_screen(stage, "a", "{'lines':['ABCDEFGH']}");
	stage_wait(stage, 40);
	stage_screen(stage, "a", "{'lines':['ABCDEFGH']}"); /* no change */
	assert_int_equal(stage_wait(stage, 19.9), 0);
	stage_wait(stage, 0.51);
	assert_shows(stage, "AB████GH");
	stage_wait(stage, 1);
	assert_int_equal(stage_wait(stage, 59), 0);
	assert_shows(stage, "ABCDEFGH");
	assert_true(stage_wait(stage, 2) > 8);
	stage_free(stage);
}

static void the_dark_saver_lasts_until_something_changes(void **state UNUSED)
{
	struct stage *stage =
		stage_new((struct scene_settings){ .saver = SECOND, .saver_mode = SAVER_DARK });

	stage_screen(stage, "a", "{'lines':['A']}");
	assert_int_equal(stage_wait(stage, 1000), 1);
	assert_shows(stage, "");
	assert_false(stage->frame.light.level);
	stage_screen(stage, "a", "{'lines':['B']}");
	assert_shows(stage, "B");
	assert_true(stage->frame.light.level);
	stage_free(stage);
}

static void a_farewell_fits_any_size(void **state UNUSED)
{
	struct frame frame;

	builtin_message(&(struct scene_settings){ .cols = 20, .rows = 4 }, "ab|c", &frame);
	assert_int_equal(frame.cells[1][9].ch, 'a');
	assert_int_equal(frame.cells[2][9].ch, 'c');
	builtin_message(&(struct scene_settings){ .cols = 8, .rows = 1 }, "ab|c", &frame);
	assert_int_equal(frame.cells[0][2].ch, 'a');
	assert_int_equal(frame.cells[0][5].ch, 'c');
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(idle_shows_the_address_where_it_fits),
		cmocka_unit_test(idle_shows_host_and_clock_and_wakes_once_a_minute),
		cmocka_unit_test(screens_take_turns_in_the_order_they_came),
		cmocka_unit_test(updates_do_not_lengthen_a_turn),
		cmocka_unit_test(each_class_outranks_those_below),
		cmocka_unit_test(rotation_resumes_where_it_was_cut),
		cmocka_unit_test(removing_the_shown_screen_gives_the_next_a_whole_turn),
		cmocka_unit_test(duration_zero_holds_the_display),
		cmocka_unit_test(a_turn_lasts_one_pass_of_a_long_ticker),
		cmocka_unit_test(ttl_runs_from_the_last_change_shown_or_not),
		cmocka_unit_test(a_time_on_display_counts_only_there),
		cmocka_unit_test(keys_turn_hold_and_dismiss),
		cmocka_unit_test(the_settings_give_the_turn_and_may_stop_the_rotation),
		cmocka_unit_test(a_light_that_is_set_on_stays_on),
		cmocka_unit_test(the_light_follows_override_then_screen_then_time_out),
		cmocka_unit_test(a_new_alert_blinks_and_then_stays_lit),
		cmocka_unit_test(the_saver_sweeps_still_content_and_gives_it_back),
		cmocka_unit_test(the_dark_saver_lasts_until_something_changes),
		cmocka_unit_test(a_farewell_fits_any_size),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
