/* The event loop, its timers in nanoseconds, and the memory that its buffers take. */
#pragma once

#include <event2/event.h>

#include "common/clock.h"

/* Priorities of events. An idle one runs only when the loop has nothing else to do. */
enum { LOOP_FIRST, LOOP_NORMAL, LOOP_IDLE, LOOP_PRIORITIES };

/* With exact timers, and those priorities. */
struct event_base *loop_new(void);

/* Sets a timer to fire after `delay`, and never sooner. */
void timer_arm(struct event *timer, int64_t delay);

/* An allocator that counts. libevent uses it, and so should whatever else a peer can make grow. */
void *loop_realloc(void *memory, size_t size);
void loop_free(void *memory);

/* loop_check_memory() activates `alarm` while the count is over `limit`. */
void loop_limit_memory(size_t limit, struct event *alarm);
void loop_check_memory(void);

/* By how much it is over, or 0. */
size_t loop_memory_excess(void);
