#include "daemon/screens/saver.h"

#include <semaphore.h>
#include <stdlib.h>
#include <string.h>
#include <sys/eventfd.h>
#include <unistd.h>

#include "common/alloc.h"
#include "daemon/io/thread.h"
#include "daemon/log.h"
#include "daemon/loop.h"
#include "daemon/screens/persist.h"

#define FIRST_RETRY (250 * MILLISECOND)
#define LAST_RETRY (4 * SECOND)

/* One write. While the thread has it, the loop touches none of it. */
struct job {
	struct state_snapshot snapshot;
	uint64_t version;
	bool ok;
	struct reason why;
};

struct saver {
	struct store *store;
	char path[512];
	uint64_t saved;          /* the version of the store that is in the file */
	int64_t calendar_offset; /* from the boot's clock, as that version's deadlines have it */
	struct event *start, *finished;
	int finished_fd;

	pthread_t thread; /* from the first write on */
	bool has_thread, stopping;
	sem_t work; /* posted for each job, and to stop */

	struct job job;
	struct reason fault; /* empty unless the last write failed */
	int64_t retry_delay;
	TAILQ_HEAD(, saver_waiter) waiters; /* by version */
};

static int64_t calendar_offset(void)
{
	return clock_read(CLOCK_REALTIME) - clock_read(CLOCK_BOOTTIME);
}

static bool is_writing(const struct saver *saver)
{
	return event_pending(saver->finished, EV_READ, NULL);
}

static void job_prepare(struct saver *saver)
{
	saver->job.version = store_version(saver->store);
	saver->calendar_offset = calendar_offset();
	persist_snapshot(saver->store, saver->path, &saver->job.snapshot);
}

static void job_run(struct job *job)
{
	job->ok = state_file_save(&job->snapshot, &job->why);
}

static void *run_jobs(void *context)
{
	struct saver *saver = context;

	for (;;) {
		if (sem_wait(&saver->work))
			continue;
		if (saver->stopping)
			return NULL;
		job_run(&saver->job);
		eventfd_write(saver->finished_fd, 1);
	}
}

static void job_finish(struct saver *saver)
{
	struct job *job = &saver->job;

	persist_release(&job->snapshot);
	store_saved(saver->store);
	if (!job->ok) {
		if (!saver_fault(saver))
			log_error("%s; until that is mended, changes to kept screens will not "
			          "survive a restart",
			          job->why.text);
		saver->fault = job->why;
		return;
	}
	if (saver_fault(saver))
		log_info("%s is up to date again", job->snapshot.path);
	*saver->fault.text = '\0';
	saver->saved = job->version;
	saver->retry_delay = FIRST_RETRY;
}

static void release_waiters(struct saver *saver, uint64_t version)
{
	while (!TAILQ_EMPTY(&saver->waiters) && TAILQ_FIRST(&saver->waiters)->version <= version) {
		struct saver_waiter *waiter = TAILQ_FIRST(&saver->waiters);

		saver_cancel(saver, waiter);
		waiter->done(waiter->context);
	}
}

static void on_finished(evutil_socket_t fd, short what UNUSED, void *context)
{
	struct saver *saver = context;
	eventfd_t count;

	eventfd_read(fd, &count);
	job_finish(saver);
	if (saver->job.version != store_version(saver->store)) {
		saver_schedule(saver);
	} else if (saver_fault(saver)) {
		timer_arm(saver->start, saver->retry_delay);
		saver->retry_delay = MIN(2 * saver->retry_delay, LAST_RETRY);
	}
	release_waiters(saver, saver->job.version);
}

static void on_start(evutil_socket_t fd UNUSED, short what UNUSED, void *context)
{
	struct saver *saver = context;

	if (is_writing(saver))
		return;
	if (!*saver->path) {
		*saver->fault.text = '\0';
		release_waiters(saver, store_version(saver->store));
		return;
	}
	job_prepare(saver);
	event_add(saver->finished, NULL);
	if (!saver->has_thread)
		saver->thread = thread_start(run_jobs, saver);
	saver->has_thread = true;
	sem_post(&saver->work);
}

struct saver *saver_new(struct event_base *base, struct store *store, const char *path)
{
	struct saver *saver = ALLOC(struct saver);

	saver->store = store;
	saver->retry_delay = FIRST_RETRY;
	saver->calendar_offset = calendar_offset();
	TAILQ_INIT(&saver->waiters);
	sem_init(&saver->work, 0, 0);
	snprintf(saver->path, sizeof saver->path, "%s", path);
	saver->finished_fd = eventfd(0, EFD_CLOEXEC);
	if (saver->finished_fd < 0) {
		log_error("cannot make an eventfd: %m");
		_Exit(EXIT_FAILURE);
	}
	saver->finished =
		alloc_check(event_new(base, saver->finished_fd, EV_READ, on_finished, saver));
	saver->start = alloc_check(evtimer_new(base, on_start, saver));
	if (persist_restore(store, path))
		saver_schedule(saver);
	else
		saver->saved = store_version(store);
	return saver;
}

void saver_free(struct saver *saver)
{
	if (is_writing(saver)) {
		eventfd_read(saver->finished_fd, &(eventfd_t){ 0 });
		job_finish(saver);
	}
	saver->stopping = true;
	sem_post(&saver->work);
	if (saver->has_thread)
		pthread_join(saver->thread, NULL);
	if (llabs(calendar_offset() - saver->calendar_offset) > SECOND)
		persist_follow_calendar(saver->store);
	if (*saver->path && saver->saved != store_version(saver->store)) {
		job_prepare(saver);
		job_run(&saver->job);
		job_finish(saver);
	}
	event_free(saver->start);
	event_free(saver->finished);
	close(saver->finished_fd);
	sem_destroy(&saver->work);
	free(saver);
}

void saver_set_path(struct saver *saver, const char *path)
{
	if (!strcmp(saver->path, path))
		return;
	snprintf(saver->path, sizeof saver->path, "%s", path);
	store_touch(saver->store);
}

void saver_schedule(struct saver *saver)
{
	event_active(saver->start, 0, 0);
}

bool saver_await(struct saver *saver, struct saver_waiter *waiter)
{
	if (!*saver->path)
		return false;
	saver_cancel(saver, waiter);
	waiter->version = store_version(saver->store);
	TAILQ_INSERT_TAIL(&saver->waiters, waiter, link);
	return true;
}

void saver_cancel(struct saver *saver, struct saver_waiter *waiter)
{
	if (waiter->version)
		TAILQ_REMOVE(&saver->waiters, waiter, link);
	waiter->version = 0;
}

const char *saver_fault(const struct saver *saver)
{
	return *saver->fault.text ? saver->fault.text : NULL;
}
