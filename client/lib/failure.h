/* The text of the last failure, which each layer of the library may write. */
#pragma once

#include <stdbool.h>

#include "common/macros.h"

struct failure {
	char text[1024];
};

/* Both return false, for their callers to pass on. */
bool failure_set(struct failure *failure, const char *format, ...) PRINTF(2, 3);
bool failure_add(struct failure *failure, const char *format, ...) PRINTF(2, 3);
