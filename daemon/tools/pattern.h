/* lcdmuxd --test-pattern: shows a person whether the size is right, and which ROM they have. */
#pragma once

#include "daemon/display/settings.h"

/* Draws the pattern, explains it, and leaves it on the glass. Returns the exit status. */
int pattern_run(const struct panel_settings *settings);
