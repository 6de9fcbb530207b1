#include "common/ini.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "common/alloc.h"
#include "common/decode.h"

#define BLANKS " \t"

static const char *const quotes[][2] = { { "\"", "\"" }, { "'", "'" }, { "“", "”" } };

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

/* A value such as #ff8000 is no comment. */
static bool is_colour(const char *text)
{
	return *text == '#' && strspn(text + 1, "0123456789abcdefABCDEF") == 6 &&
	       is_line_end(text + 7);
}

/* What follows a key's '=', without quotes or a comment. NULL if a quote is not closed. */
static char *read_value(const char *text)
{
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
	if (is_colour(first))
		text = first;
	return trimmed(text, (size_t)(find_end(text) - text));
}

static char *read_free_text(const char *text, enum ini_syntax syntax)
{
	text += strspn(text, BLANKS);

	size_t length = strcspn(text, "\n");

	for (size_t i = 0; i < COUNT(quotes); i++) {
		size_t mark = strlen(quotes[i][0]);

		if (strncmp(text, quotes[i][0], mark) != 0)
			continue;

		const char *start = text + mark,
			   *end = memmem(start, length - mark, quotes[i][1], mark);

		if (!end || !is_line_end(end + mark))
			continue;
		if (syntax == INI_TEXT || end[mark + strspn(end + mark, BLANKS)] != ';')
			return alloc_check(strndup(start, (size_t)(end - start)));
	}
	for (size_t i = 1; syntax == INI_TEXT && i + 1 < length; i++)
		if (text[i] == '#' && strchr(BLANKS, text[i - 1]) && strchr(BLANKS, text[i + 1]))
			return trimmed(text, i);
	return trimmed(text, length);
}

/* Takes in one line. Returns NULL, or what is wrong with it. */
static const char *read_line(struct ini *ini, const char *line, int number,
                             enum ini_syntax (*syntax_of)(const char *key))
{
	line += strspn(line, BLANKS);
	if (is_line_end(line))
		return NULL;

	size_t length = strcspn(line, *line == '[' ? "]\n" : "=:\n");

	if (!line[length] || line[length] == '\n')
		return "expected [section] or key = value";
	if (*line == '[') {
		ini->sections =
			alloc_resize(ini->sections, ini->section_count + 1, sizeof *ini->sections);
		ini->sections[ini->section_count++] =
			(struct ini_section){ trimmed(line + 1, length - 1), number, ini->count };
		return NULL;
	}

	const char *section = ini->section_count ? ini->sections[ini->section_count - 1].name : "";
	const char *rest = line + length + 1;
	char *key = trimmed(line, length);
	enum ini_syntax syntax = syntax_of ? syntax_of(key) : INI_SETTING;
	char *value = syntax == INI_SETTING ? read_value(rest) : read_free_text(rest, syntax);

	if (!value) {
		free(key);
		return "the value's quotation mark is not closed";
	}
	ini->entries = alloc_resize(ini->entries, ini->count + 1, sizeof *ini->entries);
	ini->entries[ini->count++] =
		(struct ini_entry){ alloc_string(section), key, value, number };
	return NULL;
}

bool ini_parse_mixed(struct ini *ini, const char *path, const char *text,
                     enum ini_syntax (*syntax_of)(const char *key), struct reason *why)
{
	const char *fault = NULL;
	int number = 0;

	*ini = (struct ini){ .path = alloc_string(path) };
	while (*text && !fault) {
		fault = read_line(ini, text, ++number, syntax_of);
		text = strchrnul(text, '\n');
		if (*text)
			text++;
	}
	if (fault) /* the line itself is not quoted: it may hold a token */
		return reason_set(why, "%s:%d: %s", path, number, fault);
	return true;
}

bool ini_parse(struct ini *ini, const char *path, const char *text, struct reason *why)
{
	return ini_parse_mixed(ini, path, text, NULL, why);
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
	for (size_t i = 0; i < ini->section_count; i++)
		free(ini->sections[i].name);
	free(ini->sections);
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
