/* Messages on standard error. They may quote anyone's text. */
#pragma once

#include <stddef.h>

#include "client/cli/command.h"
#include "common/macros.h"

enum { EXIT_USAGE = 2 };

void complain(const char *format, ...) PRINTF(1, 2);

/* These two exit, with EXIT_FAILURE and EXIT_USAGE. */
_Noreturn void complain_fatal(const char *format, ...) PRINTF(1, 2);
_Noreturn void complain_usage(const struct call *call, const char *format, ...) PRINTF(2, 3);

/* A malloc() that exits rather than fail. */
void *complain_malloc(size_t size) __attribute__((returns_nonnull));
