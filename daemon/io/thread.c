#include "daemon/io/thread.h"

#include <errno.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/eventfd.h>
#include <unistd.h>

#include "common/alloc.h"
#include "daemon/log.h"

struct offload {
	void (*work)(void *context);
	void (*done)(void *context);
	void *context;
	pthread_t thread;
	int done_fd;
	struct event *event;
};

pthread_t thread_start(void *(*run)(void *context), void *context)
{
	sigset_t all, old;
	pthread_t thread;

	sigfillset(&all);
	pthread_sigmask(SIG_SETMASK, &all, &old);
	int error = pthread_create(&thread, NULL, run, context);
	pthread_sigmask(SIG_SETMASK, &old, NULL);
	if (error) {
		log_error("cannot start a thread: %s", strerror(error));
		_Exit(EXIT_FAILURE);
	}
	return thread;
}

static void *offload_run(void *context)
{
	struct offload *offload = context;

	offload->work(offload->context);
	eventfd_write(offload->done_fd, 1);
	return NULL;
}

static void on_done(evutil_socket_t fd, short what UNUSED, void *context)
{
	struct offload *offload = context;

	pthread_join(offload->thread, NULL);
	event_free(offload->event);
	close(fd);
	offload->done(offload->context);
	free(offload);
}

bool thread_offload(struct event_base *base, void (*work)(void *context),
                    void (*done)(void *context), void *context, struct reason *why)
{
	int fd = eventfd(0, EFD_CLOEXEC);

	if (fd < 0)
		return reason_set(why, "cannot make an eventfd: %s", strerror(errno));

	struct offload *offload = ALLOC(struct offload);

	*offload =
		(struct offload){ .work = work, .done = done, .context = context, .done_fd = fd };
	offload->event = alloc_check(event_new(base, fd, EV_READ, on_done, offload));
	event_add(offload->event, NULL);
	offload->thread = thread_start(offload_run, offload);
	return true;
}
