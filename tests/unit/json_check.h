/* Comparing JSON values with their compact text. */
#pragma once

#include "tests/unit/unit.h"

#include <jansson.h>
#include <stdlib.h>
#include <string.h>

/* Takes over `value`. In `expected`, an apostrophe stands for a double quote. */
static inline void assert_json(json_t *value, const char *expected)
{
	char *text = json_dumps(value, JSON_COMPACT);

	assert_non_null(text);
	for (char *quote = text; quote && (quote = strchr(quote, '"'));)
		*quote = '\'';
	assert_string_equal(text, expected);
	free(text);
	json_decref(value);
}

/* A copy to free(), with each apostrophe made a double quote. */
static inline char *requote(const char *text)
{
	char *copy = strdup(text);

	for (char *quote = copy; quote && (quote = strchr(quote, '\''));)
		*quote = '"';
	return copy;
}
