/* tail: the display as a small terminal. */
#include <stdlib.h>
#include <unistd.h>

#include "client/cli/error.h"
#include "client/cli/input.h"
#include "client/cli/lines.h"
#include "client/cli/screen.h"
#include "client/cli/scrollback.h"
#include "common/glass.h"

static json_t *visible(const struct session *session, const struct scrollback *scrollback)
{
	json_auto_t *lines = scrollback_lines(scrollback);

	if (session->call->options[OPT_CLIP])
		return lines_clip(lines, session->cols, session->rows);
	return lines_wrap(lines, session->cols, session->rows);
}

/* False if a signal ended it, rather than the end of the input. */
static bool follow(struct session *session, struct scrollback *scrollback, json_t *screen)
{
	bool started = false;

	for (;;) {
		enum wake wake = session_wait(session, STDIN_FILENO, NEVER);

		if (wake == WAKE_QUIT)
			return false;
		if (wake == WAKE_INPUT) {
			char bytes[65536];
			size_t count =
				input_read(STDIN_FILENO, "standard input", bytes, sizeof bytes);

			scrollback_feed(scrollback, bytes, count);
			if (!count)
				return true;
			started = true;
		}
		if (started && (wake == WAKE_INPUT || wake == WAKE_BACK || wake == WAKE_RESIZED))
			session_send(session,
			             screen_with(screen, "lines", visible(session, scrollback)));
	}
}

static int leave_last_lines(struct session *session, const struct scrollback *scrollback,
                            json_t *screen)
{
	if (session->connected)
		session_ask_size(session); /* news of a resize may still be on its way */

	json_auto_t *lines = visible(session, scrollback);

	if (!json_array_size(lines)) {
		error_print("standard input held no text, so there is nothing to show");
		return EXIT_SUCCESS;
	}
	return session_report(session, screen_with(screen, "lines", json_incref(lines)), NULL);
}

static int tail(const struct call *call)
{
	json_auto_t *last = screen_from_options(call, 10 * SECOND);
	json_auto_t *live = json_copy(last);
	struct scrollback *scrollback = scrollback_new("standard input", MAX_ROWS);
	struct session session;
	int status = EXIT_SUCCESS;

	json_object_del(live, "ttl");
	json_object_set_new(last, "keep", json_true());
	session_follow(&session, call);
	session_catch_signals(&session, NULL);
	if (follow(&session, scrollback, live))
		status = leave_last_lines(&session, scrollback, last);
	session_close(&session);
	scrollback_free(scrollback);
	return status;
}

const struct command command_tail = {
	.name = "tail",
	.operands = "",
	.summary = "Follow standard input like a small terminal",
	.details = "Long lines wrap at spaces, and a progress line is redrawn in place. When the\n"
		   "input ends, the last lines stay for the --ttl, by default 10s.",
	.examples = "  journalctl -f -o cat | lcdmux tail\n"
		    "  make 2>&1 | lcdmux tail --priority foreground --ttl 1m",
	.options = TAKES_SCREEN | TAKES(CLIP),
	.run = tail,
};
