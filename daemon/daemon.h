/* The daemon's life: starting the stages in order, reloading, and stopping. */
#pragma once

#include "daemon/config/config.h"

/* Takes over `config`, which was loaded from `path`. Returns the exit status. */
int daemon_run(const char *path, struct config *config, bool terminal);
