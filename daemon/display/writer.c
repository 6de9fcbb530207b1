#include "daemon/display/writer.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/eventfd.h>
#include <unistd.h>

#include "common/alloc.h"
#include "common/clock.h"
#include "daemon/io/pause.h"
#include "daemon/io/thread.h"
#include "daemon/log.h"

struct writer {
	struct panel *panel; /* the thread's alone, while that runs */
	pthread_t thread;
	int wake_fd;   /* to the thread */
	int notify_fd; /* from it */

	pthread_mutex_t lock; /* guards the rest; never held while a device is in use */
	struct frame frame;
	uint64_t serial;  /* of that frame */
	uint64_t taken;   /* the last serial that was handed to the panel */
	uint64_t watched; /* see writer_watch() */
	bool stopping;
	struct writer_status status;
	struct key_name keys[PANEL_KEYS];
	int key_count;
	struct glass glass;
	bool has_glass;
};

/* Takes over what the panel's last job did, and notifies the event loop if it should know. */
static void publish(struct writer *writer)
{
	const struct panel_report *report = panel_report(writer->panel);
	const struct writer_status *old = &writer->status;
	bool drew_watched = report->drawn != old->drawn && old->drawn < writer->watched;
	bool changed = report->online != old->online || !shape_equal(report->shape, old->shape);

	if (drew_watched || changed || report->key_count)
		eventfd_write(writer->notify_fd, 1);
	if (report->drawn != old->drawn)
		writer->has_glass = panel_read_back(writer->panel, &writer->glass);
	for (int i = 0; i < report->key_count && writer->key_count < PANEL_KEYS; i++)
		writer->keys[writer->key_count++] = report->keys[i];
	writer->status =
		(struct writer_status){ report->online,   report->why,   report->drawn,      NEVER,
		                        report->counters, report->shape, report->light_fault };
}

static void take_frame(struct writer *writer)
{
	if (writer->taken != writer->serial)
		panel_show(writer->panel, &writer->frame, writer->serial);
	writer->taken = writer->serial;
}

static void work(struct writer *writer, void (*job)(struct panel *, int64_t), int64_t now)
{
	writer->status.busy_since = now;
	pthread_mutex_unlock(&writer->lock);
	job(writer->panel, now);
	pthread_mutex_lock(&writer->lock);
	publish(writer);
}

/* Sleeps until the next job is due, a key arrives, or the thread is woken. */
static void wait_for_job(struct writer *writer)
{
	struct pollfd fds[] = { { writer->wake_fd, POLLIN, 0 },
		                { panel_key_fd(writer->panel), POLLIN, 0 } };
	eventfd_t ignored;

	/* With a job due already, the only reason to poll is to look for keys. */
	if (fds[1].fd < 0 && panel_due(writer->panel) <= clock_now())
		return;
	pthread_mutex_unlock(&writer->lock);
	pause_poll(fds, COUNT(fds), panel_due(writer->panel));
	if (fds[0].revents)
		eventfd_read(writer->wake_fd, &ignored);
	if (fds[1].revents)
		panel_keys_ready(writer->panel, clock_now());
	pthread_mutex_lock(&writer->lock);
}

static void *run(void *context)
{
	struct writer *writer = context;

	pthread_mutex_lock(&writer->lock);
	for (take_frame(writer); !writer->stopping; take_frame(writer)) {
		wait_for_job(writer);
		take_frame(writer);

		int64_t now = clock_now();

		if (panel_due(writer->panel) <= now)
			work(writer, panel_work, now);
	}
	work(writer, panel_finish, clock_now());
	writer->stopping = false;
	pthread_mutex_unlock(&writer->lock);
	return NULL;
}

static void stop_thread(struct writer *writer)
{
	pthread_mutex_lock(&writer->lock);
	writer->stopping = true;
	pthread_mutex_unlock(&writer->lock);
	eventfd_write(writer->wake_fd, 1);
	pthread_join(writer->thread, NULL);
}

struct writer *writer_new(void)
{
	struct writer *writer = ALLOC(struct writer);

	writer->wake_fd = eventfd(0, EFD_CLOEXEC | EFD_NONBLOCK);
	writer->notify_fd = eventfd(0, EFD_CLOEXEC | EFD_NONBLOCK);
	if (writer->wake_fd < 0 || writer->notify_fd < 0) {
		log_error("cannot make an eventfd: %s", strerror(errno));
		_Exit(EXIT_FAILURE);
	}
	pthread_mutex_init(&writer->lock, NULL);
	writer->status = (struct writer_status){ .online = true, .busy_since = NEVER };
	return writer;
}

void writer_free(struct writer *writer)
{
	if (writer->panel)
		stop_thread(writer);
	panel_free(writer->panel);
	close(writer->wake_fd);
	close(writer->notify_fd);
	pthread_mutex_destroy(&writer->lock);
	free(writer);
}

bool writer_open(struct writer *writer, const struct panel_settings *settings,
                 struct backlight light, struct reason *why)
{
	struct panel_report before = { .drawn = 0 };

	if (writer->panel)
		stop_thread(writer);
	pthread_mutex_lock(&writer->lock);
	writer->status.busy_since = clock_now();
	before.drawn = writer->serial;
	before.counters = writer->status.counters;
	pthread_mutex_unlock(&writer->lock);

	/* The old panel lets go first, since the new one is often the same device. */
	if (writer->panel)
		panel_release(writer->panel);

	struct panel *panel = panel_new(settings, light, &before, clock_now(), why);

	if (panel) {
		panel_free(writer->panel);
		writer->panel = panel;
	}
	if (!writer->panel)
		return false;
	pthread_mutex_lock(&writer->lock);
	publish(writer);
	writer->has_glass = false;
	pthread_mutex_unlock(&writer->lock);
	writer->thread = thread_start(run, writer);
	return panel != NULL;
}

uint64_t writer_submit(struct writer *writer, const struct frame *frame)
{
	pthread_mutex_lock(&writer->lock);
	/* With an older frame still to draw, the thread is awake or knows when to wake. */
	bool wake = writer->status.drawn == writer->serial;
	uint64_t serial = ++writer->serial;

	writer->frame = *frame;
	pthread_mutex_unlock(&writer->lock);
	if (wake)
		eventfd_write(writer->wake_fd, 1);
	return serial;
}

int writer_fd(const struct writer *writer)
{
	return writer->notify_fd;
}

void writer_watch(struct writer *writer, uint64_t serial)
{
	pthread_mutex_lock(&writer->lock);
	writer->watched = MAX(writer->watched, serial);
	if (writer->status.drawn >= serial)
		eventfd_write(writer->notify_fd, 1);
	pthread_mutex_unlock(&writer->lock);
}

int writer_poll(struct writer *writer, struct key_name keys[PANEL_KEYS])
{
	eventfd_t ignored;

	pthread_mutex_lock(&writer->lock);
	int count = writer->key_count;

	memcpy(keys, writer->keys, (size_t)count * sizeof *keys);
	writer->key_count = 0;
	eventfd_read(writer->notify_fd, &ignored);
	pthread_mutex_unlock(&writer->lock);
	return count;
}

void writer_status(struct writer *writer, struct writer_status *status)
{
	pthread_mutex_lock(&writer->lock);
	*status = writer->status;
	pthread_mutex_unlock(&writer->lock);
}

bool writer_read_back(struct writer *writer, struct glass *glass)
{
	pthread_mutex_lock(&writer->lock);
	bool has_glass = writer->has_glass;

	if (has_glass)
		*glass = writer->glass;
	pthread_mutex_unlock(&writer->lock);
	return has_glass;
}
