#include "daemon/loop.h"

#include "common/alloc.h"
#include "common/macros.h"

struct event_base *loop_new(void)
{
	struct event_config *options = alloc_check(event_config_new());

	event_config_set_flag(options,
	                      EVENT_BASE_FLAG_PRECISE_TIMER | EVENT_BASE_FLAG_NO_CACHE_TIME);
	struct event_base *base = alloc_check(event_base_new_with_config(options));
	event_config_free(options);
	event_base_priority_init(base, LOOP_PRIORITIES);
	return base;
}

void timer_arm(struct event *timer, int64_t delay)
{
	struct timespec time = clock_timespec(MAX(delay, 0) + MICROSECOND - 1);

	event_add(timer, &(struct timeval){ time.tv_sec, time.tv_nsec / 1000 });
}
