/* Printing text that others wrote, so that it cannot steer the terminal. */
#pragma once

#include <stdint.h>
#include <stdio.h>

/* Writes a character as UTF-8, or '?' for one that controls the terminal or the text's direction.
 */
void printable_put(FILE *out, uint32_t ch);

/* The same for a string, in which a byte that is not UTF-8 is '?' too. Returns its columns. */
int printable_write(FILE *out, const char *text);

/* Writes one line of JSON, with those characters as escapes. */
void printable_write_json(FILE *out, const char *json);

/* Takes the next character off a string that is not empty. */
uint32_t printable_next(const char **text);
