/*
 * What a program printed, as a terminal would leave it: plain lines, with tabs expanded, escape
 * sequences gone, and only the last state of a progress line.
 */
#pragma once

#include <jansson.h>
#include <stdbool.h>

struct scrollback;

/* Holds the newest `max_lines` lines, or all of them for 0. `name` is as for input_decode(). */
struct scrollback *scrollback_new(const char *name, size_t max_lines);
void scrollback_free(struct scrollback *scrollback);

/* Adds bytes in any encoding that a decoder knows. A `size` of 0 ends the input. */
void scrollback_feed(struct scrollback *scrollback, const void *bytes, size_t size);

/* An array of the lines so far, without trailing spaces or trailing blank lines. */
json_t *scrollback_lines(const struct scrollback *scrollback);

/* The lines of a whole text, where CR ends a line if nothing else does. NULL if not text. */
json_t *scrollback_read(const char *name, const void *bytes, size_t size);
