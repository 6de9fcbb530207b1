/* Text as people save it, turned into UTF-8 with LF line ends. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/*
 * Reads a whole file: UTF-8, UTF-16 or UTF-32 with or without a byte-order mark, or else
 * Windows-1252; with LF, CRLF or CR. Returns a string to free(), or NULL and the cause in `why`,
 * which does not repeat the path.
 */
char *decode_file(const char *path, char *why, size_t why_size);

/* The same, and tells whether it had to guess that the file is Windows-1252. */
char *decode_file_telling(const char *path, bool *guessed, char *why, size_t why_size);

/* The same for bytes in memory. */
char *decode_bytes(const void *bytes, size_t size, char *why, size_t why_size);

/* What a decoder emits for broken UTF-16 or UTF-32. */
enum { DECODE_BROKEN = 0x110000 };

/* Decodes a stream as it arrives, and leaves line ends alone. Set the first two members. */
struct decoder {
	void (*emit)(void *context, uint32_t ch);
	void *context;
	const struct encoding *encoding; /* NULL until the first bytes have told */
	uint8_t held[4];                 /* the start of a character */
	size_t held_count;
	bool guessed; /* some byte was not UTF-8, and was read as Windows-1252 */
};

/* Emits each character that `bytes` completes. A `size` of 0 ends the stream. */
void decoder_feed(struct decoder *decoder, const void *bytes, size_t size);
