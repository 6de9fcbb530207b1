#include "common/sanitize.h"

#include <stdbool.h>
#include <string.h>
#include <utf8proc.h>

static bool is_control(uint32_t ch)
{
	return ch < ' ' || (ch >= 0x7f && ch < 0xa0) || (ch >= 0x2028 && ch <= 0x202e) ||
	       (ch >= 0x2066 && ch <= 0x2069);
}

uint32_t utf8_next(const char **text)
{
	utf8proc_int32_t ch;
	utf8proc_ssize_t length =
		utf8proc_iterate((const uint8_t *)*text, (utf8proc_ssize_t)strnlen(*text, 4), &ch);

	*text += length > 0 ? length : 1;
	return length > 0 ? (uint32_t)ch : '?';
}

void sanitize_put(FILE *out, uint32_t ch)
{
	uint8_t bytes[4];
	utf8proc_ssize_t length = utf8proc_encode_char(is_control(ch) ? '?' : (int32_t)ch, bytes);

	fwrite(bytes, 1, (size_t)length, out);
}

int sanitize_write(FILE *out, const char *text)
{
	int columns = 0;

	while (*text) {
		uint32_t ch = utf8_next(&text);

		sanitize_put(out, ch);
		columns += is_control(ch) ? 1 : utf8proc_charwidth((int32_t)ch);
	}
	return columns;
}

void sanitize_string(char *text)
{
	uint8_t *out = (uint8_t *)text;

	for (const char *in = text; *in;) {
		uint32_t ch = utf8_next(&in);

		out += utf8proc_encode_char(is_control(ch) ? '?' : (int32_t)ch, out);
	}
	*out = '\0';
}

void sanitize_write_json(FILE *out, const char *json)
{
	while (*json) {
		uint32_t ch = utf8_next(&json);

		if (is_control(ch))
			fprintf(out, "\\u%04x", (unsigned)ch);
		else
			sanitize_put(out, ch);
	}
	fputc('\n', out);
}
