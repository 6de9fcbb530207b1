/* One run of a value's command, or one reading of its file. Nothing here ever waits. */
#pragma once

#include <sys/types.h>

#include "client/cli/pages/source.h"
#include "common/reason.h"

enum { JOB_MAX_OUTPUT = 1 << 20, JOB_READ_SIZE = 1 << 16, JOB_PIPES = 2 };

struct job {
	pid_t pid;            /* 0 unless there is a process, which may be dying */
	int pipes[JOB_PIPES]; /* its standard output and error; -1 once closed */
	char *output;
	size_t size;
	char errors[512]; /* the end of its standard error */
};

#define JOB_NONE ((struct job){ .pipes = { -1, -1 } })

bool job_start(struct job *job, const struct source *source, struct reason *why);

/* Reads once from each pipe. False if there was nothing. */
bool job_read(struct job *job);

/* Drops the first `size` bytes of the output. */
void job_consume(struct job *job, size_t size);

/* Kills the process with its children, and drops the output. `pid` stays until it is reaped. */
void job_kill(struct job *job);

/* Says how it ended, by a status from waitpid() and its last line on standard error. */
void job_explain(const struct job *job, int status, struct reason *why);
