#include <stdlib.h>

#include "common/macros.h"
#include "tests/unit/stage.h"
#include "tests/unit/unit.h"

/* A stage's clock starts at 12:34:56. */
#define AT(hour, minute) (3600 * (hour) + 60 * (minute))

static int level_after(struct stage *stage, double seconds)
{
	stage_wait(stage, seconds);
	return stage->frame.light.level;
}

static void a_request_goes_before_a_screen_and_that_before_the_settings(void **state UNUSED)
{
	struct stage *stage = stage_new((struct scene_settings){ .light = { 70, 0x00ff00 } });

	assert_int_equal(level_after(stage, 0), 70);
	assert_int_equal(stage->frame.light.color, 0x00ff00);
	stage_screen(stage, "a", "{'brightness':40,'color':'blue'}");
	assert_int_equal(level_after(stage, 0), 40);
	scene_override_light(stage->scene,
	                     (struct light_override){ .style = { .has_level = true, .level = 9 } });
	assert_int_equal(level_after(stage, 0), 9);
	assert_int_equal(stage->frame.light.color, 0x0000ff);
	stage_free(stage);
}

static void idleness_dims_and_never_brightens(void **state UNUSED)
{
	struct stage *stage = stage_new(
		(struct scene_settings){ .light_timeout = 10 * SECOND, .idle_level = 20 });

	stage_screen(stage, "a", "{}");
	assert_int_equal(level_after(stage, 9.9), 100);
	assert_false(scene_is_asleep(stage->scene));
	assert_int_equal(level_after(stage, 0.1), 20);
	assert_true(scene_is_asleep(stage->scene));
	assert_int_equal(stage_wait(stage, 1e6), 0);
	stage_set(stage, "a", "{'brightness':5}");
	assert_int_equal(level_after(stage, 0), 5);
	assert_false(scene_is_asleep(stage->scene));
	stage_set(stage, "a", "{'brightness':null,'backlight':'off'}");
	assert_int_equal(level_after(stage, 0), 0);
	assert_false(scene_is_asleep(stage->scene));
	stage_free(stage);
}

static void the_time_out_starts_when_a_screen_stops_asking(void **state UNUSED)
{
	static const char *const demands[] = { "{'backlight':'on'}", "{'backlight':'blink'}" };

	for (size_t i = 0; i < COUNT(demands); i++) {
		struct stage *stage =
			stage_new((struct scene_settings){ .light_timeout = 10 * SECOND });

		stage_screen(stage, "a", demands[i]);
		assert_int_equal(level_after(stage, 100), 100);
		stage_remove(stage, "a");
		assert_int_equal(level_after(stage, 9.9), 100);
		assert_int_equal(level_after(stage, 0.1), 0);
		stage_free(stage);
	}
}

static void the_night_passes_midnight_and_a_key_lights_it_a_while(void **state UNUSED)
{
	struct stage *stage = stage_new(
		(struct scene_settings){ .night = { AT(12, 35), AT(7, 0) }, .night_level = 3 });

	stage_screen(stage, "a", "{'backlight':'on'}");
	assert_int_equal(level_after(stage, 3.9), 100);
	assert_int_equal(level_after(stage, 0.1), 3);
	assert_true(scene_is_asleep(stage->scene));
	scene_wake(stage->scene, stage->moment.now);
	assert_int_equal(level_after(stage, 29.5), 100);
	assert_int_equal(level_after(stage, 0.5), 3);
	assert_int_equal(stage_wait(stage, AT(18, 24) + 29), 18); /* once an hour, to 06:59:59 */
	assert_int_equal(stage->frame.light.level, 3);
	assert_int_equal(level_after(stage, 1), 100);
	stage_free(stage);
}

static void neither_a_start_nor_an_alert_lights_the_night(void **state UNUSED)
{
	struct stage *stage = stage_new((struct scene_settings){ .night = { AT(12, 0), AT(13, 0) },
	                                                         .alert_blink = 3 * SECOND });

	assert_int_equal(level_after(stage, 0), 0);
	stage_screen(stage, "!", "{'priority':'alert'}");
	assert_int_equal(stage_wait(stage, 100), 0);
	assert_int_equal(stage->frame.light.level, 0);
	scene_override_light(stage->scene, (struct light_override){ .state = LIGHT_ON });
	assert_int_equal(level_after(stage, 0), 100);
	scene_override_light(stage->scene, (struct light_override){ .state = LIGHT_OFF });
	scene_wake(stage->scene, stage->moment.now);
	assert_int_equal(level_after(stage, 0), 0);
	assert_false(scene_is_asleep(stage->scene));
	stage_free(stage);
}

static void the_night_follows_summer_time_and_a_stepped_clock(void **state UNUSED)
{
	struct stage *stage =
		stage_new((struct scene_settings){ .night = { AT(23, 0), AT(7, 0) } });

	setenv("TZ", "CET-1CEST,M3.5.0,M10.5.0/3", true);
	stage_screen(stage, "a", "{}");
	assert_int_equal(level_after(stage, 0), 100);
	stage->moment.wall = INT64_C(1806188400) * SECOND; /* 00:00 on the day that loses an hour */
	assert_int_equal(level_after(stage, AT(6, 0) - 1), 0);
	assert_int_equal(level_after(stage, 1), 100);
	stage_free(stage);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(a_request_goes_before_a_screen_and_that_before_the_settings),
		cmocka_unit_test(idleness_dims_and_never_brightens),
		cmocka_unit_test(the_time_out_starts_when_a_screen_stops_asking),
		cmocka_unit_test(the_night_passes_midnight_and_a_key_lights_it_a_while),
		cmocka_unit_test(neither_a_start_nor_an_alert_lights_the_night),
		cmocka_unit_test(the_night_follows_summer_time_and_a_stepped_clock),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
