/* The log, on standard error. Any thread may write to it; control characters come out as '?'. */
#pragma once

#include <stdbool.h>
#include <syslog.h>

#include "protocol/common.h"

void log_write(int priority, const char *format, ...) PRINTF(2, 3);

#define log_error(...) log_write(LOG_ERR, __VA_ARGS__)
#define log_warning(...) log_write(LOG_WARNING, __VA_ARGS__)
#define log_info(...) log_write(LOG_INFO, __VA_ARGS__)

/* Why something failed, in words for the user, on its way to whoever decides to log it. */
struct reason {
	char text[512];
};

/* Always false, so that a function can `return reason_set(...)`. */
bool reason_set(struct reason *reason, const char *format, ...) PRINTF(2, 3);
