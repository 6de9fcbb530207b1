#include "client/cli/pages/job.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#include "client/cli/scrollback.h"
#include "client/cli/spawn.h"
#include "common/alloc.h"

enum { OUTPUT, ERRORS };

/* A file is read by a process too: a one-wire sensor takes a second, and a lost mount for ever. */
#define READ_FILE "exec cat -- \"$0\""
#define FOLLOW_FILE                                                                                \
	"test -p \"$0\" || exec tail -n 1 -F -- \"$0\"\n"                                          \
	"while cat -- \"$0\"; do :; done; exit 1"

static void close_pipe(int *fd)
{
	if (*fd >= 0)
		close(*fd);
	*fd = -1;
}

static bool open_pipe(int *reading, int *writing)
{
	int ends[2];

	if (pipe2(ends, O_CLOEXEC))
		return false;
	fcntl(ends[0], F_SETFL, O_NONBLOCK);
	*reading = ends[0];
	*writing = ends[1];
	return true;
}

bool job_start(struct job *job, const struct source *source, struct reason *why)
{
	char *argv[] = { "/bin/sh", "-c", source->command, NULL, NULL };
	int writing[JOB_PIPES] = { -1, -1 }, error = 0;

	if (source->file) {
		argv[2] = source->follow ? FOLLOW_FILE : READ_FILE;
		argv[3] = source->file;
	}
	*job = JOB_NONE;
	for (int i = 0; i < JOB_PIPES; i++)
		if (!open_pipe(&job->pipes[i], &writing[i]))
			error = errno;
	if (!error)
		error = spawn(&job->pid, argv, writing[OUTPUT], writing[ERRORS]);
	close_pipe(&writing[OUTPUT]);
	close_pipe(&writing[ERRORS]);
	if (!error)
		return true;
	job->pid = 0;
	job_kill(job);
	return reason_set(why, "cannot be started: %s", strerror(error));
}

static size_t read_pipe(int *fd, char bytes[JOB_READ_SIZE])
{
	if (*fd < 0)
		return 0;

	ssize_t count = read(*fd, bytes, JOB_READ_SIZE);

	if (count == 0 || (count < 0 && errno != EAGAIN))
		close_pipe(fd);
	return (size_t)MAX(count, 0);
}

static void keep_last_errors(struct job *job, const char *bytes, size_t size)
{
	size_t room = sizeof job->errors - 1, old = strlen(job->errors);
	size_t fresh = MIN(size, room), kept = MIN(old, room - fresh);

	memmove(job->errors, job->errors + old - kept, kept);
	memcpy(job->errors + kept, bytes + size - fresh, fresh);
	job->errors[kept + fresh] = '\0';
}

bool job_read(struct job *job)
{
	char bytes[JOB_READ_SIZE];
	size_t errors = read_pipe(&job->pipes[ERRORS], bytes);

	keep_last_errors(job, bytes, errors);

	size_t count = read_pipe(&job->pipes[OUTPUT], bytes);

	if (count) {
		job->output = alloc_resize(job->output, job->size + count, 1);
		memcpy(job->output + job->size, bytes, count);
		job->size += count;
	}
	return count || errors;
}

void job_consume(struct job *job, size_t size)
{
	job->size -= size;
	memmove(job->output, job->output + size, job->size);
}

void job_kill(struct job *job)
{
	if (job->pid)
		kill(-job->pid, SIGKILL);
	close_pipe(&job->pipes[OUTPUT]);
	close_pipe(&job->pipes[ERRORS]);
	free(job->output);
	job->output = NULL;
	job->size = 0;
}

void job_explain(const struct job *job, int status, struct reason *why)
{
	json_auto_t *lines = scrollback_read(NULL, job->errors, strlen(job->errors));
	size_t count = json_array_size(lines);

	if (WIFEXITED(status))
		reason_set(why, "exit status %d", WEXITSTATUS(status));
	else
		reason_set(why, "ended by a signal (%s)", strsignal(WTERMSIG(status)));
	if (count)
		reason_append(why, ": %s", json_string_value(json_array_get(lines, count - 1)));
}
