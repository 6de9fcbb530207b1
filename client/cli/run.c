/* run: a command's output, refreshed. */
#include <fcntl.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#include "client/cli/error.h"
#include "client/cli/input.h"
#include "client/cli/lines.h"
#include "client/cli/options.h"
#include "client/cli/screen.h"
#include "client/cli/scrollback.h"
#include "client/cli/spawn.h"
#include "client/lib/deadline.h"

/* One run of the command. It is over when its output has ended and it has exited. */
struct job {
	pid_t pid;       /* 0 between runs */
	int output;      /* -1 once it has ended */
	bool repeated;   /* so any warning about the output has been given */
	bool was_silent; /* and that has been said */
	size_t size;
	char bytes[8192]; /* more than a display can show, and less than a request may hold */
};

/* One word with a space in it, as in 'df | tail -1', is meant for the shell. */
static bool needs_shell(const struct call *call)
{
	return call->count == 1 && strpbrk(*call->operands, " |;&") &&
	       access(*call->operands, X_OK);
}

static void job_start(struct job *job, const struct call *call)
{
	char *shell[] = { "sh", "-c", *call->operands, NULL };
	int ends[2];

	if (pipe2(ends, O_CLOEXEC))
		error_fatal("cannot make a pipe: %m");

	int error = spawn(&job->pid, needs_shell(call) ? shell : call->operands, ends[1],
	                  STDERR_FILENO);

	if (error)
		error_fatal("cannot run %s: %s", *call->operands, strerror(error));
	close(ends[1]);
	job->output = ends[0];
	job->size = 0;
}

/* Like head(1), it hangs up once it has enough. */
static void job_read(struct job *job)
{
	size_t count = input_read(job->output, "the command's output", job->bytes + job->size,
	                          sizeof job->bytes - job->size);

	job->size += count;
	if (!count || job->size == sizeof job->bytes) {
		close(job->output);
		job->output = -1;
	}
}

/* The lines to show if the run is over, or else NULL. A silent failure shows how it ended. */
static json_t *job_finish(struct job *job, const char *name)
{
	int status;

	if (!job->pid || job->output >= 0 || waitpid(job->pid, &status, WNOHANG) != job->pid)
		return NULL;
	job->pid = 0;

	json_t *lines = scrollback_read(job->repeated ? NULL : "the command's output", job->bytes,
	                                job->size);

	job->repeated = true;
	if (!lines)
		return json_pack("[s]", "Output is not text");
	if (status && !json_array_size(lines)) {
		json_array_append_new(lines, json_string(name));
		if (WIFEXITED(status))
			json_array_append_new(lines,
			                      json_sprintf("exit status %d", WEXITSTATUS(status)));
		else
			json_array_append_new(lines, json_string(strsignal(WTERMSIG(status))));
	}
	if (!json_array_size(lines) && !job->was_silent) {
		error_print("%s printed nothing, so the screen is blank", name);
		job->was_silent = true;
	}
	return lines;
}

static void draw(struct session *session, json_t *screen, json_t *lines)
{
	json_t *fitted = json_copy(lines);

	lines_fit(fitted, session->rows);
	session_send(session, screen_with(screen, "lines", fitted));
}

static int run(const struct call *call)
{
	json_auto_t *screen = screen_from_options(call, 0);
	json_auto_t *shown = NULL;
	int64_t every = options_interval(call, OPT_EVERY, 2 * SECOND), due = 0;
	struct job job = { .output = -1 };
	struct session session;

	signal(SIGCHLD, SIG_DFL); /* if it is ignored, there is no exit status to wait for */
	session_follow(&session, call);
	session_catch_signals(&session, (const int[]){ SIGCHLD, 0 });
	for (;;) {
		enum wake wake = session_wait(&session, job.output, job.pid ? NEVER : due);

		if (wake == WAKE_QUIT)
			break;
		if (wake == WAKE_TIME) {
			due = clock_now() + every;
			job_start(&job, call);
		} else if (wake == WAKE_INPUT) {
			job_read(&job);
		}

		json_t *lines = job_finish(&job, *call->operands);

		if (lines) {
			json_decref(shown);
			shown = lines;
		}
		if (lines || (shown && (wake == WAKE_BACK || wake == WAKE_RESIZED)))
			draw(&session, screen, shown);
	}
	if (job.pid)
		kill(-job.pid, SIGTERM);
	session_close(&session);
	return EXIT_SUCCESS;
}

const struct command command_run = {
	.name = "run",
	.operands = "[--] COMMAND [ARGUMENT...]",
	.summary = "Show a command's output, refreshed",
	.details = "Shows as many of the first lines as fit. A COMMAND that is one quoted string\n"
		   "goes to the shell. The screen ends when lcdmux does.",
	.examples = "  lcdmux run --every 1s -- date '+%A%n%T'\n"
		    "  lcdmux run --name disk --every 1m 'df -h --output=avail / | tail -1'",
	.options = TAKES_SCREEN | TAKES(EVERY),
	.min_operands = 1,
	.max_operands = UNLIMITED,
	.takes_command = true,
	.run = run,
};
