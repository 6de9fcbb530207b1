#include "daemon/io/address_watch.h"

#include <linux/rtnetlink.h>
#include <stdlib.h>
#include <sys/socket.h>
#include <unistd.h>

#include "common/alloc.h"
#include "common/macros.h"
#include "daemon/loop.h"

/* An address comes a moment before its route, and changes come in bursts. */
#define SETTLE_TIME (500 * MILLISECOND)

struct address_watch {
	int fd;
	struct event *message, *settled;
	void (*changed)(void *context);
	void *context;
};

static void on_message(evutil_socket_t fd, short what UNUSED, void *context)
{
	struct address_watch *watch = context;
	char ignored;

	recv(fd, &ignored, sizeof ignored, 0); /* the rest of the message is discarded */
	if (!evtimer_pending(watch->settled, NULL))
		timer_arm(watch->settled, SETTLE_TIME);
}

static void on_settled(evutil_socket_t fd UNUSED, short what UNUSED, void *context)
{
	struct address_watch *watch = context;

	watch->changed(watch->context);
}

struct address_watch *address_watch_new(struct event_base *base, void (*changed)(void *context),
                                        void *context)
{
	struct sockaddr_nl groups = { .nl_family = AF_NETLINK,
		                      .nl_groups = RTMGRP_IPV4_IFADDR | RTMGRP_LINK };
	int fd = socket(AF_NETLINK, SOCK_RAW | SOCK_NONBLOCK | SOCK_CLOEXEC, NETLINK_ROUTE);

	if (fd < 0)
		return NULL;
	if (bind(fd, (struct sockaddr *)&groups, sizeof groups)) {
		close(fd);
		return NULL;
	}

	struct address_watch *watch = ALLOC(struct address_watch);

	*watch = (struct address_watch){
		.fd = fd,
		.message =
			alloc_check(event_new(base, fd, EV_READ | EV_PERSIST, on_message, watch)),
		.settled = alloc_check(evtimer_new(base, on_settled, watch)),
		.changed = changed,
		.context = context,
	};
	event_add(watch->message, NULL);
	return watch;
}

void address_watch_free(struct address_watch *watch)
{
	if (!watch)
		return;
	event_free(watch->message);
	event_free(watch->settled);
	close(watch->fd);
	free(watch);
}
