#include "daemon/config/document.h"

#include <ini.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "daemon/alloc.h"
#include "protocol/console/decode.h"

#define BLANKS " \t"

struct parser {
	struct document *document;
	const char *line, *next;
	int number, unclosed_quote;
};

/* Feeds inih one line without its indentation, which it would take for a continuation. */
static char *parser_read(char *buffer, int size, void *context)
{
	struct parser *parser = context;

	if (!*parser->next)
		return NULL;
	parser->line = parser->next + strspn(parser->next, BLANKS);
	size_t length = strcspn(parser->line, "\n");
	parser->next = parser->line + length + (parser->line[length] == '\n');
	parser->number++;
	snprintf(buffer, (size_t)size, "%.*s", (int)MIN(length, (size_t)size), parser->line);
	return buffer;
}

static char *trimmed(const char *text, size_t length)
{
	for (; length && strchr(BLANKS, *text); length--)
		text++;
	while (length && strchr(BLANKS, text[length - 1]))
		length--;
	return alloc_check(strndup(text, length));
}

static bool is_line_end(const char *text)
{
	return strchr("\n#;", text[strspn(text, BLANKS)]);
}

/* Taken from the whole line, because inih cuts long ones and knows neither quotes nor '#'. */
static char *value_of(const char *line)
{
	static const char *const quotes[][2] = { { "\"", "\"" }, { "'", "'" }, { "“", "”" } };
	const char *start = line + strcspn(line, "=:") + 1, *end = start;
	const char *first = start + strspn(start, BLANKS);

	for (size_t i = 0; i < COUNT(quotes); i++) {
		size_t mark = strlen(quotes[i][0]);

		if (strncmp(first, quotes[i][0], mark) != 0)
			continue;
		for (end = first + mark; *end && *end != '\n'; end++)
			if (!strncmp(end, quotes[i][1], mark) && is_line_end(end + mark))
				return alloc_check(
					strndup(first + mark, (size_t)(end - first) - mark));
		return NULL;
	}
	while (*end && *end != '\n' && !(strchr(BLANKS, *end) && is_line_end(end)))
		end++;
	return trimmed(start, (size_t)(end - start));
}

static int parser_store(void *context, const char *section, const char *key,
                        const char *cut_value UNUSED)
{
	struct parser *parser = context;
	struct document *document = parser->document;
	char *value = value_of(parser->line);

	if (!value) {
		parser->unclosed_quote =
			parser->unclosed_quote ? parser->unclosed_quote : parser->number;
		return false;
	}
	document->entries =
		alloc_resize(document->entries, document->count + 1, sizeof(struct entry));
	document->entries[document->count++] =
		(struct entry){ trimmed(section, strlen(section)), alloc_string(key), value,
		                parser->number };
	return true;
}

bool document_parse(struct document *document, const char *path, const char *text,
                    struct reason *why)
{
	struct parser parser = { .document = document, .next = text };

	*document = (struct document){ .path = alloc_string(path) };
	int line = ini_parse_stream(parser_read, &parser, parser_store, &parser);
	/* The line itself is not quoted: it may hold a token. */
	return !line ||
	       reason_set(why, "%s:%d: %s", path, line,
	                  line == parser.unclosed_quote ? "the value's quotation mark is not closed"
	                                                : "expected [section] or key = value");
}

bool document_load(struct document *document, const char *path, struct reason *why)
{
	char cause[256];
	char *text = decode_file(path, cause, sizeof cause);

	*document = (struct document){ 0 };
	if (!text)
		return reason_set(why, "%s: %s", path, cause);
	bool ok = document_parse(document, path, text, why);
	free(text);
	return ok;
}

void document_free(struct document *document)
{
	for (size_t i = 0; i < document->count; i++) {
		free(document->entries[i].section);
		free(document->entries[i].key);
		free(document->entries[i].value);
	}
	free(document->entries);
	free(document->path);
}

const struct entry *document_find(const struct document *document, const char *section,
                                  const char *key)
{
	for (size_t i = document->count; i-- > 0;)
		if (!strcasecmp(document->entries[i].section, section) &&
		    !strcasecmp(document->entries[i].key, key))
			return &document->entries[i];
	return NULL;
}

bool document_blame(const struct document *document, const struct entry *entry, struct reason *why,
                    const char *format, ...)
{
	struct reason cause;
	va_list args;

	va_start(args, format);
	vsnprintf(cause.text, sizeof cause.text, format, args);
	va_end(args);
	if (!entry)
		return reason_set(why, "%s: %s", document->path, cause.text);
	return reason_set(why, "%s:%d: %s: %s", document->path, entry->line, entry->key,
	                  cause.text);
}
