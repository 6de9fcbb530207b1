#include "daemon/screens/page_timer.h"

#include <stdlib.h>

#include "common/alloc.h"
#include "daemon/screens/notification.h"

struct page_timer {
	struct scene *scene;
	struct display *display;
	struct event *restart;
	struct display_watcher watcher;
	struct display_waiter waiter;
	bool is_current; /* the waiter waits for the newest page */
};

static void on_drawn(void *context)
{
	struct page_timer *timer = context;

	if (timer->is_current && !display_fault(timer->display))
		notification_page_on_glass(timer->scene);
}

static void on_restart(evutil_socket_t fd UNUSED, short what UNUSED, void *context)
{
	struct page_timer *timer = context;

	timer->is_current = true;
	display_await(timer->display, &timer->waiter);
}

/* Whether the panel has gone, come back or changed its size, the page is not on it now. */
static void on_panel(void *context)
{
	struct page_timer *timer = context;

	timer->is_current = false;
	notification_page_lost(timer->scene);
}

void page_timer_restart(struct page_timer *timer)
{
	timer->is_current = false;
	event_active(timer->restart, 0, 0);
}

struct page_timer *page_timer_new(struct event_base *base, struct scene *scene,
                                  struct display *display)
{
	struct page_timer *timer = ALLOC(struct page_timer);

	*timer = (struct page_timer){ .scene = scene,
		                      .display = display,
		                      .restart = alloc_check(evtimer_new(base, on_restart, timer)),
		                      .watcher = { .panel = on_panel, .context = timer },
		                      .waiter = { .done = on_drawn, .context = timer } };
	display_watch(display, &timer->watcher);
	return timer;
}

void page_timer_free(struct page_timer *timer)
{
	display_cancel(&timer->waiter);
	display_unwatch(&timer->watcher);
	event_free(timer->restart);
	free(timer);
}
