#pragma once

#include <stdbool.h>
#include <stdint.h>

/* Ten years: the longest time that anyone may give, so that sums of times cannot overflow. */
#define DURATION_MAX_SECONDS 315360000

/* Reads "500ms", "1.5 s", "30m", "2h", "1d" or bare seconds, in any letter case. "off" is 0. */
bool duration_parse(const char *text, int64_t *ns);
