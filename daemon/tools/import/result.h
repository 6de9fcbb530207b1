/* The lcdmuxd.conf that an import writes. Its lines may come in any order of sections. */
#pragma once

#include <stdio.h>

#include "common/macros.h"

enum result_section {
	RESULT_DISPLAY,
	RESULT_PINS,
	RESULT_LIGHT,
	RESULT_BUTTONS,
	RESULT_KEYS,
	RESULT_LISTEN,
	RESULT_LCDPROC,
	RESULT_SECTIONS
};

struct result;

struct result *result_new(void);
void result_free(struct result *result);

void result_set(struct result *result, enum result_section section, const char *key,
                const char *format, ...) PRINTF(4, 5);
void result_comment(struct result *result, enum result_section section, const char *format, ...)
	PRINTF(3, 4);

/* Prints the sections that have any lines. */
void result_print(struct result *result, FILE *out);

/* Prints a value, in quotation marks if it would not be read back without them. */
void result_print_value(const char *value, FILE *out);
