#include "client/cli/splitter.h"

#include <stdlib.h>
#include <string.h>
#include <utf8proc.h>

#include "client/cli/complain.h"
#include "client/cli/input.h"
#include "protocol/limits.h"

/* Indentation does not count against the daemon's limit, so this leaves room for it. */
enum { LARGEST = 16 * LIMIT_LINE, FLAGS = JSON_REJECT_DUPLICATES | JSON_ALLOW_NUL };

enum state { BETWEEN, IN_REQUEST, IN_STRING, IN_ESCAPE, SKIPPING_LINE };

/* Where an object opens. */
struct opening {
	size_t offset, line, column;
	int depth; /* outside it */
};

struct splitter {
	struct decoder decoder;
	const char *name;
	void (*take)(void *context, const struct piece *piece);
	void *context;
	enum state state;
	size_t line, column;
	bool after_return, line_blank;
	int depth;
	struct opening start;
	struct opening suspect; /* a later object that may be the next request; offset 0 for none */
	size_t size;
	char text[LARGEST + 4];
};

static void reject(struct splitter *splitter, const struct opening *at, enum error code,
                   const char *fault)
{
	splitter->take(splitter->context,
	               &(struct piece){ NULL, code, fault, at->line, at->column });
	splitter->state = SKIPPING_LINE;
}

/* Hands on the first `size` bytes. With `may_go_on`, text that is sound so far is left to grow. */
static void conclude(struct splitter *splitter, size_t size, bool may_go_on)
{
	json_error_t error;
	json_auto_t *request = json_loadb(splitter->text, size, FLAGS, &error);
	struct piece piece = { .request = request,
		               .line = splitter->start.line,
		               .column = splitter->start.column };

	if (!request) {
		piece.code = ERROR_BAD_JSON;
		piece.fault = error.text;
		if (json_error_code(&error) == json_error_premature_end_of_input) {
			if (may_go_on)
				return;
			piece.fault = "the request that starts here is never closed";
		} else {
			piece.line += (size_t)error.line - 1;
			piece.column =
				(size_t)error.column + (error.line == 1 ? piece.column - 1 : 0);
		}
	}
	splitter->take(splitter->context, &piece);
	splitter->state = BETWEEN;
}

/* An object with a `cmd` is never part of a request, so the one around it was left open. */
static void judge_suspect(struct splitter *splitter)
{
	struct opening suspect = splitter->suspect;
	json_auto_t *object = json_loadb(splitter->text + suspect.offset,
	                                 splitter->size - suspect.offset, FLAGS, NULL);

	splitter->suspect.offset = 0;
	if (!json_is_string(json_object_get(object, "cmd")))
		return;
	conclude(splitter, suspect.offset, false);
	splitter->take(splitter->context, &(struct piece){ .request = object,
	                                                   .line = suspect.line,
	                                                   .column = suspect.column });
}

static struct opening here(const struct splitter *splitter)
{
	return (struct opening){ splitter->size - 1, splitter->line, splitter->column,
		                 splitter->depth };
}

static void follow_brackets(struct splitter *splitter, uint32_t ch)
{
	if (ch == '{' && splitter->line_blank && splitter->column <= splitter->start.column)
		splitter->suspect = here(splitter);
	if (ch == '"') {
		splitter->state = IN_STRING;
	} else if (ch == '{' || ch == '[') {
		splitter->depth++;
	} else if (ch == '}' || ch == ']') {
		if (!--splitter->depth)
			conclude(splitter, splitter->size, false);
		else if (splitter->suspect.offset && splitter->depth == splitter->suspect.depth)
			judge_suspect(splitter);
	}
}

static void put_inside(struct splitter *splitter, uint32_t ch)
{
	uint8_t *end = (uint8_t *)splitter->text + splitter->size;

	/* A NUL is allowed nowhere in JSON, so jansson names the place of a broken character. */
	splitter->size += (size_t)utf8proc_encode_char(ch == DECODE_BROKEN ? 0 : (int32_t)ch, end);
	if (splitter->size > LARGEST) {
		reject(splitter, &splitter->start, ERROR_TOO_LONG, "the request is too long");
	} else if (ch == '\n') {
		splitter->state = IN_REQUEST;
		if (splitter->line == splitter->start.line)
			conclude(splitter, splitter->size, true);
	} else if (splitter->state == IN_REQUEST) {
		follow_brackets(splitter, ch);
	} else if (splitter->state == IN_ESCAPE) {
		splitter->state = IN_STRING;
	} else if (ch == '\\' || ch == '"') {
		splitter->state = ch == '"' ? IN_REQUEST : IN_ESCAPE;
	}
}

/* Brackets and commas pass for spaces here, which is all that an array of requests needs. */
static void put_between(struct splitter *splitter, uint32_t ch)
{
	if ((ch && ch <= ' ') || ch == '[' || ch == ',' || ch == ']')
		return;
	splitter->size = splitter->suspect.offset = 0;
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
                              void (*take)(void *context, const struct piece *piece), void *context)
{
	struct splitter *splitter = complain_malloc(sizeof *splitter);

	memset(splitter, 0, offsetof(struct splitter, text));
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
		conclude(splitter, splitter->size, false);
}
