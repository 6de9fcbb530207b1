#include "daemon/net/http/base64.h"

#include <stdlib.h>
#include <string.h>

#include "common/alloc.h"

char *base64_decode(const char *text, size_t size)
{
	static const char digits[64] =
		"ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
	char *result = alloc_zeroed(size + 1, 1);
	unsigned bits = 0, count = 0;
	size_t length = 0, at;

	for (at = 0; at < size; at++) {
		const char *digit = memchr(digits, text[at], sizeof digits);

		if (!digit)
			break;
		bits = bits << 6 | (unsigned)(digit - digits);
		count += 6;
		if (count >= 8) {
			count -= 8;
			result[length++] = (char)(bits >> count);
		}
	}
	if ((at == size || text[at] == '=') && strlen(result) == length)
		return result;
	free(result);
	return NULL;
}
