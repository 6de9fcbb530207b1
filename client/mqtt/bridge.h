/* Joins a broker and a daemon, either of which may come and go. */
#pragma once

#include "client/mqtt/settings.h"

/* Returns when a signal asks it to. */
void bridge_run(const struct settings *settings);
