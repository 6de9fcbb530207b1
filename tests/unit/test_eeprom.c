#include "daemon/drivers/eeprom.h"
#include "tests/unit/unit.h"

#define DAY (86400 * SECOND)

static const struct backlight bright = { FULL_LIGHT, WHITE }, dim = { 10, WHITE },
			      dark = { 0, WHITE };

/* How often the held light changes in a month in which the wanted one alternates at this pace. */
static int writes_in_a_month(struct backlight a, struct backlight b, int64_t pace)
{
	struct saved_light light = { .begun = false };
	struct backlight held = a;
	int writes = 0;

	for (int64_t now = 0; now < 30 * DAY; now += 2 * SECOND) {
		saved_light_follow(&light, now / pace % 2 ? b : a, now);
		if (!backlight_equal(held, light.held))
			writes++;
		held = light.held;
	}
	return writes;
}

static void blinking_and_turns_write_nothing(void **state UNUSED)
{
	assert_int_equal(writes_in_a_month(bright, dark, 2 * SECOND), 0);
	assert_int_equal(writes_in_a_month(bright, dim, 8 * SECOND), 0);
}

static void no_pace_gets_more_than_a_write_an_hour(void **state UNUSED)
{
	assert_in_range(writes_in_a_month(bright, dark, 12 * SECOND), 700, 30 * 24 + 9);
	assert_in_range(writes_in_a_month(bright, dim, 600 * SECOND), 700, 30 * 24 + 9);
}

static void every_night_is_dark(void **state UNUSED)
{
	assert_int_equal(writes_in_a_month(bright, dark, DAY / 2), 59);
}

static void darkness_comes_late_and_ends_at_once(void **state UNUSED)
{
	struct saved_light light = { .begun = false };

	assert_true(saved_light_follow(&light, bright, DAY) == NEVER);

	int64_t due = saved_light_follow(&light, dark, DAY);

	assert_true(due == DAY + 10 * SECOND);
	assert_int_equal(light.held.level, FULL_LIGHT);
	assert_true(saved_light_follow(&light, dark, due) == NEVER);
	assert_int_equal(light.held.level, 0);
	while (eeprom_spend(&light.ration, due))
		continue;
	saved_light_follow(&light, bright, due);
	assert_int_equal(light.held.level, FULL_LIGHT);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(blinking_and_turns_write_nothing),
		cmocka_unit_test(no_pace_gets_more_than_a_write_an_hour),
		cmocka_unit_test(every_night_is_dark),
		cmocka_unit_test(darkness_comes_late_and_ends_at_once),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
