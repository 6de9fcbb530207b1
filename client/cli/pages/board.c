#include "client/cli/pages/board.h"

#include <stdlib.h>
#include <sys/wait.h>

#include "common/alloc.h"

/* Takes the value of an equal source out of the board, if there is one. */
static struct value *take_value(struct board *board, const struct source *source)
{
	for (size_t i = 0; board->file && i < board->file->sources.count; i++) {
		struct value *value = board->values[i];

		if (value && source_equals(&board->file->sources.items[i], source)) {
			board->values[i] = NULL;
			value_set_source(value, source);
			return value;
		}
	}
	return NULL;
}

void board_load(struct board *board, struct pages_file *file)
{
	size_t count = file->sources.count;
	struct value **values = alloc_zeroed(count, sizeof(struct value *));

	for (size_t i = 0; i < count; i++) {
		values[i] = take_value(board, &file->sources.items[i]);
		if (!values[i])
			values[i] = value_new(&file->sources.items[i]);
	}
	board_free(board);
	*board = (struct board){ file, values, alloc_zeroed(count, sizeof(bool)) };
}

void board_free(struct board *board)
{
	for (size_t i = 0; board->file && i < board->file->sources.count; i++)
		value_free(board->values[i]);
	free(board->values);
	free(board->wanted);
	pages_file_free(board->file);
}

void board_want(struct board *board, const struct page *page)
{
	for (size_t i = 0; i < page->source_count; i++)
		board->wanted[page->sources[i]] = true;
}

void board_read_sensors(struct board *board, const struct page *page, int64_t now)
{
	for (size_t i = 0; i < page->source_count; i++)
		if (board->file->sources.items[page->sources[i]].builtin)
			value_update(board->values[page->sources[i]], true, now);
}

/* A child may belong to no value: a reload can have dropped its own. */
static void reap_children(struct board *board, int64_t now)
{
	for (;;) {
		int status;
		pid_t pid = waitpid(-1, &status, WNOHANG);

		if (pid <= 0)
			return;
		for (size_t i = 0; i < board->file->sources.count; i++)
			value_child_ended(board->values[i], pid, status, now);
	}
}

int64_t board_update(struct board *board, int64_t now)
{
	const struct pages_file *file = board->file;
	int64_t next = NEVER;

	reap_children(board, now);
	for (size_t i = 0; i < file->count; i++)
		if (file->pages[i].when.source >= 0 && file->pages[i].priority != PRIORITY_HIDDEN)
			board->wanted[file->pages[i].when.source] = true;
	for (size_t i = 0; i < file->sources.count; i++) {
		int64_t due = value_update(board->values[i], board->wanted[i], now);

		next = MIN(next, due);
		board->wanted[i] = false;
	}
	return next;
}

int *board_descriptors(const struct board *board, int extra, size_t *count)
{
	size_t values = board->file->sources.count;
	int *fds = alloc_zeroed(JOB_PIPES * values + 1, sizeof *fds);

	for (size_t i = 0; i < values; i++)
		value_descriptors(board->values[i], &fds[JOB_PIPES * i]);
	fds[JOB_PIPES * values] = extra;
	*count = JOB_PIPES * values + 1;
	return fds;
}

bool board_shows(const struct board *board, const struct page *page, int64_t now)
{
	if (page->priority == PRIORITY_HIDDEN)
		return false;
	if (page->when.source < 0)
		return true;

	const struct value *value = board->values[page->when.source];

	return !value_is_pending(value) && sample_satisfies(value_sample(value, now), &page->when);
}

bool board_is_pending(const struct board *board, const struct page *page, int64_t now)
{
	if (page->priority == PRIORITY_HIDDEN)
		return false;
	if (page->when.source >= 0 && value_is_pending(board->values[page->when.source]))
		return true;
	if (!board_shows(board, page, now))
		return false;
	for (size_t i = 0; i < page->source_count; i++)
		if (value_is_pending(board->values[page->sources[i]]))
			return true;
	return false;
}
