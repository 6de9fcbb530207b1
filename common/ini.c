#include "common/ini.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "common/alloc.h"
#include "common/decode.h"

#define BLANKS " \t"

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

/* The end of the line, or the blank before its comment. */
static const char *find_end(const char *text)
{
	for (; *text && *text != '\n'; text++)
		if (strchr(BLANKS, *text) && is_line_end(text))
			break;
	return text;
}

/* What follows a key's '=', without quotes or a comment. NULL if a quote is not closed. */
static char *read_value(const char *text)
{
	static const char *const quotes[][2] = { { "\"", "\"" }, { "'", "'" }, { "“", "”" } };
	const char *first = text + strspn(text, BLANKS);

	for (size_t i = 0; i < COUNT(quotes); i++) {
		size_t mark = strlen(quotes[i][0]);

		if (strncmp(first, quotes[i][0], mark) != 0)
			continue;

		const char *start = first + mark;

		for (const char *end = start; *end && *end != '\n'; end++)
			if (!strncmp(end, quotes[i][1], mark) && is_line_end(end + mark))
				return alloc_check(strndup(start, (size_t)(end - start)));
		return NULL;
	}
	return trimmed(text, (size_t)(find_end(text) - text));
}

/* Takes in one line, which may replace *section. Returns NULL, or what is wrong with it. */
static const char *read_line(struct ini *ini, const char *line, int number, char **section)
{
	line += strspn(line, BLANKS);
	if (is_line_end(line))
		return NULL;

	size_t length = strcspn(line, *line == '[' ? "]\n" : "=:\n");

	if (!line[length] || line[length] == '\n')
		return "expected [section] or key = value";
	if (*line == '[') {
		free(*section);
		*section = trimmed(line + 1, length - 1);
		return NULL;
	}

	char *value = read_value(line + length + 1);

	if (!value)
		return "the value's quotation mark is not closed";
	ini->entries = alloc_resize(ini->entries, ini->count + 1, sizeof *ini->entries);
	ini->entries[ini->count++] =
		(struct ini_entry){ alloc_string(*section), trimmed(line, length), value, number };
	return NULL;
}

bool ini_parse(struct ini *ini, const char *path, const char *text, struct reason *why)
{
	char *section = alloc_string("");
	const char *fault = NULL;
	int number = 0;

	*ini = (struct ini){ .path = alloc_string(path) };
	while (*text && !fault) {
		fault = read_line(ini, text, ++number, &section);
		text = strchrnul(text, '\n');
		if (*text)
			text++;
	}
	free(section);
	if (fault) /* the line itself is not quoted: it may hold a token */
		return reason_set(why, "%s:%d: %s", path, number, fault);
	return true;
}

bool ini_load(struct ini *ini, const char *path, struct reason *why)
{
	char cause[256];
	char *text = decode_file(path, cause, sizeof cause);

	*ini = (struct ini){ 0 };
	if (!text)
		return reason_set(why, "%s: %s", path, cause);
	bool ok = ini_parse(ini, path, text, why);
	free(text);
	return ok;
}

void ini_free(struct ini *ini)
{
	for (size_t i = 0; i < ini->count; i++) {
		free(ini->entries[i].section);
		free(ini->entries[i].key);
		free(ini->entries[i].value);
	}
	free(ini->entries);
	free(ini->path);
}

const struct ini_entry *ini_find(const struct ini *ini, const char *section, const char *key)
{
	for (size_t i = ini->count; i-- > 0;)
		if (!strcasecmp(ini->entries[i].section, section) &&
		    !strcasecmp(ini->entries[i].key, key))
			return &ini->entries[i];
	return NULL;
}

bool ini_error_at(const struct ini *ini, const struct ini_entry *entry, struct reason *why,
                  const char *format, ...)
{
	struct reason cause;
	va_list args;

	va_start(args, format);
	vsnprintf(cause.text, sizeof cause.text, format, args);
	va_end(args);
	if (!entry)
		return reason_set(why, "%s: %s", ini->path, cause.text);
	return reason_set(why, "%s:%d: %s: %s", ini->path, entry->line, entry->key, cause.text);
}
