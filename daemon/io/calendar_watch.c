#include "daemon/io/calendar_watch.h"

#include <errno.h>
#include <stdbool.h>
#include <stdlib.h>
#include <sys/timerfd.h>
#include <unistd.h>

#include "common/alloc.h"
#include "common/macros.h"

struct calendar_watch {
	struct event *event;
	void (*changed)(void *context);
	void *context;
};

/* The timer is there only to be cancelled. A 32-bit time_t can hold no later date. */
static bool arm(int fd)
{
	struct itimerspec never = { .it_value.tv_sec =
		                            (time_t)(sizeof(time_t) > 4 ? UINT32_MAX : INT32_MAX) };

	return !timerfd_settime(fd, TFD_TIMER_ABSTIME | TFD_TIMER_CANCEL_ON_SET, &never, NULL);
}

static void on_readable(evutil_socket_t fd, short what UNUSED, void *context)
{
	struct calendar_watch *watch = context;
	uint64_t expirations;

	if (read(fd, &expirations, sizeof expirations) < 0 && errno == ECANCELED) {
		arm(fd);
		watch->changed(watch->context);
	}
}

struct calendar_watch *calendar_watch_new(struct event_base *base, void (*changed)(void *context),
                                          void *context)
{
	int fd = timerfd_create(CLOCK_REALTIME, TFD_CLOEXEC | TFD_NONBLOCK);

	if (fd < 0)
		return NULL;
	if (!arm(fd)) {
		close(fd);
		return NULL;
	}

	struct calendar_watch *watch = ALLOC(struct calendar_watch);

	*watch = (struct calendar_watch){ alloc_check(event_new(base, fd, EV_READ | EV_PERSIST,
		                                                on_readable, watch)),
		                          changed, context };
	event_add(watch->event, NULL);
	return watch;
}

void calendar_watch_free(struct calendar_watch *watch)
{
	if (!watch)
		return;

	int fd = event_get_fd(watch->event);

	event_free(watch->event);
	close(fd);
	free(watch);
}
