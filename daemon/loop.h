/* The event loop, and its timers in nanoseconds. */
#pragma once

#include <event2/event.h>

#include "common/clock.h"

/* Priorities of events. An idle one runs only when the loop has nothing else to do. */
enum { LOOP_FIRST, LOOP_NORMAL, LOOP_IDLE, LOOP_PRIORITIES };

/* With exact timers, and those priorities. */
struct event_base *loop_new(void);

/* Sets a timer to fire after `delay`, and never sooner. */
void timer_arm(struct event *timer, int64_t delay);
