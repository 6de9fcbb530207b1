/* Threads, for whatever may wait on a device and so must keep off the event loop. */
#pragma once

#include <event2/event.h>
#include <pthread.h>

#include "common/reason.h"

/* Starts a thread that takes no signals. Failure ends the program, as a lack of memory does. */
pthread_t thread_start(void *(*run)(void *context), void *context);

/* Runs `work` on a thread of its own, and then `done` on the loop. */
bool thread_offload(struct event_base *base, void (*work)(void *context),
                    void (*done)(void *context), void *context, struct reason *why);
