#include "client/cli/error.h"

#include <errno.h>
#include <stdarg.h>
#include <stdlib.h>

#include "common/sanitize.h"

static void PRINTF(1, 0) print_line(const char *format, va_list arguments)
{
	char text[2048];

	vsnprintf(text, sizeof text, format, arguments);
	fflush(stdout);
	fprintf(stderr, "%s: ", program_invocation_short_name);
	sanitize_write(stderr, text);
	fputc('\n', stderr);
}

void error_print(const char *format, ...)
{
	va_list arguments;

	va_start(arguments, format);
	print_line(format, arguments);
	va_end(arguments);
}

void error_fatal(const char *format, ...)
{
	va_list arguments;

	va_start(arguments, format);
	print_line(format, arguments);
	va_end(arguments);
	_Exit(EXIT_FAILURE);
}

void error_usage(const struct call *call, const char *format, ...)
{
	va_list arguments;

	va_start(arguments, format);
	print_line(format, arguments);
	va_end(arguments);
	if (call->command)
		fprintf(stderr, "Try 'lcdmux %s --help'.\n", call->command->name);
	else
		fputs("Try 'lcdmux --help'.\n", stderr);
	_Exit(EXIT_USAGE);
}
