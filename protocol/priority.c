#include "protocol/priority.h"

#include <stddef.h>

const char *const priority_names[] = { "hidden", "background", "info", "foreground",
	                               "alert",  "input",      NULL };
