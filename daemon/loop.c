#include "daemon/loop.h"

#include <malloc.h>
#include <stdlib.h>

#include "common/alloc.h"
#include "common/macros.h"

/* One for the process, as libevent's allocator is. Only the loop's thread touches it. */
static struct {
	size_t used, limit;
	struct event *alarm;
} meter = { .limit = SIZE_MAX };

void *loop_realloc(void *memory, size_t size)
{
	size_t before = malloc_usable_size(memory);

	memory = alloc_check(realloc(memory, MAX(size, 1)));
	meter.used = meter.used - before + malloc_usable_size(memory);
	return memory;
}

static void *loop_malloc(size_t size)
{
	return loop_realloc(NULL, size);
}

void loop_free(void *memory)
{
	meter.used -= malloc_usable_size(memory);
	free(memory);
}

void loop_limit_memory(size_t limit, struct event *alarm)
{
	meter.limit = limit;
	meter.alarm = alarm;
	loop_check_memory();
}

void loop_check_memory(void)
{
	if (meter.used > meter.limit)
		event_active(meter.alarm, 0, 0);
}

size_t loop_memory_excess(void)
{
	return meter.used - MIN(meter.used, meter.limit);
}

struct event_base *loop_new(void)
{
	event_set_mem_functions(loop_malloc, loop_realloc, loop_free);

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
