/* tail: the display as a small terminal. */
#include <stdlib.h>
#include <unistd.h>

#include "client/cli/complain.h"
#include "client/cli/input.h"
#include "client/cli/page.h"
#include "client/cli/screen.h"
#include "common/glass.h"

static json_t *visible(const struct session *session, const struct page *page)
{
	json_auto_t *lines = page_lines(page);

	return page_wrap(lines, session->cols, session->rows);
}

/* False if a signal ended it, rather than the end of the input. */
static bool follow(struct session *session, struct page *page, json_t *screen)
{
	bool started = false;

	for (enum wake wake; (wake = session_wait(session, STDIN_FILENO, NEVER)) != WAKE_QUIT;) {
		if (wake == WAKE_INPUT) {
			char bytes[65536];
			size_t count =
				input_read(STDIN_FILENO, "standard input", bytes, sizeof bytes);

			page_feed(page, bytes, count);
			if (!count)
				return true;
			started = true;
		}
		if (started && (wake == WAKE_INPUT || wake == WAKE_BACK))
			session_offer(session,
			              screen_with(screen, "lines", visible(session, page)));
	}
	return false;
}

static int tail(const struct call *call)
{
	json_auto_t *last = screen_from_options(call, 10 * SECOND);
	json_auto_t *live = json_copy(last);
	struct page *page = page_new("standard input", MAX_ROWS);
	struct session session;
	int status = EXIT_SUCCESS;

	json_object_del(live, "ttl");
	json_object_set_new(last, "keep", json_true());
	session_open_measured(&session, call);
	session_catch(&session, NULL);
	if (follow(&session, page, live)) {
		json_auto_t *lines = visible(&session, page);

		if (json_array_size(lines))
			status = session_report(
				&session, screen_with(last, "lines", json_incref(lines)), NULL);
	}
	session_close(&session);
	page_free(page);
	return status;
}

const struct command command_tail = {
	.name = "tail",
	.operands = "",
	.summary = "Follow standard input like a small terminal",
	.details =
		"Long lines wrap, and a progress line is redrawn in place. When the input ends,\n"
		"the last lines stay for the --ttl, by default 10s.",
	.examples = "  journalctl -f -o cat | lcdmux tail\n"
		    "  make 2>&1 | lcdmux tail --priority foreground --ttl 1m",
	.options = TAKES_SCREEN,
	.run = tail,
};
