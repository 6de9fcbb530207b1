/* Why something failed, in words for the user. The caller decides whether to report it. */
#pragma once

#include <stdbool.h>

#include "common/macros.h"

struct reason {
	char text[512];
};

/* Both return false, so that a function can `return reason_set(...)`. */
bool reason_set(struct reason *reason, const char *format, ...) PRINTF(2, 3);
bool reason_append(struct reason *reason, const char *format, ...) PRINTF(2, 3);
