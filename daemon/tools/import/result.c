#include "daemon/tools/import/result.h"

#include <stdarg.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>

#include "common/alloc.h"

struct result {
	struct buffer {
		FILE *stream;
		char *text;
		size_t size;
	} sections[RESULT_SECTIONS];
};

struct result *result_new(void)
{
	struct result *result = ALLOC(struct result);

	for (int i = 0; i < RESULT_SECTIONS; i++) {
		struct buffer *buffer = &result->sections[i];

		buffer->stream = alloc_check(open_memstream(&buffer->text, &buffer->size));
	}
	return result;
}

void result_free(struct result *result)
{
	for (int i = 0; i < RESULT_SECTIONS; i++) {
		fclose(result->sections[i].stream);
		free(result->sections[i].text);
	}
	free(result);
}

void result_print_value(const char *value, FILE *out)
{
	if (*value && !strpbrk(value, " \t#;\"'") && !strstr(value, "“"))
		fputs(value, out);
	else if (!strchr(value, '"'))
		fprintf(out, "\"%s\"", value);
	else if (!strchr(value, '\''))
		fprintf(out, "'%s'", value);
	else
		fprintf(out, "“%s”", value);
}

void result_set(struct result *result, enum result_section section, const char *key,
                const char *format, ...)
{
	FILE *stream = result->sections[section].stream;
	char value[1024];
	va_list args;

	va_start(args, format);
	vsnprintf(value, sizeof value, format, args);
	va_end(args);
	fprintf(stream, "%s = ", key);
	result_print_value(value, stream);
	fputc('\n', stream);
}

void result_comment(struct result *result, enum result_section section, const char *format, ...)
{
	FILE *stream = result->sections[section].stream;
	va_list args;

	fputs("# ", stream);
	va_start(args, format);
	vfprintf(stream, format, args);
	va_end(args);
	fputc('\n', stream);
}

void result_print(struct result *result, FILE *out)
{
	static const char *const names[] = { "display", "pins",   "light",  "buttons",
		                             "keys",    "listen", "lcdproc" };

	for (int i = 0; i < RESULT_SECTIONS; i++) {
		struct buffer *buffer = &result->sections[i];

		fflush(buffer->stream);
		if (buffer->size)
			fprintf(out, "%s[%s]\n%s", i ? "\n" : "", names[i], buffer->text);
	}
}
