#include "daemon/net/http/linger.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <unistd.h>

#include "common/alloc.h"
#include "daemon/loop.h"

#define LINGER_TIME (5 * SECOND)

enum { MOST_SOCKETS = 16, MOST_BYTES = 16 << 20 };

struct lingering_socket {
	struct event *event;
	int64_t until;
	size_t discarded;
	LIST_ENTRY(lingering_socket) link;
};

static void linger_free(struct lingering_socket *linger)
{
	int fd = event_get_fd(linger->event);

	LIST_REMOVE(linger, link);
	event_free(linger->event);
	close(fd);
	free(linger);
}

static void on_input(evutil_socket_t fd, short what, void *context)
{
	struct lingering_socket *linger = context;
	char bytes[16384];
	ssize_t count = what & EV_READ ? read(fd, bytes, sizeof bytes) : 0;

	if (count > 0)
		linger->discarded += (size_t)count;
	if (!count || (count < 0 && errno != EAGAIN) || linger->discarded > MOST_BYTES ||
	    clock_now() >= linger->until)
		linger_free(linger);
	else
		timer_arm(linger->event, linger->until - clock_now());
}

void linger_start(struct hub *hub, int fd)
{
	struct lingering_socket *linger;
	int count = 0;

	LIST_FOREACH(linger, &hub->lingering, link)
		count++;
	if (count == MOST_SOCKETS)
		return;
	fd = fcntl(fd, F_DUPFD_CLOEXEC, 0);
	if (fd < 0)
		return;
	linger = ALLOC(struct lingering_socket);
	linger->event = alloc_check(event_new(hub->base, fd, EV_READ, on_input, linger));
	linger->until = clock_now() + LINGER_TIME;
	LIST_INSERT_HEAD(&hub->lingering, linger, link);
	timer_arm(linger->event, LINGER_TIME);
	shutdown(fd, SHUT_WR);
}

void linger_stop_all(struct hub *hub)
{
	for (struct lingering_socket *linger = LIST_FIRST(&hub->lingering), *next; linger;
	     linger = next) {
		next = LIST_NEXT(linger, link);
		linger_free(linger);
	}
}
