/*
 * What a program printed, as a terminal would leave it: plain lines, with tabs expanded, escape
 * sequences gone, and only the last state of a progress line.
 */
#pragma once

#include <jansson.h>
#include <stdbool.h>

struct page;

/* Holds the newest `most` lines, or all of them for 0. `name` is as for input_decode(). */
struct page *page_new(const char *name, size_t most);
void page_free(struct page *page);

/* Adds bytes in any encoding that a decoder knows. A `size` of 0 ends the input. */
void page_feed(struct page *page, const void *bytes, size_t size);

/* An array of the lines so far, without trailing spaces or trailing blank lines. */
json_t *page_lines(const struct page *page);

/* The lines of a whole text, where CR ends a line if nothing else does. NULL if not text. */
json_t *page_read(const char *name, const void *bytes, size_t size);

/* Cuts the lines down to `rows`, blank ones first. Returns how many others had to go. */
size_t page_fit(json_t *lines, int rows);

/* A new array: the last `rows` rows of the lines, broken at `cols` characters. */
json_t *page_wrap(const json_t *lines, int cols, int rows);
