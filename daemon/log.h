/* The log, on standard error. Any thread may write to it; control characters come out as '?'. */
#pragma once

#include <syslog.h>

#include "common/macros.h"

void log_write(int priority, const char *format, ...) PRINTF(2, 3);

#define log_error(...) log_write(LOG_ERR, __VA_ARGS__)
#define log_warning(...) log_write(LOG_WARNING, __VA_ARGS__)
#define log_info(...) log_write(LOG_INFO, __VA_ARGS__)
