#include "common/reason.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

bool reason_set(struct reason *reason, const char *format, ...)
{
	va_list args;

	va_start(args, format);
	vsnprintf(reason->text, sizeof reason->text, format, args);
	va_end(args);
	return false;
}

bool reason_append(struct reason *reason, const char *format, ...)
{
	size_t used = strlen(reason->text);
	va_list args;

	va_start(args, format);
	vsnprintf(reason->text + used, sizeof reason->text - used, format, args);
	va_end(args);
	return false;
}
