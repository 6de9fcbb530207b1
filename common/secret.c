#include "common/secret.h"

#include <stdlib.h>
#include <string.h>

#include "common/decode.h"

#define BLANKS " \t\n"

char *secret_read(const char *path, struct reason *why)
{
	char cause[256];
	char *text = decode_file(path, cause, sizeof cause);

	if (!text) {
		reason_set(why, "%s: %s", path, cause);
		return NULL;
	}

	const char *start = text + strspn(text, BLANKS);
	size_t length = strlen(start);

	while (length && strchr(BLANKS, start[length - 1]))
		length--;
	if (!length || memchr(start, '\n', length)) {
		reason_set(why, "%s: a token file holds the secret alone, on one line", path);
		free(text);
		return NULL;
	}
	memmove(text, start, length);
	text[length] = '\0';
	return text;
}
