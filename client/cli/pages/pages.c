/* pages: keeps the screens of pages.conf up to date. */
#include <locale.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>

#include "client/cli/error.h"
#include "client/cli/input.h"
#include "client/cli/pages/turns.h"
#include "client/cli/pages/watcher.h"
#include "common/clock.h"
#include "common/decode.h"
#include "common/duration.h"
#include "common/sanitize.h"

#define DEFAULT_PATH SYSCONFDIR "/lcdmux/pages.conf"
#define FIRST_LINE_TIMEOUT (3 * SECOND)

enum { DEFAULT_COLS = 20 }; /* for --once without a daemon */

struct pages {
	const char *path;
	char *text; /* of the file as it was last read, good or bad; NULL if it could not be read */
	struct board board;
	struct session session;
};

/* Puts the file in force if it has changed and is good. `why` is set only for a new fault. */
static bool load(struct pages *pages, struct reason *why)
{
	char cause[256];
	char *before = pages->text;
	bool guessed = false;

	pages->text = decode_file_telling(pages->path, &guessed, cause, sizeof cause);
	*why->text = '\0';

	bool changed = pages->text && (!before || strcmp(before, pages->text) != 0);

	if (!pages->text && (before || !pages->board.file))
		reason_set(why, "%s: %s", pages->path, cause);
	free(before);
	if (changed && guessed)
		input_warn_of_guess(pages->path);

	struct pages_file *file = changed ? pages_file_parse(pages->path, pages->text, why) : NULL;

	if (!file)
		return false;
	board_load(&pages->board, file);
	return true;
}

static enum wake wait_for_work(struct pages *pages, int extra_fd, int64_t deadline)
{
	size_t count;
	int *fds = board_descriptors(&pages->board, extra_fd, &count);
	enum wake wake = session_wait_many(&pages->session, fds, count, deadline);

	free(fds);
	return wake;
}

static void reload(struct pages *pages, struct turns *turns)
{
	struct reason why;

	if (load(pages, &why)) {
		error_print("%s: reloaded", pages->path);
		turns_reload(turns);
	} else if (*why.text) {
		error_print("%s; the pages stay as they were", why.text);
	}
}

static void keep_up(struct pages *pages, struct watcher *watcher)
{
	struct turns turns;

	turns_init(&turns, &pages->session, &pages->board);
	if (!session_try_to_follow(&pages->session))
		error_print("%s; waiting for the daemon", lcdmux_error(pages->session.lcd));
	for (enum wake wake = WAKE_BACK; wake != WAKE_QUIT;) {
		if (wake == WAKE_LOST)
			turns_forget(&turns);
		if (wake == WAKE_RESIZED)
			turns_resize(&turns);
		if (watcher_check(watcher, clock_now()))
			reload(pages, &turns);

		int64_t due = turns_update(&turns, clock_now());

		wake = wait_for_work(pages, watcher->fd, MIN(due, watcher->due));
	}
	turns_free(&turns);
}

/* Waits for the values of all pages that would be shown. False if a signal ended the wait. */
static bool sample_all(struct pages *pages)
{
	struct board *board = &pages->board;
	const struct page *first = board->file->pages, *end = first + board->file->count;

	for (;;) {
		int64_t now = clock_now();
		bool pending = false;

		board_update(board, now); /* decides each `when` */
		for (const struct page *page = first; page < end; page++)
			if (board_shows(board, page, now))
				board_want(board, page);

		int64_t due = board_update(board, now);

		for (const struct page *page = first; page < end; page++)
			if (board_is_pending(board, page, now))
				pending = true;
		if (!pending)
			return true;
		if (wait_for_work(pages, -1, due) == WAKE_QUIT)
			return false;
	}
}

/* One sample of each value is enough, and a followed command may never print its first line. */
static void limit_to_one_sample(struct sources *sources)
{
	for (size_t i = 0; i < sources->count; i++) {
		struct source *source = &sources->items[i];

		if (source->builtin)
			continue;
		source->every = DURATION_MAX_SECONDS * SECOND;
		source->stop_when_known = source->follow;
		if (source->follow && !source->timeout)
			source->timeout = FIRST_LINE_TIMEOUT;
	}
}

static int print_once(struct pages *pages)
{
	struct session *session = &pages->session;
	struct pages_file *file = pages->board.file;

	session->cols = DEFAULT_COLS;
	if (lcdmux_connect(session->lcd, session->call->options[OPT_CONNECT]) == LCDMUX_OK)
		session_ask_size(session);
	limit_to_one_sample(&file->sources);
	if (!sample_all(pages))
		return EXIT_FAILURE;

	struct layout layout = { pages->board.values, clock_now(), session->cols, session->rows };

	for (const struct page *page = file->pages; page < file->pages + file->count; page++) {
		if (!board_shows(&pages->board, page, layout.now))
			continue;
		sanitize_write(stdout, page->name);
		putchar('\n');
		layout_print(&layout, page, stdout);
	}
	return EXIT_SUCCESS;
}

static int run_pages(const struct call *call)
{
	struct pages pages = { .path = call->count ? *call->operands : DEFAULT_PATH };
	struct watcher watcher;
	struct reason why;
	int status = EXIT_SUCCESS;

	if (call->options[OPT_CHECK] && call->options[OPT_ONCE])
		error_usage(call, "choose --check or --once");
	setlocale(LC_TIME, "");             /* not in main(), where it would slow every command */
	watcher_open(&watcher, pages.path); /* before reading, so that no save is missed */
	if (!load(&pages, &why))
		error_fatal("%s", why.text);
	if (!call->options[OPT_CHECK]) {
		signal(SIGCHLD,
		       SIG_DFL); /* if it is ignored, there is no exit status to wait for */
		session_init(&pages.session, call);
		session_catch_signals(&pages.session, (const int[]){ SIGCHLD, 0 });
		if (call->options[OPT_ONCE])
			status = print_once(&pages);
		else
			keep_up(&pages, &watcher);
		session_close(&pages.session);
	}
	watcher_close(&watcher);
	board_free(&pages.board);
	free(pages.text);
	return status;
}

const struct command command_pages = {
	.name = "pages",
	.operands = "[FILE]",
	.summary = "Keep the status pages of a file up to date",
	.details =
		"FILE is by default pages.conf, beside lcdmuxd.conf; `man pages.conf` describes\n"
		"it. Saving it updates the display. The pages end when lcdmux does.",
	.examples = "  lcdmux pages\n"
		    "  lcdmux pages --check my-pages.conf\n"
		    "  lcdmux pages --once my-pages.conf",
	.options = TAKES(CHECK) | TAKES(ONCE),
	.max_operands = 1,
	.run = run_pages,
};
