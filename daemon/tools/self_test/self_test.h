/* lcdmuxd --self-test: reads a real controller back, to see whether it does what we assume. */
#pragma once

#include "daemon/display/settings.h"

/* Prints a report, and the settings that would cure a failure. Returns the exit status. */
int self_test_run(const struct panel_settings *settings);
