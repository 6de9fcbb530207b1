/* lcdmuxd --setup: from an unknown display to a running service, in five questions or fewer. */
#pragma once

/* `path` is the configuration file, which need not exist. Returns the exit status. */
int setup_run(const char *path);
