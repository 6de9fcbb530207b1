#include "client/cli/scrollback.h"

#include <stdlib.h>
#include <string.h>
#include <utf8proc.h>

#include "client/cli/input.h"
#include "client/cli/lines.h"
#include "common/alloc.h"
#include "protocol/limits.h"

/* With the usual tab stop of 8, a 16-column display would have only two stops. */
enum { TAB_STOP = 4, ESCAPE = 033 };

enum state { TEXT, AFTER_ESCAPE, CONTROL_SEQUENCE, CONTROL_STRING };

struct scrollback {
	struct decoder decoder;
	const char *name;
	json_t *lines; /* the finished ones */
	size_t max_lines;
	enum state state;
	uint32_t parameter; /* the last character of a control sequence so far */
	bool returned;      /* the next character starts the line afresh */
	bool return_ends_line, binary;
	size_t size, cells; /* of `line` */
	char *line;
};

static json_t *line_so_far(const struct scrollback *scrollback)
{
	size_t size = scrollback->size;

	while (size && scrollback->line[size - 1] == ' ')
		size--;
	return json_stringn(scrollback->line, size);
}

static void clear_line(struct scrollback *scrollback)
{
	scrollback->size = scrollback->cells = 0;
	scrollback->returned = false;
}

static void end_line(struct scrollback *scrollback)
{
	json_array_append_new(scrollback->lines, line_so_far(scrollback));
	if (scrollback->max_lines && json_array_size(scrollback->lines) > scrollback->max_lines)
		json_array_remove(scrollback->lines, 0);
	clear_line(scrollback);
}

static void clear_all(struct scrollback *scrollback)
{
	json_array_clear(scrollback->lines);
	clear_line(scrollback);
}

static void append(struct scrollback *scrollback, uint32_t ch)
{
	if (scrollback->returned)
		clear_line(scrollback);
	if (scrollback->size >= LIMIT_LINE)
		end_line(scrollback);
	scrollback->size += (size_t)utf8proc_encode_char((int32_t)ch, (uint8_t *)scrollback->line +
	                                                                      scrollback->size);
	if (lines_takes_cell(ch))
		scrollback->cells++;
}

static void back_up(struct scrollback *scrollback)
{
	while (scrollback->size > 0) {
		scrollback->size--;
		if ((scrollback->line[scrollback->size] & 0xc0) != 0x80)
			break; /* at the first byte of a UTF-8 character */
	}
	if (scrollback->cells > 0)
		scrollback->cells--;
}

static void put_text(struct scrollback *scrollback, uint32_t ch)
{
	if (ch == '\n' || (ch == '\r' && scrollback->return_ends_line)) {
		end_line(scrollback);
	} else if (ch == '\r') {
		scrollback->returned = true;
	} else if (ch == '\t') {
		do
			append(scrollback, ' ');
		while (scrollback->cells % TAB_STOP);
	} else if (ch == '\b') {
		back_up(scrollback);
	} else if (ch == '\f') {
		clear_all(scrollback);
	} else if (!ch || ch == DECODE_BROKEN) {
		scrollback->binary = true;
	} else if (utf8proc_category((int32_t)ch) != UTF8PROC_CATEGORY_CC) {
		append(scrollback, ch);
	}
}

/* Acts on a sequence that began with ESC [. Only those that clear or return to column 1 matter. */
static void end_sequence(struct scrollback *scrollback, uint32_t final)
{
	if ((final == 'H' && scrollback->parameter == '[') ||
	    (final == 'J' && scrollback->parameter == '2'))
		clear_all(scrollback);
	else if (final == 'K' && (scrollback->returned || scrollback->parameter == '2'))
		clear_line(scrollback);
	else if (final == 'G' && (scrollback->parameter == '[' || scrollback->parameter <= '1'))
		scrollback->returned = true;
}

static enum state state_after_escape(uint32_t ch)
{
	if (ch == '[')
		return CONTROL_SEQUENCE;
	if (ch == ']' || ch == 'P' || ch == '^' || ch == '_')
		return CONTROL_STRING;
	return TEXT;
}

/* A line end cuts any sequence short, so that a broken one cannot swallow all that follows. */
static void put(void *context, uint32_t ch)
{
	struct scrollback *scrollback = context;

	if (ch == ESCAPE) {
		scrollback->state = AFTER_ESCAPE;
	} else if (scrollback->state == TEXT || ch == '\n' || ch == '\a') {
		scrollback->state = TEXT;
		put_text(scrollback, ch);
	} else if (scrollback->state == AFTER_ESCAPE && ch >= '0') {
		scrollback->state = state_after_escape(ch);
	} else if (scrollback->state == CONTROL_SEQUENCE && ch >= '@') {
		scrollback->state = TEXT;
		end_sequence(scrollback, ch);
	}
	scrollback->parameter = ch;
}

struct scrollback *scrollback_new(const char *name, size_t max_lines)
{
	struct scrollback *scrollback = ALLOC(struct scrollback);

	scrollback->decoder = (struct decoder){ .emit = put, .context = scrollback };
	/* Zeroing it would touch pages that a short text never needs. */
	scrollback->line = alloc_bytes(LIMIT_LINE + 4);
	scrollback->lines = json_array();
	scrollback->name = name;
	scrollback->max_lines = max_lines;
	return scrollback;
}

void scrollback_free(struct scrollback *scrollback)
{
	json_decref(scrollback->lines);
	free(scrollback->line);
	free(scrollback);
}

void scrollback_feed(struct scrollback *scrollback, const void *bytes, size_t size)
{
	input_decode(&scrollback->decoder, scrollback->name, bytes, size);
}

json_t *scrollback_lines(const struct scrollback *scrollback)
{
	json_t *lines = json_copy(scrollback->lines);

	json_array_append_new(lines, line_so_far(scrollback));
	for (size_t count = json_array_size(lines); count && lines_is_blank(lines, count - 1);
	     count--)
		json_array_remove(lines, count - 1);
	return lines;
}

json_t *scrollback_read(const char *name, const void *bytes, size_t size)
{
	struct scrollback *scrollback = scrollback_new(name, 0);

	scrollback->return_ends_line = !memchr(bytes, '\n', size);
	scrollback_feed(scrollback, bytes, size);
	scrollback_feed(scrollback, "", 0);

	json_t *lines = scrollback->binary ? NULL : scrollback_lines(scrollback);

	scrollback_free(scrollback);
	return lines;
}
