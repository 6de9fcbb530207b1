/* A tool needs the display to itself, and the service usually has it. */
#pragma once

#include "common/reason.h"

/* If `why` is that a running lcdmuxd owns the display, says how to free it and returns true. */
bool owner_explain(const struct reason *why);
