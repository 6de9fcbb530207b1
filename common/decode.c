#include "common/decode.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <utf8proc.h>

#include "common/alloc.h"
#include "common/macros.h"

enum { BYTE_ORDER_MARK = 0xfeff, SAMPLE = 256, MAX_FILE_BYTES = 16 << 20 };

struct encoding {
	size_t width; /* bytes of a code unit */
	bool big_endian;
};

/* The widest first, since UTF-32's byte-order mark starts like UTF-16's. */
static const struct encoding wide[] = { { 4, false }, { 4, true }, { 2, false }, { 2, true } };
static const struct encoding narrow = { 1, false };

/* Bytes 0x80 to 0x9f. The rest of Windows-1252 is the start of Unicode. */
static const uint16_t windows_1252[32] =
	u"€\ufffd‚ƒ„…†‡ˆ‰Š‹Œ\ufffdŽ\ufffd\ufffd‘’“”•–—˜™š›œ\ufffdžŸ";

static uint32_t unit_at(const struct encoding *encoding, const uint8_t *bytes)
{
	uint32_t unit = 0;

	for (size_t i = 0; i < encoding->width; i++)
		unit = unit << 8 | bytes[encoding->big_endian ? i : encoding->width - 1 - i];
	return unit;
}

/*
 * Text is in this encoding if it starts with its byte-order mark. Otherwise it must hold a NUL,
 * and most units must be below U+0900: their high byte is one that 8-bit text does not use.
 */
static bool encoding_fits(const struct encoding *encoding, const uint8_t *bytes, size_t size)
{
	size_t units = size / encoding->width, small = 0;

	for (size_t i = 0; i < units; i++) {
		uint32_t unit = unit_at(encoding, bytes + i * encoding->width);

		if (!i && unit == BYTE_ORDER_MARK)
			return true;
		if (unit && unit >> 8 < '\t')
			small++;
	}
	return memchr(bytes, 0, size) && small * 2 > units &&
	       (units > 1 || size == encoding->width);
}

/* NULL if these bytes are too few to tell, and more may come. */
static const struct encoding *detect(const struct decoder *decoder, const uint8_t *bytes,
                                     size_t size)
{
	uint8_t sample[sizeof decoder->held + SAMPLE] = { 0 };
	size_t count = decoder->held_count + MIN(size, SAMPLE);

	memcpy(sample, decoder->held, decoder->held_count);
	memcpy(sample + decoder->held_count, bytes, count - decoder->held_count);
	if (size && count < 4 && (!sample[0] || sample[0] >= 0xfe || (count > 1 && !sample[1])))
		return NULL;
	for (size_t i = 0; i < COUNT(wide); i++)
		if (encoding_fits(&wide[i], sample, count))
			return &wide[i];
	return &narrow;
}

/* The two readers return how many bytes make the first character, or 0 if it is not all there. */
static size_t read_narrow(struct decoder *decoder, bool end, uint32_t *ch)
{
	const uint8_t *bytes = decoder->held;
	size_t count = decoder->held_count;
	utf8proc_int32_t code;
	utf8proc_ssize_t length = utf8proc_iterate(bytes, (utf8proc_ssize_t)count, &code);

	if (length > 0) {
		*ch = (uint32_t)code;
		return (size_t)length;
	}
	if (!end && count < (size_t)utf8proc_utf8class[*bytes] &&
	    (count == 1 || (bytes[count - 1] & 0xc0) == 0x80))
		return 0;
	if (!end) /* at the end, it may be UTF-8 cut short */
		decoder->guessed = true;
	*ch = *bytes < 0xa0 ? windows_1252[*bytes & 0x1f] : *bytes;
	return 1;
}

static size_t read_wide(const struct decoder *decoder, bool end, uint32_t *ch)
{
	const struct encoding *encoding = decoder->encoding;
	const uint8_t *bytes = decoder->held;
	size_t count = decoder->held_count;

	*ch = DECODE_BROKEN;
	if (count < encoding->width)
		return end ? count : 0;

	uint32_t unit = unit_at(encoding, bytes);

	if (encoding->width == 2 && (unit & 0xfc00) == 0xd800) {
		if (count < 4)
			return end ? count : 0;

		uint32_t low = unit_at(encoding, bytes + 2);

		if ((low & 0xfc00) == 0xdc00) {
			*ch = 0x10000 + ((unit & 0x3ff) << 10 | (low & 0x3ff));
			return 4;
		}
	}
	if (utf8proc_codepoint_valid((utf8proc_int32_t)MIN(unit, DECODE_BROKEN)))
		*ch = unit;
	return encoding->width;
}

static void drain(struct decoder *decoder, bool end)
{
	while (decoder->encoding && decoder->held_count) {
		uint32_t ch = 0;
		size_t used = decoder->encoding == &narrow ? read_narrow(decoder, end, &ch)
		                                           : read_wide(decoder, end, &ch);

		if (!used)
			return;
		decoder->held_count -= used;
		memmove(decoder->held, decoder->held + used, decoder->held_count);
		if (ch != BYTE_ORDER_MARK) /* anywhere, since files get joined */
			decoder->emit(decoder->context, ch);
	}
}

void decoder_feed(struct decoder *decoder, const void *bytes, size_t size)
{
	if (!decoder->encoding)
		decoder->encoding = detect(decoder, bytes, size);
	drain(decoder, !size);
	for (size_t i = 0; i < size; i++) {
		decoder->held[decoder->held_count++] = ((const uint8_t *)bytes)[i];
		drain(decoder, false);
	}
}

struct output {
	uint8_t *end;
	uint32_t last;
	size_t line;
	const char *fault;
};

static void output_add(void *context, uint32_t ch)
{
	struct output *output = context;
	bool crlf = output->last == '\r' && ch == '\n';

	output->last = ch;
	if (output->fault || crlf)
		return;
	if (!ch) {
		output->fault = "a NUL byte, so this is not text";
	} else if (ch == DECODE_BROKEN) {
		output->fault = "a broken UTF-16 or UTF-32 character";
	} else if (ch == '\r' || ch == '\n') {
		*output->end++ = '\n';
		output->line++;
	} else {
		output->end += utf8proc_encode_char((utf8proc_int32_t)ch, output->end);
	}
}

static char *decode_all(const void *bytes, size_t size, bool *guessed, char *why, size_t why_size)
{
	uint8_t *text = alloc_zeroed(size + 1, 3); /* one byte becomes at most three */
	struct output output = { .end = text, .line = 1 };
	struct decoder decoder = { .emit = output_add, .context = &output };

	if (size)
		decoder_feed(&decoder, bytes, size);
	decoder_feed(&decoder, "", 0);
	*guessed = decoder.guessed;
	if (!output.fault)
		return (char *)text;
	snprintf(why, why_size, "line %zu holds %s", output.line, output.fault);
	free(text);
	return NULL;
}

char *decode_bytes(const void *bytes, size_t size, char *why, size_t why_size)
{
	bool guessed;

	return decode_all(bytes, size, &guessed, why, why_size);
}

char *decode_file_telling(const char *path, bool *guessed, char *why, size_t why_size)
{
	FILE *file = fopen(path, "rbe");

	if (!file) {
		snprintf(why, why_size, "%s", strerror(errno));
		return NULL;
	}

	char *bytes = NULL, *text = NULL;
	size_t size = 0;

	for (size_t room = BUFSIZ; size <= MAX_FILE_BYTES && !feof(file) && !ferror(file);
	     room *= 2) {
		bytes = alloc_resize(bytes, room, 1);
		size += fread(bytes + size, 1, MIN(room, MAX_FILE_BYTES + 1) - size, file);
	}

	if (ferror(file))
		snprintf(why, why_size, "%s", strerror(errno));
	else if (size > MAX_FILE_BYTES)
		snprintf(why, why_size, "larger than %d MiB", MAX_FILE_BYTES >> 20);
	else
		text = decode_all(bytes, size, guessed, why, why_size);
	free(bytes);
	fclose(file);
	return text;
}

char *decode_file(const char *path, char *why, size_t why_size)
{
	bool guessed;

	return decode_file_telling(path, &guessed, why, why_size);
}
