#include "daemon/config/encoding.h"

#include <ctype.h>
#include <errno.h>
#include <iconv.h>
#include <stddef.h>
#include <string.h>
#include <utf8proc.h>

#include "common/alloc.h"
#include "common/sanitize.h"

/* The codes below it are the glyph slots, which are not a client's to show. */
enum { FIRST_ROM_CODE = 0x10 };

static bool is_control(uint32_t ch)
{
	return ch < 0x20 || (ch >= 0x7f && ch < 0xa0);
}

/* A byte that the code page leaves out stays a control character, which is drawn as a space. */
static bool load_code_page(struct encoding *encoding, const char *name, struct reason *why)
{
	iconv_t converter = iconv_open("UTF-8", name);
	bool single_bytes = true;

	if ((intptr_t)converter == -1)
		return reason_set(
			why,
			"\"%s\" is not auto, lcdd, rom or a code page that \"iconv --list\" names",
			name);
	for (int byte = 1; byte <= 0xff; byte++) {
		char input = (char)byte, output[16] = "", *in = &input, *out = output;
		size_t in_size = 1, out_size = sizeof output - 1;
		int32_t ch;

		if (iconv(converter, &in, &in_size, &out, &out_size) == (size_t)-1 &&
		    errno == EINVAL)
			single_bytes = false;
		iconv(converter, NULL, NULL, &out, &out_size); /* it may be waiting for an accent */
		utf8proc_iterate((uint8_t *)output, -1, &ch);
		encoding->characters[byte] = ch > 0 ? (uint32_t)ch : 1;
	}
	iconv_close(converter);
	if (!single_bytes)
		return reason_set(why, "%s has characters of several bytes; for UTF-8, use auto",
		                  name);
	return true;
}

static void load_latin1(struct encoding *encoding)
{
	for (uint32_t byte = 0; byte <= 0xff; byte++)
		encoding->characters[byte] = byte;
}

/* Makes a byte show the ROM's character with that code, if that is known. */
static void take_from_rom(struct encoding *encoding, enum rom rom, int byte)
{
	uint32_t ch = rom_character(rom, (uint8_t)byte);

	if (ch)
		encoding->characters[byte] = ch;
}

/* LCDd hands control bytes to the ROM, where clients have found arrows and other symbols. */
static void add_rom_symbols(struct encoding *encoding, enum rom rom)
{
	for (int byte = FIRST_ROM_CODE; byte <= 0xff; byte++)
		if (is_control(encoding->characters[byte]))
			take_from_rom(encoding, rom, byte);
}

/* What LCDd's Latin-1 maps show. On ROM a00, 0x7e is an arrow and 0xff a block. */
static void add_lcdd_symbols(struct encoding *encoding, enum rom rom)
{
	add_rom_symbols(encoding, rom);
	take_from_rom(encoding, rom, 0x7e);
	take_from_rom(encoding, rom, 0xff);
	encoding->characters[0x1a] = U'→';
	encoding->characters[0x1b] = U'←';
}

/* A code keeps its character's name, for snapshots, wherever that name leads back to the code. */
static void load_rom(struct encoding *encoding, enum rom rom)
{
	for (uint32_t byte = FIRST_ROM_CODE; byte <= 0xff; byte++) {
		uint32_t ch = rom_character(rom, (uint8_t)byte);

		encoding->characters[byte] = rom_find(rom, ch) == (int)byte ? ch : ROM_RAW(byte);
	}
}

bool encoding_init(struct encoding *encoding, const char *name, enum rom rom, struct reason *why)
{
	encoding->tries_utf8 = false;
	load_latin1(encoding);
	if (!strcasecmp(name, "auto")) {
		encoding->tries_utf8 = true;
	} else if (!strcasecmp(name, "lcdd")) {
		encoding->tries_utf8 = true;
		add_lcdd_symbols(encoding, rom);
	} else if (!strcasecmp(name, "rom")) {
		load_rom(encoding, rom);
	} else if (load_code_page(encoding, name, why)) {
		add_rom_symbols(encoding, rom);
	} else {
		return false;
	}
	encoding->checksum = encoding->tries_utf8 ? 1 : 2;
	for (size_t i = 0; i < COUNT(encoding->characters); i++)
		encoding->checksum = encoding->checksum * 16777619U + encoding->characters[i];
	return true;
}

/* Whether these bytes, up to their NUL, are the start of a UTF-8 character but not all of it. */
static bool is_unfinished(const uint8_t *bytes)
{
	size_t size = strnlen((const char *)bytes, 4);

	if (bytes[0] < 0xc2 || bytes[0] > 0xf4 || size >= (size_t)utf8proc_utf8class[bytes[0]])
		return false;
	for (size_t i = 1; i < size; i++)
		if ((bytes[i] & 0xc0) != 0x80)
			return false;
	return true;
}

/*
 * Clients cut text to the display's width by bytes, often inside a character. But a Latin-1 word
 * such as "caf\xe9" ends the same way, so a word needs some other sign of being UTF-8.
 */
static bool is_cut_utf8(const uint8_t *word, const uint8_t *rest)
{
	if (!is_unfinished(rest))
		return false;
	for (const uint8_t *at = word; at < rest; at++)
		if (*at >= 0x80)
			return true;
	if (rest[1])
		return is_control(rest[1]) ||
		       rest[0] != 0xe9; /* French has é before » and no-break spaces */

	bool capital_in_latin1 = rest[0] < 0xdf && rest[0] != 0xd7;

	return capital_in_latin1 && rest > word && islower(rest[-1]);
}

/* How many of the word's bytes to read as UTF-8, or -1 if it is not UTF-8. */
static ptrdiff_t utf8_size(const struct encoding *encoding, const char *word)
{
	const uint8_t *start = (const uint8_t *)word, *at = start;
	int32_t ch;

	if (!encoding->tries_utf8)
		return -1;
	while (*at) {
		utf8proc_ssize_t taken = *at < 0x80 ? 1 : utf8proc_iterate(at, -1, &ch);

		if (taken < 0)
			return is_cut_utf8(start, at) ? at - start : -1;
		at += taken;
	}
	return at - start;
}

bool encoding_reads_as_utf8(const struct encoding *encoding, const char *word)
{
	return utf8_size(encoding, word) >= 0;
}

char *encoding_decode(const struct encoding *encoding, const char *word)
{
	ptrdiff_t valid = utf8_size(encoding, word);
	size_t size = valid < 0 ? strlen(word) : (size_t)valid;
	uint8_t *text = alloc_resize(NULL, size + 1, 4), *end = text;

	for (size_t i = 0; i < size; i++) {
		uint8_t byte = (uint8_t)word[i];
		uint32_t ch = encoding->characters[byte];
		bool stays = byte < 0x80 ? ch == byte : valid >= 0;

		if (stays)
			*end++ = byte;
		else
			end += utf8proc_encode_char((int32_t)ch, end);
	}
	*end = '\0';
	return (char *)text;
}

/* From the top, so that a printable byte goes before a control byte with the same character. */
static char byte_of(const struct encoding *encoding, uint32_t ch)
{
	for (int byte = 0xff; byte > 0; byte--)
		if (encoding->characters[byte] == ch)
			return (char)byte;
	return '?';
}

void encoding_encode(const struct encoding *encoding, char *text)
{
	const char *in = text;

	while (*in)
		*text++ = byte_of(encoding, utf8_next(&in));
	*text = '\0';
}
