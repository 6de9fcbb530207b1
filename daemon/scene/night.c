#include "daemon/scene/night.h"

#include <time.h>

#include "common/macros.h"

enum { HOUR = 3600, DAY = 24 * HOUR };

bool night_is_set(struct night night)
{
	return night.start != night.end;
}

/* The seconds from one time of day to the next coming of another. */
static int seconds_between(int from, int to)
{
	return (to - from + DAY) % DAY;
}

bool night_includes(struct night night, int64_t wall, int64_t *left)
{
	time_t seconds = (time_t)(wall / SECOND);
	struct tm local = { 0 };

	tzset();
	localtime_r(&seconds, &local);

	int time = local.tm_hour * HOUR + local.tm_min * 60 + local.tm_sec;
	bool within = seconds_between(night.start, time) < seconds_between(night.start, night.end);
	int to_change = seconds_between(time, within ? night.end : night.start);

	/* Summer time begins and ends on the hour, so look no further ahead than that. */
	*left = MIN(to_change, HOUR - time % HOUR) * SECOND - wall % SECOND;
	return within;
}
