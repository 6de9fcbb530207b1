/* The pages of a file at work: which of them are to be shown, and the values that they need. */
#pragma once

#include "client/cli/pages/layout.h"

struct board {
	struct pages_file *file;
	struct value **values; /* by the index of their sources */
	bool *wanted;          /* likewise: those to sample in the next board_update() */
};

/* Takes over `file`. A value that the file before had too carries on undisturbed. */
void board_load(struct board *board, struct pages_file *file);
void board_free(struct board *board);

/* Marks the values in a page's rows, to be sampled in the next board_update(). */
void board_want(struct board *board, const struct page *page);

/* Reads only the built-in values in a page's rows, which costs no process and no wait. */
void board_read_sensors(struct board *board, const struct page *page, int64_t now);

/* Updates the marked values and those of every `when`. Returns when to call again, or NEVER. */
int64_t board_update(struct board *board, int64_t now);

/* A new array of the descriptors that call for board_update(), and then `extra`. */
int *board_descriptors(const struct board *board, int extra, size_t *count);

/* Whether its priority and its `when` let a page be shown. */
bool board_shows(const struct board *board, const struct page *page, int64_t now);

/* Whether a value that decides on the page, or that it then shows, has yet to come. */
bool board_is_pending(const struct board *board, const struct page *page, int64_t now);
