/* Fitting text to the display. Lines are a JSON array of strings. */
#pragma once

#include <jansson.h>
#include <stdbool.h>
#include <stdint.h>

/* False for a character that only modifies the one before it, such as a combining accent. */
bool lines_takes_cell(uint32_t ch);

/* How many cells of the display the text fills. */
int lines_count_cells(const char *text);

bool lines_is_blank(const json_t *lines, size_t index);

/* Cuts the lines down to `rows`, blank ones first. Returns how many others had to go. */
size_t lines_fit(json_t *lines, int rows);

/* New arrays of the last `rows` rows. A line longer than `cols` is broken at spaces, or cut. */
json_t *lines_wrap(const json_t *lines, int cols, int rows);
json_t *lines_clip(const json_t *lines, int cols, int rows);

/* A new string of all the lines. */
json_t *lines_join(const json_t *lines, const char *separator, bool keep_blank);
