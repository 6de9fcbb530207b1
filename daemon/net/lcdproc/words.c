#include "daemon/net/lcdproc/words.h"

#include <stdlib.h>
#include <string.h>

#include "common/alloc.h"
#include "common/macros.h"

enum { MAX_NUMBER = 100000 };

static char unescape(char ch)
{
	switch (ch) {
	case 'n':
		return '\n';
	case 'r':
		return '\r';
	case 't':
		return '\t';
	default:
		return ch;
	}
}

/* `closer` is the mark that closes an open quotation, or NUL. */
static bool ends_word(char ch, char closer)
{
	if (closer)
		return ch == closer;
	return ch == ' ' || ch == '\t';
}

/* Unquotes the word at `in` in place, and returns what follows it. NULL if it is unfinished. */
static char *word_take(char *in)
{
	char *out = in, closer = '\0';

	for (; *in; in++) {
		if (ends_word(*in, closer)) {
			*out = '\0';
			return in + 1;
		}
		if (*in == '\\') {
			in++;
			if (!*in)
				return NULL;
			*out++ = unescape(*in);
		} else if (!closer && (*in == '"' || *in == '{')) {
			closer = *in == '"' ? '"' : '}';
		} else {
			*out++ = *in;
		}
	}
	*out = '\0';
	return closer ? NULL : in;
}

bool words_split(char *line, char *words[MAX_WORDS + 1])
{
	for (int count = 0; line; count++) {
		line += strspn(line, " \t");
		if (!*line) {
			words[count] = NULL;
			return true;
		}
		if (count == MAX_WORDS)
			break;
		words[count] = line;
		line = word_take(line);
	}
	return false;
}

int words_count(char *const *words)
{
	int count = 0;

	while (words[count])
		count++;
	return count;
}

struct packed_words words_pack(char *const *words)
{
	struct packed_words packed = { 0 };

	for (int i = 0; words[i]; i++)
		packed.size += strlen(words[i]) + 1;
	packed.bytes = alloc_zeroed(packed.size, 1);

	char *end = packed.bytes;

	for (int i = 0; words[i]; i++)
		end = stpcpy(end, words[i]) + 1;
	return packed;
}

bool words_equal(const struct packed_words *packed, char *const *words)
{
	size_t at = 0;

	for (; *words; words++) {
		if (at == packed->size || strcmp(packed->bytes + at, *words) != 0)
			return false;
		at += strlen(*words) + 1;
	}
	return at == packed->size;
}

void words_unpack(const struct packed_words *packed, char *words[MAX_WORDS + 1])
{
	for (size_t at = 0; at < packed->size; at += strlen(packed->bytes + at) + 1)
		*words++ = packed->bytes + at;
	*words = NULL;
}

int word_number(const char *word)
{
	long number = strtol(word, NULL, 10);

	return (int)MAX(MIN(number, MAX_NUMBER), -MAX_NUMBER);
}

bool word_is_option(const char *word, const char *name)
{
	if (*word == '-')
		word++;
	return !strcmp(word, name);
}
