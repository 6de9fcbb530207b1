/* Which LCDproc clients are slowed down. */
#include "daemon/net/lcdproc/pace.h"
#include "tests/unit/unit.h"

struct usage {
	int widgets;
	int change_every, pause_every; /* in rounds; 0 is never */
};

/* How many of 1000 rounds are delayed. */
static int count_delays(struct usage usage)
{
	struct pace pace = { 0 };
	int64_t now = SECOND;
	int delays = 0;

	for (int round = 0; round < 1000; round++) {
		bool pauses = usage.pause_every && round % usage.pause_every == 0;

		now += pauses ? 100 * MILLISECOND : 20 * MICROSECOND;
		pace.has_commands = true;
		pace.has_changes = usage.change_every && round % usage.change_every == 0;
		if (pace_end_round(&pace, usage.widgets, now))
			delays++;
		assert_false(pace_end_round(&pace, usage.widgets, now)); /* no commands, no round */
	}
	return delays;
}

static void a_client_that_only_repeats_itself_is_slowed(void **state UNUSED)
{
	assert_in_range(count_delays((struct usage){ .widgets = 4 }), 900, 1000);
	assert_in_range(count_delays((struct usage){ .widgets = 4, .change_every = 500 }), 800,
	                900);
}

static void no_other_is(void **state UNUSED)
{
	assert_int_equal(count_delays((struct usage){ .widgets = 4, .change_every = 1 }), 0);
	assert_int_equal(count_delays((struct usage){ .widgets = 200, .change_every = 200 }), 0);
	assert_int_equal(count_delays((struct usage){ .widgets = 200, .pause_every = 220 }), 0);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(a_client_that_only_repeats_itself_is_slowed),
		cmocka_unit_test(no_other_is),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
