#include "client/cli/complain.h"

#include <stdarg.h>
#include <stdlib.h>

#include "common/sanitize.h"

static void PRINTF(1, 0) say(const char *format, va_list arguments)
{
	char text[2048];

	vsnprintf(text, sizeof text, format, arguments);
	fflush(stdout);
	fputs("lcdmux: ", stderr);
	sanitize_write(stderr, text);
	fputc('\n', stderr);
}

void complain(const char *format, ...)
{
	va_list arguments;

	va_start(arguments, format);
	say(format, arguments);
	va_end(arguments);
}

void complain_fatal(const char *format, ...)
{
	va_list arguments;

	va_start(arguments, format);
	say(format, arguments);
	va_end(arguments);
	_Exit(EXIT_FAILURE);
}

void complain_usage(const struct call *call, const char *format, ...)
{
	va_list arguments;

	va_start(arguments, format);
	say(format, arguments);
	va_end(arguments);
	if (call->command)
		fprintf(stderr, "Try 'lcdmux %s --help'.\n", call->command->name);
	else
		fputs("Try 'lcdmux --help'.\n", stderr);
	_Exit(EXIT_USAGE);
}

void *complain_malloc(size_t size)
{
	void *memory = malloc(size);

	if (!memory)
		complain_fatal("out of memory");
	return memory;
}
