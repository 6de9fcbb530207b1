#include "client/cli/page.h"

#include <stdlib.h>
#include <string.h>
#include <utf8proc.h>

#include "client/cli/complain.h"
#include "client/cli/input.h"
#include "common/sanitize.h"
#include "protocol/limits.h"

/* Stops of 8 would leave a 16-column display just two. */
enum { TAB_STOP = 4, ESCAPE = 033 };

enum state { TEXT, AFTER_ESCAPE, CONTROL_SEQUENCE, CONTROL_STRING };

struct page {
	struct decoder decoder;
	const char *name;
	json_t *lines; /* the finished ones */
	size_t most;
	enum state state;
	uint32_t parameter; /* the last character of a control sequence so far */
	bool returned;      /* the next character starts the line afresh */
	bool return_ends_line, binary;
	size_t size, cells; /* of `line` */
	char line[LIMIT_LINE + 4];
};

static bool takes_a_cell(uint32_t ch)
{
	return utf8proc_charwidth((int32_t)ch) > 0;
}

static json_t *line_so_far(const struct page *page)
{
	size_t size = page->size;

	while (size && page->line[size - 1] == ' ')
		size--;
	return json_stringn(page->line, size);
}

static void clear_line(struct page *page)
{
	page->size = page->cells = 0;
	page->returned = false;
}

static void end_line(struct page *page)
{
	json_array_append_new(page->lines, line_so_far(page));
	if (page->most && json_array_size(page->lines) > page->most)
		json_array_remove(page->lines, 0);
	clear_line(page);
}

static void clear_page(struct page *page)
{
	json_array_clear(page->lines);
	clear_line(page);
}

static void append(struct page *page, uint32_t ch)
{
	if (page->returned)
		clear_line(page);
	if (page->size >= LIMIT_LINE)
		end_line(page);
	page->size += (size_t)utf8proc_encode_char((int32_t)ch, (uint8_t *)page->line + page->size);
	page->cells += takes_a_cell(ch);
}

static void back_up(struct page *page)
{
	while (page->size && (page->line[--page->size] & 0xc0) == 0x80)
		;
	page->cells -= page->cells > 0;
}

static void put_text(struct page *page, uint32_t ch)
{
	if (ch == '\n' || (ch == '\r' && page->return_ends_line)) {
		end_line(page);
	} else if (ch == '\r') {
		page->returned = true;
	} else if (ch == '\t') {
		do
			append(page, ' ');
		while (page->cells % TAB_STOP);
	} else if (ch == '\b') {
		back_up(page);
	} else if (ch == '\f') {
		clear_page(page);
	} else if (!ch || ch == DECODE_BROKEN) {
		page->binary = true;
	} else if (utf8proc_category((int32_t)ch) != UTF8PROC_CATEGORY_CC) {
		append(page, ch);
	}
}

/* Of the sequences that start with ESC [, those that clear; the rest mean nothing here. */
static void end_sequence(struct page *page, uint32_t final)
{
	if ((final == 'H' && page->parameter == '[') || (final == 'J' && page->parameter == '2'))
		clear_page(page);
	else if (final == 'K' && (page->returned || page->parameter == '2'))
		clear_line(page);
	else if (final == 'G' && (page->parameter == '[' || page->parameter <= '1'))
		page->returned = true;
}

/* A line end cuts any sequence short, so that a broken one cannot swallow all that follows. */
static void put(void *context, uint32_t ch)
{
	struct page *page = context;

	if (ch == ESCAPE) {
		page->state = AFTER_ESCAPE;
	} else if (page->state == TEXT || ch == '\n' || ch == '\a') {
		page->state = TEXT;
		put_text(page, ch);
	} else if (page->state == AFTER_ESCAPE && ch >= '0') {
		bool string = ch == ']' || ch == 'P' || ch == '^' || ch == '_';

		page->state = ch == '[' ? CONTROL_SEQUENCE : string ? CONTROL_STRING : TEXT;
	} else if (page->state == CONTROL_SEQUENCE && ch >= '@') {
		page->state = TEXT;
		end_sequence(page, ch);
	}
	page->parameter = ch;
}

struct page *page_new(const char *name, size_t most)
{
	struct page *page = complain_malloc(sizeof *page);

	memset(page, 0, offsetof(struct page, line));
	page->decoder = (struct decoder){ .emit = put, .context = page };
	page->lines = json_array();
	page->name = name;
	page->most = most;
	return page;
}

void page_free(struct page *page)
{
	json_decref(page->lines);
	free(page);
}

void page_feed(struct page *page, const void *bytes, size_t size)
{
	input_decode(&page->decoder, page->name, bytes, size);
}

static bool is_blank(const json_t *lines, size_t index)
{
	return !json_string_length(json_array_get(lines, index));
}

json_t *page_lines(const struct page *page)
{
	json_t *lines = json_copy(page->lines);

	json_array_append_new(lines, line_so_far(page));
	for (size_t i = json_array_size(lines); i-- && is_blank(lines, i);)
		json_array_remove(lines, i);
	return lines;
}

json_t *page_read(const char *name, const void *bytes, size_t size)
{
	struct page *page = page_new(name, 0);

	page->return_ends_line = !memchr(bytes, '\n', size);
	page_feed(page, bytes, size);
	page_feed(page, "", 0);

	json_t *lines = page->binary ? NULL : page_lines(page);

	page_free(page);
	return lines;
}

size_t page_fit(json_t *lines, int rows)
{
	size_t kept = 0, cut = 0;

	if (json_array_size(lines) <= (size_t)rows)
		return 0;
	for (size_t i = 0; i < json_array_size(lines); i++) {
		if (is_blank(lines, i))
			continue;
		if (kept < (size_t)rows)
			json_array_set(lines, kept++, json_array_get(lines, i));
		else
			cut++;
	}
	while (json_array_size(lines) > kept)
		json_array_remove(lines, json_array_size(lines) - 1);
	return cut;
}

/* The end of a row's worth of text, with the accents of its last letter. */
static const char *row_end(const char *text, int cols)
{
	for (const char *next = text; *text; text = next)
		if (takes_a_cell(utf8_next(&next)) && !cols--)
			break;
	return text;
}

json_t *page_wrap(const json_t *lines, int cols, int rows)
{
	json_t *wrapped = json_array();

	for (size_t i = 0; i < json_array_size(lines); i++) {
		const char *text = json_string_value(json_array_get(lines, i));

		do {
			const char *end = row_end(text, cols);

			json_array_append_new(wrapped, json_stringn(text, (size_t)(end - text)));
			if (json_array_size(wrapped) > (size_t)rows)
				json_array_remove(wrapped, 0);
			text = end;
		} while (*text);
	}
	return wrapped;
}
