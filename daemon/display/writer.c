#include "daemon/display/writer.h"

#include <errno.h>
#include <pthread.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/eventfd.h>
#include <unistd.h>

#include "common/alloc.h"
#include "common/clock.h"
#include "daemon/display/panel.h"

struct writer {
	struct bus *bus;
	struct panel *panel; /* the thread's alone */
	pthread_t thread;
	int news;

	pthread_mutex_t lock; /* guards the rest; never held while the bus is in use */
	pthread_cond_t wake;
	struct frame frame;
	uint64_t serial, taken, watched;
	bool stopping;
	struct writer_status status;
	struct key_name keys[PANEL_KEYS];
	int key_count;
	struct glass glass;
	bool has_glass;
};

/* Passes on what the last job did. True if the event loop should hear of it. */
static bool publish(struct writer *writer)
{
	struct writer_status old = writer->status;
	struct panel_report report;

	panel_report(writer->panel, &report);
	writer->status = (struct writer_status){ report.online, report.why, report.drawn, NEVER,
		                                 report.counters };
	for (int i = 0; i < report.key_count && writer->key_count < PANEL_KEYS; i++)
		writer->keys[writer->key_count++] = report.keys[i];
	if (report.drawn == writer->taken || !report.drawn)
		writer->has_glass = panel_glass(writer->panel, &writer->glass);
	return report.online != old.online || report.key_count ||
	       (report.drawn != old.drawn && old.drawn < writer->watched);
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
	if (publish(writer))
		eventfd_write(writer->news, 1);
}

static void rest(struct writer *writer, int64_t until)
{
	if (until == NEVER) {
		pthread_cond_wait(&writer->wake, &writer->lock);
	} else {
		struct timespec time = clock_timespec(until);

		pthread_cond_timedwait(&writer->wake, &writer->lock, &time);
	}
}

static void *run(void *context)
{
	struct writer *writer = context;

	pthread_mutex_lock(&writer->lock);
	for (take_frame(writer); !writer->stopping; take_frame(writer)) {
		int64_t due = panel_due(writer->panel), now = clock_now();

		if (due <= now)
			work(writer, panel_work, now);
		else
			rest(writer, due);
	}
	work(writer, panel_finish, clock_now());
	pthread_mutex_unlock(&writer->lock);
	return NULL;
}

/* Signals are the event loop's business, so the thread blocks them all. */
static bool spawn(struct writer *writer, struct reason *why)
{
	sigset_t all, old;
	int error;

	sigfillset(&all);
	pthread_sigmask(SIG_SETMASK, &all, &old);
	error = pthread_create(&writer->thread, NULL, run, writer);
	pthread_sigmask(SIG_SETMASK, &old, NULL);
	return !error || reason_set(why, "cannot start the writer thread: %s", strerror(error));
}

static bool open_news(struct writer *writer, struct reason *why)
{
	writer->news = eventfd(0, EFD_CLOEXEC | EFD_NONBLOCK);
	return writer->news >= 0 || reason_set(why, "cannot make an eventfd: %s", strerror(errno));
}

static bool open_panel(struct writer *writer, const struct panel_settings *settings,
                       const struct frame *first, struct reason *why)
{
	writer->panel = panel_new(settings, writer->bus, first, clock_now(), why);
	if (writer->panel && publish(writer))
		eventfd_write(writer->news, 1);
	return writer->panel;
}

static void destroy(struct writer *writer)
{
	if (writer->news >= 0)
		close(writer->news);
	pthread_cond_destroy(&writer->wake);
	pthread_mutex_destroy(&writer->lock);
	panel_free(writer->panel);
	bus_free(writer->bus);
	free(writer);
}

struct writer *writer_start(const struct panel_settings *settings, const struct frame *first,
                            struct reason *why)
{
	struct writer *writer = ALLOC(struct writer);
	pthread_condattr_t monotonic;

	pthread_condattr_init(&monotonic);
	pthread_condattr_setclock(&monotonic, CLOCK_MONOTONIC);
	pthread_cond_init(&writer->wake, &monotonic);
	pthread_condattr_destroy(&monotonic);
	pthread_mutex_init(&writer->lock, NULL);
	writer->serial = writer->taken = 1;
	writer->status.online = true;
	writer->bus = bus_new(&settings->bus);
	if (open_news(writer, why) && open_panel(writer, settings, first, why) &&
	    spawn(writer, why))
		return writer;
	destroy(writer);
	return NULL;
}

void writer_stop(struct writer *writer)
{
	pthread_mutex_lock(&writer->lock);
	writer->stopping = true;
	pthread_mutex_unlock(&writer->lock);
	pthread_cond_signal(&writer->wake);
	pthread_join(writer->thread, NULL);
	destroy(writer);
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
		pthread_cond_signal(&writer->wake);
	return serial;
}

int writer_fd(const struct writer *writer)
{
	return writer->news;
}

void writer_watch(struct writer *writer, uint64_t serial)
{
	pthread_mutex_lock(&writer->lock);
	writer->watched = MAX(writer->watched, serial);
	if (writer->status.drawn >= serial)
		eventfd_write(writer->news, 1);
	pthread_mutex_unlock(&writer->lock);
}

int writer_poll(struct writer *writer, struct key_name *keys, int room)
{
	eventfd_t ignored;

	pthread_mutex_lock(&writer->lock);
	int count = MIN(writer->key_count, room);

	for (int i = 0; i < count; i++)
		keys[i] = writer->keys[i];
	writer->key_count -= count;
	memmove(writer->keys, writer->keys + count, (size_t)writer->key_count * sizeof *keys);
	if (!writer->key_count)
		eventfd_read(writer->news, &ignored);
	pthread_mutex_unlock(&writer->lock);
	return count;
}

void writer_status(struct writer *writer, struct writer_status *status)
{
	pthread_mutex_lock(&writer->lock);
	*status = writer->status;
	pthread_mutex_unlock(&writer->lock);
}

bool writer_glass(struct writer *writer, struct glass *glass)
{
	pthread_mutex_lock(&writer->lock);
	bool has_glass = writer->has_glass;

	if (has_glass)
		*glass = writer->glass;
	pthread_mutex_unlock(&writer->lock);
	return has_glass;
}
