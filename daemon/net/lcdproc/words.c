#include "daemon/net/lcdproc/words.h"

#include <stdlib.h>
#include <string.h>
#include <utf8proc.h>

#include "common/alloc.h"
#include "common/macros.h"

enum { LARGEST = 100000 };

static char unescape(char ch)
{
	return (char)(ch == 'n' ? '\n' : ch == 'r' ? '\r' : ch == 't' ? '\t' : ch);
}

/* Unquotes the word at `in` in place, and returns what follows it, or NULL. */
static char *word_take(char *in)
{
	char *out = in, closer = '\0';

	for (; *in; in++) {
		if (closer ? *in == closer : *in == ' ' || *in == '\t') {
			*out = '\0';
			return in + 1;
		}
		if (*in == '\\') {
			if (!*++in)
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

int words_split(char *line, char *words[MAX_WORDS + 1])
{
	int count = 0;

	while (*(line += strspn(line, " \t"))) {
		if (count == MAX_WORDS)
			return -1;
		words[count++] = line;
		if (!(line = word_take(line)))
			return -1;
	}
	words[count] = NULL;
	return count;
}

int word_number(const char *word)
{
	long number = strtol(word, NULL, 10);

	return (int)MAX(MIN(number, LARGEST), -LARGEST);
}

bool word_is_option(const char *word, const char *name)
{
	return !strcmp(word + (*word == '-'), name);
}

bool word_is_utf8(const char *word)
{
	return !word[text_valid_size(word, strlen(word))];
}

char *word_to_utf8(const char *word)
{
	if (word_is_utf8(word))
		return alloc_string(word);

	uint8_t *utf8 = alloc_zeroed(strlen(word) + 1, 2), *end = utf8;
	for (; *word; word++)
		end += utf8proc_encode_char((unsigned char)*word, end);
	return (char *)utf8;
}

void word_to_latin1(char *word)
{
	const uint8_t *in = (uint8_t *)word;
	int32_t ch;

	for (utf8proc_ssize_t taken; *in && (taken = utf8proc_iterate(in, -1, &ch)) > 0;
	     in += taken)
		*word++ = (char)(ch <= 0xff ? ch : '?');
	*word = '\0';
}

void word_to_text(const char *word, bool split_kana, struct text *text)
{
	char *utf8 = word_to_utf8(word);

	text_append(text, utf8, strlen(utf8), split_kana);
	free(utf8);
}
