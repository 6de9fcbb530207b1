#include "client/cli/splitter.h"

#include <stdlib.h>
#include <utf8proc.h>

#include "client/cli/input.h"
#include "common/alloc.h"
#include "protocol/limits.h"

/* Indentation does not count against the daemon's limit, so this leaves room for it. */
enum { MAX_BYTES = 16 * LIMIT_LINE, FLAGS = JSON_REJECT_DUPLICATES | JSON_ALLOW_NUL };

enum state { BETWEEN, IN_REQUEST, IN_STRING, IN_ESCAPE, SKIPPING_LINE };

/* Where an object opens. */
struct position {
	size_t offset, line, column;
	int depth; /* outside it */
};

struct splitter {
	struct decoder decoder;
	const char *name;
	void (*take)(void *context, const struct parsed *parsed);
	void *context;
	enum state state;
	size_t line, column;
	bool after_return, line_blank;
	int depth;
	struct position start;
	struct position
		candidate; /* a later object that may be the next request; offset 0 for none */
	size_t size;
	char text[MAX_BYTES + 4];
};

static void reject(struct splitter *splitter, const struct position *at, enum error code,
                   const char *fault)
{
	splitter->take(splitter->context,
	               &(struct parsed){ NULL, code, fault, at->line, at->column });
	splitter->state = SKIPPING_LINE;
}

/* Parses the first `size` bytes and passes them on. With `may_continue`, unfinished JSON waits. */
static void parse(struct splitter *splitter, size_t size, bool may_continue)
{
	json_error_t error;
	json_auto_t *request = json_loadb(splitter->text, size, FLAGS, &error);
	struct parsed parsed = { .request = request,
		                 .line = splitter->start.line,
		                 .column = splitter->start.column };

	if (!request) {
		parsed.code = ERROR_BAD_JSON;
		parsed.fault = error.text;
		if (json_error_code(&error) == json_error_premature_end_of_input) {
			if (may_continue)
				return;
			parsed.fault = "the request that starts here is never closed";
		} else {
			parsed.line += (size_t)error.line - 1;
			parsed.column = (size_t)error.column;
			if (error.line == 1)
				parsed.column += splitter->start.column - 1;
		}
	}
	splitter->take(splitter->context, &parsed);
	splitter->state = BETWEEN;
}

/* No request holds an object with a `cmd`. If the candidate has one, the request before it was
 * never closed. */
static void check_candidate(struct splitter *splitter)
{
	struct position candidate = splitter->candidate;
	json_auto_t *object = json_loadb(splitter->text + candidate.offset,
	                                 splitter->size - candidate.offset, FLAGS, NULL);

	splitter->candidate.offset = 0;
	if (!json_is_string(json_object_get(object, "cmd")))
		return;
	parse(splitter, candidate.offset, false);
	splitter->take(splitter->context, &(struct parsed){ .request = object,
	                                                    .line = candidate.line,
	                                                    .column = candidate.column });
}

static struct position here(const struct splitter *splitter)
{
	return (struct position){ splitter->size - 1, splitter->line, splitter->column,
		                  splitter->depth };
}

static void follow_brackets(struct splitter *splitter, uint32_t ch)
{
	if (ch == '{' && splitter->line_blank && splitter->column <= splitter->start.column)
		splitter->candidate = here(splitter);
	if (ch == '"') {
		splitter->state = IN_STRING;
	} else if (ch == '{' || ch == '[') {
		splitter->depth++;
	} else if (ch == '}' || ch == ']') {
		splitter->depth--;
		if (splitter->depth == 0)
			parse(splitter, splitter->size, false);
		else if (splitter->candidate.offset && splitter->depth == splitter->candidate.depth)
			check_candidate(splitter);
	}
}

static void put_inside(struct splitter *splitter, uint32_t ch)
{
	uint8_t *end = (uint8_t *)splitter->text + splitter->size;

	/* A NUL is allowed nowhere in JSON, so jansson names the place of a broken character. */
	splitter->size += (size_t)utf8proc_encode_char(ch == DECODE_BROKEN ? 0 : (int32_t)ch, end);
	if (splitter->size > MAX_BYTES) {
		reject(splitter, &splitter->start, ERROR_TOO_LONG, "the request is too long");
	} else if (ch == '\n') {
		splitter->state = IN_REQUEST;
		if (splitter->line == splitter->start.line)
			parse(splitter, splitter->size, true);
	} else if (splitter->state == IN_REQUEST) {
		follow_brackets(splitter, ch);
	} else if (splitter->state == IN_ESCAPE) {
		splitter->state = IN_STRING;
	} else if (ch == '\\') {
		splitter->state = IN_ESCAPE;
	} else if (ch == '"') {
		splitter->state = IN_REQUEST;
	}
}

/* Between requests, brackets and commas are skipped like spaces. So an array of requests works. */
static void put_between(struct splitter *splitter, uint32_t ch)
{
	if ((ch && ch <= ' ') || ch == '[' || ch == ',' || ch == ']')
		return;
	splitter->size = splitter->candidate.offset = 0;
	splitter->depth = 0;
	splitter->start = here(splitter);
	if (ch != '{') {
		reject(splitter, &splitter->start, ERROR_BAD_JSON,
		       "expected a request, which starts with '{'");
		return;
	}
	splitter->state = IN_REQUEST;
	put_inside(splitter, ch);
}

static void put(void *context, uint32_t ch)
{
	struct splitter *splitter = context;
	bool second_of_crlf = splitter->after_return && ch == '\n';

	splitter->after_return = ch == '\r';
	if (second_of_crlf)
		return;
	if (ch == '\r')
		ch = '\n';
	splitter->column++;
	if (splitter->state == BETWEEN)
		put_between(splitter, ch);
	else if (splitter->state != SKIPPING_LINE)
		put_inside(splitter, ch);
	splitter->line_blank = ch == '\n' || (splitter->line_blank && ch <= ' ');
	if (ch != '\n')
		return;
	splitter->line++;
	splitter->column = 0;
	if (splitter->state == SKIPPING_LINE)
		splitter->state = BETWEEN;
}

struct splitter *splitter_new(const char *name,
                              void (*take)(void *context, const struct parsed *parsed),
                              void *context)
{
	struct splitter *splitter = ALLOC(struct splitter);

	splitter->decoder = (struct decoder){ .emit = put, .context = splitter };
	splitter->name = name;
	splitter->take = take;
	splitter->context = context;
	splitter->line = 1;
	return splitter;
}

void splitter_free(struct splitter *splitter)
{
	free(splitter);
}

void splitter_feed(struct splitter *splitter, const void *bytes, size_t size)
{
	input_decode(&splitter->decoder, splitter->name, bytes, size);
	if (!size && splitter->state != BETWEEN && splitter->state != SKIPPING_LINE)
		parse(splitter, splitter->size, false);
}
