#include "client/cli/pages/value.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "client/cli/error.h"
#include "common/alloc.h"
#include "common/glass.h"

#define READ_PAUSE (100 * MILLISECOND) /* after each read, so that a flood costs little */
#define FIRST_RATE_AFTER (250 * MILLISECOND)
#define STALE_GRACE SECOND

struct value {
	const struct source *source;
	int64_t due; /* the next sampling */

	struct sample sample;
	int64_t stale_at; /* 0 while there is no sample */
	double history[MAX_COLS];
	size_t history_count;
	bool pending, failing;
	struct reason logged; /* the last failure that was told */

	struct sensor_state sensor;
	struct reading reading;

	struct job job;
	bool running;        /* false too for a process that was killed and has yet to end */
	int64_t deadline;    /* for its end, or for a followed one's next line */
	int64_t paused_till; /* 0 while its pipes are watched */
};

struct value *value_new(const struct source *source)
{
	struct value *value = ALLOC(struct value);

	value->pending = true;
	value->sensor.root = "";
	value->job = JOB_NONE;
	value_set_source(value, source);
	return value;
}

void value_set_source(struct value *value, const struct source *source)
{
	value->source = source;
	value->sensor.argument = source->argument;
}

void value_free(struct value *value)
{
	if (value)
		job_kill(&value->job);
	free(value);
}

/* One line for a run of failures, and none if the same failure only comes and goes. */
static void fail(struct value *value, const struct reason *why)
{
	if (why && value->source->name && !value->failing &&
	    strcmp(why->text, value->logged.text) != 0) {
		error_print("value %s: %s", value->source->name, why->text);
		value->logged = *why;
	}
	value->failing = true;
	value->pending = false;
	value->stale_at = 0;
}

/* Call this once `sample` holds a new one. */
static void succeed(struct value *value, int64_t stale_at)
{
	value->failing = value->pending = false;
	value->stale_at = stale_at;
	if (isnan(value->sample.number))
		return;
	if (value->history_count == COUNT(value->history)) {
		value->history_count--;
		memmove(value->history, value->history + 1, value->history_count * sizeof(double));
	}
	value->history[value->history_count++] = value->sample.number;
}

static void read_sensor(struct value *value, int64_t now)
{
	const struct source *source = value->source;
	struct reading *reading = &value->reading;
	bool first = value->pending && !reading->provisional;

	/* On a common beat, so that all sensors share their wake-ups and their frame. */
	value->due = now - now % source->every + source->every;
	if (value->due - now < source->every / 4) /* a rate needs some time to be right */
		value->due += source->every;
	*reading = (struct reading){ 0 };
	if (!source->builtin->sense(&value->sensor, now, reading)) {
		struct reason why;

		/* Many machines have no Wi-Fi or thermometer, but a path or a name may be a typo.
		 */
		reason_set(&why, "no reading from %s", source->argument ? source->argument : "");
		fail(value, source->argument ? &why : NULL);
		return;
	}
	sample_from_reading(&value->sample, reading, source->builtin->notation);
	succeed(value, NEVER);
	if (reading->changes_in)
		value->due = MIN(value->due, now + reading->changes_in);
	if (reading->provisional && first) {
		value->due = now + MIN(FIRST_RATE_AFTER, source->every);
		value->pending = true;
		value->history_count = 0;
	}
}

static int64_t timeout_from(const struct source *source, int64_t now)
{
	return source->timeout ? now + source->timeout : NEVER;
}

static void take_output(struct value *value, const char *bytes, size_t size, int64_t now)
{
	const struct source *source = value->source;
	struct reason why;

	if (!sample_from_output(&value->sample, source, size ? bytes : "", size, &why))
		fail(value, &why);
	else if (source->follow && !source->stop_when_known)
		succeed(value, timeout_from(source, now));
	else /* one run may be missed, as it is while the page waits for its turn */
		succeed(value, now + 2 * source->every + source->timeout + STALE_GRACE);
}

/* Of a flood, only as many lines are looked at as the history holds. */
static void take_lines(struct value *value, int64_t now)
{
	struct job *job = &value->job;
	const char *ends[COUNT(value->history) + 1];
	size_t count = 0;

	for (size_t size = job->size; size && count < COUNT(ends); count++) {
		ends[count] = memrchr(job->output, '\n', size);
		if (!ends[count])
			break;
		size = (size_t)(ends[count] - job->output);
	}
	if (!count)
		return;

	const char *start = job->output;

	if (count == COUNT(ends))
		start = ends[--count] + 1;
	while (count--) {
		take_output(value, start, (size_t)(ends[count] - start), now);
		start = ends[count] + 1;
	}
	job_consume(job, (size_t)(start - job->output));
	value->deadline = timeout_from(value->source, now);
}

static void stop_job(struct value *value)
{
	job_kill(&value->job);
	value->running = false;
}

/* False if there was nothing to read, or far too much. */
static bool read_job(struct value *value, int64_t now)
{
	struct reason why;

	if (!job_read(&value->job))
		return false;
	if (value->source->follow)
		take_lines(value, now);
	if (value->source->stop_when_known && !value->pending)
		stop_job(value);
	if (value->job.size <= JOB_MAX_OUTPUT)
		return true;
	reason_set(&why, "stopped after more than %d MiB of output", JOB_MAX_OUTPUT >> 20);
	fail(value, &why);
	stop_job(value);
	return false;
}

static void watch_job(struct value *value, int64_t now)
{
	struct reason why;

	if (now >= value->paused_till)
		value->paused_till = read_job(value, now) ? now + READ_PAUSE : 0;
	if (!value->running || now < value->deadline)
		return;
	reason_set(&why, "timed out after %gs", (double)value->source->timeout / SECOND);
	fail(value, &why);
	stop_job(value);
}

static void start_job(struct value *value, int64_t now)
{
	struct reason why;

	value->due = now + value->source->every;
	value->deadline = timeout_from(value->source, now);
	value->paused_till = 0;
	value->running = job_start(&value->job, value->source, &why);
	if (!value->running)
		fail(value, &why);
}

void value_child_ended(struct value *value, pid_t pid, int status, int64_t now)
{
	struct job *job = &value->job;
	struct reason why;

	if (pid != job->pid)
		return;
	/* Its pipe may still hold output. The reads are counted, since a child may go on writing.
	 */
	for (int i = 0; i < JOB_MAX_OUTPUT / JOB_READ_SIZE && value->running; i++)
		if (!read_job(value, now))
			break;
	if (value->running && status) {
		job_explain(job, status, &why);
		fail(value, &why);
	} else if (value->running && (job->size || !value->source->follow || value->pending)) {
		take_output(value, job->output, job->size, now);
	}
	stop_job(value); /* which also ends any children that it left */
	job->pid = 0;
}

int64_t value_update(struct value *value, bool wanted, int64_t now)
{
	int64_t next = NEVER;

	if (value->running)
		watch_job(value, now);
	if (wanted && !value->job.pid && now >= value->due) {
		if (value->source->builtin)
			read_sensor(value, now);
		else
			start_job(value, now);
	}
	if (value->running)
		next = value->paused_till ? MIN(value->deadline, value->paused_till)
		                          : value->deadline;
	if (wanted && !value->job.pid)
		next = value->due;
	if (wanted && value->stale_at > now)
		next = MIN(next, value->stale_at);
	return next;
}

void value_descriptors(const struct value *value, int fds[JOB_PIPES])
{
	for (int i = 0; i < JOB_PIPES; i++)
		fds[i] = value->paused_till ? -1 : value->job.pipes[i];
}

const struct sample *value_sample(const struct value *value, int64_t now)
{
	return now < value->stale_at ? &value->sample : NULL;
}

bool value_is_pending(const struct value *value)
{
	return value->pending;
}

const struct reading *value_reading(const struct value *value)
{
	return &value->reading;
}

size_t value_history(const struct value *value, const double **numbers)
{
	*numbers = value->history;
	return value->history_count;
}

void value_range(const struct value *value, double *min, double *max)
{
	*min = value->source->min;
	*max = value->source->max;
	if (value->reading.full_scale > 0) {
		*min = 0;
		*max = value->reading.full_scale;
	}
}
