#include "client/cli/pages/file.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "client/cli/number.h"
#include "common/alloc.h"
#include "common/color.h"
#include "common/duration.h"
#include "common/ini.h"

#define BLANKS " \t"
#define DEFAULT_EVERY (10 * SECOND)
#define DEFAULT_TIMEOUT (10 * SECOND)

enum { MAX_SECTIONS = 256, MAX_NAME_BYTES = 100, MAX_ROW_BYTES = 1024 };

enum section_kind { SECTION_PAGE, SECTION_VALUE };
static const char *const section_kinds[] = { "page", "value", NULL };

enum page_key { KEY_WHEN, KEY_PRIORITY, KEY_DURATION, KEY_COLOR };
static const char *const page_keys[] = { "when", "priority", "duration", "color", NULL };

enum value_key {
	KEY_COMMAND,
	KEY_FILE,
	KEY_JSON,
	KEY_FOLLOW,
	KEY_EVERY,
	KEY_TIMEOUT,
	KEY_SCALE,
	KEY_MIN,
	KEY_MAX
};
static const char *const value_keys[] = { "command", "file",  "json", "follow", "every",
	                                  "timeout", "scale", "min",  "max",    NULL };

/* One [page NAME] or [value NAME], with its entries. */
struct section {
	enum section_kind kind;
	const char *name;
	int line;
	const struct ini_entry *entries;
	size_t count;
};

struct parser {
	struct ini ini;
	struct section sections[MAX_SECTIONS];
	struct pages_file *file;
	struct reason *why;
};

/* The N of a key rowN, or -1 for any other key. */
static long row_number(const char *key)
{
	char *end;

	if (strncasecmp(key, "row", 3) != 0 || !isdigit((unsigned char)key[3]))
		return -1;

	long number = strtol(key + 3, &end, 10);

	return *end ? -1 : number;
}

static enum ini_syntax syntax_of(const char *key)
{
	if (row_number(key) >= 0)
		return INI_TEXT;
	return strcasecmp(key, value_keys[KEY_COMMAND]) ? INI_SETTING : INI_COMMAND;
}

static bool read_time(const char *text, int64_t *time, struct reason *why)
{
	if (!duration_parse(text, time))
		return reason_set(why, "\"%s\" is not a time such as 500ms, 10s, 5m or 2h", text);
	return true;
}

static bool read_number(const char *text, double *number, struct reason *why)
{
	if (!number_parse_bare(text, number))
		return reason_set(why, "\"%s\" is not a number such as 40 or 0.001", text);
	return true;
}

static bool read_flag(const char *text, bool *flag, struct reason *why)
{
	static const char *const words[] = { "no", "yes", "false", "true", "off",
		                             "on", "0",   "1",     NULL };
	int index = names_find_any_case(words, text);

	if (index < 0)
		return reason_set(why, "\"%s\" is not yes or no", text);
	*flag = index % 2 == 1;
	return true;
}

static bool read_text(const char *text, char **copy, struct reason *why)
{
	if (!*text)
		return reason_set(why, "is empty");
	*copy = alloc_string(text);
	return true;
}

static bool read_priority(const char *text, enum priority *priority, struct reason *why)
{
	int index = names_find_any_case(priority_names, text);
	char all[128];

	if (index < 0)
		return reason_set(why, "\"%s\" is not %s%s", text,
		                  names_join(priority_names, all, sizeof all),
		                  names_hint(priority_names, text).text);
	*priority = (enum priority)index;
	return true;
}

static bool read_color(const char *text, char **color, struct reason *why)
{
	uint32_t parsed;

	if (!color_parse(text, &parsed, why))
		return false;
	return read_text(color_format(parsed).text, color, why);
}

static bool read_row(struct page *page, long number, const char *text, struct sources *sources,
                     struct reason *why)
{
	if (number < 1 || number > MAX_PAGE_ROWS)
		return reason_set(why, "a page's rows are row1 to row%d", MAX_PAGE_ROWS);
	if (strlen(text) > MAX_ROW_BYTES)
		return reason_set(why, "a row takes at most %d bytes", MAX_ROW_BYTES);
	page->row_count = MAX(page->row_count, (int)number);

	struct row *row = &page->rows[number - 1];

	if (!row_parse(row, text, sources, why))
		return false;
	page->sources =
		alloc_resize(page->sources, page->source_count + row->count + 1, sizeof(int));
	for (size_t i = 0; i < row->count; i++)
		if (row->fields[i].source >= 0)
			page->sources[page->source_count++] = row->fields[i].source;
	return true;
}

static bool set_page_key(struct page *page, const struct ini_entry *entry, struct sources *sources,
                         struct reason *why)
{
	char all[128];

	if (row_number(entry->key) >= 0)
		return read_row(page, row_number(entry->key), entry->value, sources, why);
	switch (names_find_any_case(page_keys, entry->key)) {
	case KEY_WHEN:
		return condition_parse(&page->when, entry->value, sources, why);
	case KEY_PRIORITY:
		return read_priority(entry->value, &page->priority, why);
	case KEY_DURATION:
		return read_time(entry->value, &page->duration, why);
	case KEY_COLOR:
		return read_color(entry->value, &page->color, why);
	default:
		return reason_set(why, "unknown key; a page takes row1, row2..., %s%s",
		                  names_join(page_keys, all, sizeof all),
		                  names_hint(page_keys, entry->key).text);
	}
}

static bool set_value_key(struct source *source, const struct ini_entry *entry, struct reason *why)
{
	char all[128];

	switch (names_find_any_case(value_keys, entry->key)) {
	case KEY_COMMAND:
		return read_text(entry->value, &source->command, why);
	case KEY_FILE:
		return read_text(entry->value, &source->file, why);
	case KEY_JSON:
		return read_text(entry->value, &source->json, why);
	case KEY_FOLLOW:
		return read_flag(entry->value, &source->follow, why);
	case KEY_EVERY:
		if (!read_time(entry->value, &source->every, why))
			return false;
		if (source->every < MILLISECOND)
			return reason_set(why, "must be 1ms or more");
		return true;
	case KEY_TIMEOUT:
		return read_time(entry->value, &source->timeout, why);
	case KEY_SCALE:
		return read_number(entry->value, &source->scale, why);
	case KEY_MIN:
		return read_number(entry->value, &source->min, why);
	case KEY_MAX:
		return read_number(entry->value, &source->max, why);
	default:
		return reason_set(why, "unknown key; a value takes %s%s",
		                  names_join(value_keys, all, sizeof all),
		                  names_hint(value_keys, entry->key).text);
	}
}

static bool fail_at(const struct parser *parser, int line, const char *cause)
{
	return reason_set(parser->why, "%s:%d: %s", parser->ini.path, line, cause);
}

static bool same_key(const char *a, const char *b)
{
	return !strcasecmp(a, b) || (row_number(a) >= 0 && row_number(a) == row_number(b));
}

/* Fills in whichever of `page` and `source` is not NULL. */
static bool read_entries(struct parser *parser, const struct section *section, struct page *page,
                         struct source *source)
{
	for (size_t i = 0; i < section->count; i++) {
		const struct ini_entry *entry = &section->entries[i];
		struct reason cause;
		bool ok;

		for (const struct ini_entry *earlier = section->entries; earlier < entry; earlier++)
			if (same_key(earlier->key, entry->key))
				return ini_error_at(&parser->ini, entry, parser->why,
				                    "already given on line %d", earlier->line);
		if (page)
			ok = set_page_key(page, entry, &parser->file->sources, &cause);
		else
			ok = set_value_key(source, entry, &cause);
		if (!ok)
			return ini_error_at(&parser->ini, entry, parser->why, "%s", cause.text);
	}
	return true;
}

static bool read_page(struct parser *parser, const struct section *section)
{
	struct pages_file *file = parser->file;

	file->pages = alloc_resize(file->pages, file->count + 1, sizeof *file->pages);

	struct page *page = &file->pages[file->count++];

	*page = (struct page){ .name = alloc_string(section->name),
		               .line = section->line,
		               .when.source = -1,
		               .priority = PRIORITY_INFO,
		               .duration = -1 };
	if (!read_entries(parser, section, page, NULL))
		return false;
	if (!page->row_count)
		return fail_at(parser, section->line, "this page has no rows; add row1 = ...");
	return true;
}

static bool read_value(struct parser *parser, const struct section *section)
{
	size_t index = sources_add_own(&parser->file->sources, section->name);
	struct source *source = &parser->file->sources.items[index];

	source->every = DEFAULT_EVERY;
	source->timeout = -1;
	if (!read_entries(parser, section, NULL, source))
		return false;
	if (source->timeout < 0)
		source->timeout = source->follow ? 0 : DEFAULT_TIMEOUT;
	if (!source->command && !source->file)
		return fail_at(parser, section->line, "this value needs a command or a file");
	if (source->command && source->file)
		return fail_at(parser, section->line, "a value has a command or a file, not both");
	if (source->min >= source->max)
		return fail_at(parser, section->line, "this value's min must be below its max");
	return true;
}

static bool parse_heading(const char *heading, struct section *section, struct reason *why)
{
	size_t length = strcspn(heading, BLANKS);
	char *word = alloc_check(strndup(heading, length));
	int kind = names_find_any_case(section_kinds, word);

	free(word);
	section->name = heading + length + strspn(heading + length, BLANKS);
	if (kind < 0 || !*section->name)
		return reason_set(why, "expected [page NAME] or [value NAME], not [%s]", heading);
	section->kind = (enum section_kind)kind;
	if (strlen(section->name) > MAX_NAME_BYTES)
		return reason_set(why, "a name takes at most %d bytes", MAX_NAME_BYTES);
	if (section->kind == SECTION_VALUE)
		return syntax_check_value_name(section->name, why);
	if (strchr(section->name, '/'))
		return reason_set(why, "a page's name has no '/', which numbers its turns");
	return true;
}

static bool read_heading(struct parser *parser, size_t index)
{
	const struct ini *ini = &parser->ini;
	const struct ini_section *heading = &ini->sections[index];
	size_t end = index + 1 < ini->section_count ? heading[1].first : ini->count;
	struct reason cause;

	if (index == MAX_SECTIONS) {
		reason_set(&cause, "a file holds at most %d pages and values", MAX_SECTIONS);
		return fail_at(parser, heading->line, cause.text);
	}

	struct section *section = &parser->sections[index];

	section->line = heading->line;
	section->count = end - heading->first;
	section->entries = section->count ? &ini->entries[heading->first] : NULL;
	if (!parse_heading(heading->name, section, &cause))
		return fail_at(parser, section->line, cause.text);
	for (const struct section *earlier = parser->sections; earlier < section; earlier++) {
		if (earlier->kind == section->kind && !strcasecmp(earlier->name, section->name)) {
			reason_set(&cause, "[%s] is already on line %d", heading->name,
			           earlier->line);
			return fail_at(parser, section->line, cause.text);
		}
	}
	return true;
}

/* Values are read before pages, so that a page may use one that stands further down. */
static bool read_sections(struct parser *parser)
{
	const struct ini *ini = &parser->ini;

	if (ini->count && (!ini->section_count || ini->sections[0].first > 0))
		return ini_error_at(ini, ini->entries, parser->why,
		                    "must stand under a heading such as [page main]");
	for (size_t i = 0; i < ini->section_count; i++) {
		if (!read_heading(parser, i))
			return false;
		if (parser->sections[i].kind == SECTION_VALUE &&
		    !read_value(parser, &parser->sections[i]))
			return false;
	}
	for (size_t i = 0; i < ini->section_count; i++)
		if (parser->sections[i].kind == SECTION_PAGE &&
		    !read_page(parser, &parser->sections[i]))
			return false;
	if (!parser->file->count)
		return ini_error_at(ini, NULL, parser->why, "there is no [page NAME] in this file");
	return true;
}

/* A copy to free(). Text that was pasted from a web page often has no-break spaces. */
static char *with_plain_spaces(const char *text)
{
	static const char no_break[] = "\u00a0";
	char *copy = alloc_zeroed(strlen(text) + 1, 1);

	for (char *out = copy; *text; out++) {
		bool is_no_break = !strncmp(text, no_break, strlen(no_break));

		*out = (char)(is_no_break ? ' ' : *text);
		text += is_no_break ? strlen(no_break) : 1;
	}
	return copy;
}

struct pages_file *pages_file_parse(const char *path, const char *text, struct reason *why)
{
	struct parser parser = { .file = ALLOC(struct pages_file), .why = why };
	char *plain = with_plain_spaces(text);
	bool ok = ini_parse_mixed(&parser.ini, path, plain, syntax_of, why);

	free(plain);
	if (ok)
		ok = read_sections(&parser);
	ini_free(&parser.ini);
	if (ok)
		return parser.file;
	pages_file_free(parser.file);
	return NULL;
}

void pages_file_free(struct pages_file *file)
{
	if (!file)
		return;
	for (size_t i = 0; i < file->count; i++) {
		struct page *page = &file->pages[i];

		for (int row = 0; row < page->row_count; row++)
			row_free(&page->rows[row]);
		free(page->name);
		free(page->sources);
		free(page->when.operand);
		free(page->color);
	}
	free(file->pages);
	sources_free(&file->sources);
	free(file);
}
