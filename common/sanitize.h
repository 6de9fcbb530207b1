/* Printing text that others wrote, so that it cannot control the terminal or forge a line. */
#pragma once

#include <stdint.h>
#include <stdio.h>

/* Writes a character as UTF-8. A control character, or one that sets the direction, is '?'. */
void sanitize_put(FILE *out, uint32_t ch);

/* The same for a string, in which a byte that is not UTF-8 is '?' too. Returns its columns. */
int sanitize_write(FILE *out, const char *text);

/* The same in place. */
void sanitize_string(char *text);

/* Writes one line of JSON, with those characters as escapes. */
void sanitize_write_json(FILE *out, const char *json);

/* Takes the next character off a string that is not empty. */
uint32_t utf8_next(const char **text);
