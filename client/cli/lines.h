/* Fitting text to the display. Lines are a JSON array of strings. */
#pragma once

#include <jansson.h>
#include <stdbool.h>
#include <stdint.h>

/* False for a character that only modifies the one before it, such as a combining accent. */
bool lines_takes_cell(uint32_t ch);

bool lines_is_blank(const json_t *lines, size_t index);

/* Cuts the lines down to `rows`, blank ones first. Returns how many others had to go. */
size_t lines_fit(json_t *lines, int rows);

/* A new array: the last `rows` rows of the lines, broken at `cols` characters. */
json_t *lines_wrap(const json_t *lines, int cols, int rows);
