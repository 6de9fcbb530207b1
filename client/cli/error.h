/* Errors and warnings on standard error. They may safely quote anyone's text. */
#pragma once

#include "client/cli/command.h"
#include "common/macros.h"

enum { EXIT_USAGE = 2 };

void error_print(const char *format, ...) PRINTF(1, 2);

/* These two exit, with EXIT_FAILURE and EXIT_USAGE. */
_Noreturn void error_fatal(const char *format, ...) PRINTF(1, 2);
_Noreturn void error_usage(const struct call *call, const char *format, ...) PRINTF(2, 3);
