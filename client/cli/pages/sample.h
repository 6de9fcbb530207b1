/* What a value is at one moment: how it is made from output, written in a row, and compared. */
#pragma once

#include "client/cli/pages/syntax.h"

enum { SAMPLE_BYTES = 1024 };

struct sample {
	char text[SAMPLE_BYTES]; /* UTF-8 without control characters */
	double number;           /* NAN if the text is no number */
	size_t unit;             /* where the text goes on after the number */
	enum notation notation;
};

/* From what a command printed or a file held: its first line, or the source's JSON member. */
bool sample_from_output(struct sample *sample, const struct source *source, const char *bytes,
                        size_t size, struct reason *why);

void sample_from_reading(struct sample *sample, const struct reading *reading,
                         enum notation notation);

/* In these two, `sample` is NULL for a value that is unknown. The text is to free(). */
char *sample_format(const struct sample *sample, int width, int decimals);
bool sample_satisfies(const struct sample *sample, const struct condition *condition);
