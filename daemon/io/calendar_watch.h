/* Hears when the calendar is set, as it is at a board's first NTP sync. Nothing polls. */
#pragma once

#include <event2/event.h>

struct calendar_watch;

/* NULL on a kernel that cannot tell. */
struct calendar_watch *calendar_watch_new(struct event_base *base, void (*changed)(void *context),
                                          void *context);
void calendar_watch_free(struct calendar_watch *watch);
