/* Starting another program. */
#pragma once

#include <sys/types.h>

/*
 * Starts it with no input, in a process group of its own, so that kill(-pid) reaches its children
 * too. `output` and `errors` become its standard output and error. Returns 0 or an errno value.
 */
int spawn(pid_t *pid, char *const *argv, int output, int errors);
