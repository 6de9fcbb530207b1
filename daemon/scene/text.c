#include "daemon/scene/text.h"

#include <stdlib.h>
#include <utf8proc.h>

#include "common/alloc.h"
#include "common/macros.h"
#include "daemon/display/charset/charset.h"

enum {
	FIRST_KANA = 0x3041,
	COMBINING_VOICED = 0x3099, /* each of these is followed by its semi-voiced form */
	SPACING_VOICED = 0x309b,
	HALFWIDTH_VOICED = 0xff9e,
	GRAPHEME_START = 32, /* bytes */
	MOST_PARTS = 4,      /* of a character that expands */
};

static void text_reserve(struct text *text, size_t more)
{
	text->units = alloc_resize(text->units, (size_t)text->length + more + 1, sizeof(uint32_t));
}

static void text_push(struct text *text, int32_t ch)
{
	text->units[text->length++] = (uint32_t)ch;
}

static bool is_voicing(int32_t ch, int32_t mark)
{
	return ch == mark || ch == mark + 1;
}

static bool is_fraction(uint32_t ch)
{
	return ch >= U'⅐' && ch <= U'⅞';
}

/* Whether it is better shown as its parts: a ligature, ℃, or a fraction that the font lacks. */
static bool expands(uint32_t ch)
{
	if (is_fraction(ch))
		return !font_find(ch);
	return (ch >= U'ﬀ' && ch <= U'ﬆ') || (ch >= U'Ǆ' && ch <= U'ǌ') ||
	       (ch >= U'Ǳ' && ch <= U'ǳ') || ch == U'℃' || ch == U'℉';
}

static bool is_digit_at(const struct text *text, int at)
{
	return at >= 0 && at < text->length && text->units[at] >= '0' && text->units[at] <= '9';
}

static void text_push_parts(struct text *text, int32_t ch)
{
	int32_t parts[MOST_PARTS];
	utf8proc_ssize_t count = utf8proc_decompose_char(
		ch, parts, MOST_PARTS, UTF8PROC_DECOMPOSE | UTF8PROC_COMPAT, NULL);

	count = utf8proc_normalize_utf32(parts, count, UTF8PROC_COMPOSE);
	if (is_fraction((uint32_t)ch) && is_digit_at(text, text->length - 1)) /* 1⅛ is not 11/8 */
		text_push(text, ' ');
	for (int i = 0; i < count; i++)
		text_push(text, parts[i] == L'⁄' ? '/' : parts[i]);
}

static void text_push_grapheme(struct text *text, int32_t ch, bool split_kana)
{
	const utf8proc_property_t *property = utf8proc_get_property(ch);
	int32_t parts[4];

	if (property->category == UTF8PROC_CATEGORY_CC ||
	    property->category == UTF8PROC_CATEGORY_ZL ||
	    property->category == UTF8PROC_CATEGORY_ZP) {
		text_push(text, ch == '\n' ? ch : ' ');
	} else if (expands((uint32_t)ch)) {
		text_push_parts(text, ch);
	} else if (split_kana && ch >= FIRST_KANA &&
	           utf8proc_decompose_char(ch, parts, 4, UTF8PROC_DECOMPOSE, NULL) == 2 &&
	           is_voicing(parts[1], COMBINING_VOICED)) {
		text_push(text, parts[0]);
		text_push(text, parts[1] - COMBINING_VOICED + SPACING_VOICED);
	} else if (!property->ignorable && property->category != UTF8PROC_CATEGORY_CF) {
		text_push(text, ch);
	}
}

/* A grapheme's base character. Only its start is composed, as sorting n marks takes n² steps. */
static int32_t grapheme_compose(const char *utf8, size_t size)
{
	const utf8proc_option_t options = UTF8PROC_STABLE | UTF8PROC_COMPOSE | UTF8PROC_NLF2LF;
	int32_t parts[4 * GRAPHEME_START];

	parts[0] = '?';

	utf8proc_ssize_t count = utf8proc_decompose(
		(const uint8_t *)utf8,
		(utf8proc_ssize_t)text_valid_size(utf8, MIN(size, GRAPHEME_START)), parts,
		COUNT(parts), options);

	if (count > 0 && count <= (utf8proc_ssize_t)COUNT(parts))
		utf8proc_normalize_utf32(parts, count, options);
	return parts[0];
}

/* How many bytes make the first grapheme; 0 if they are not UTF-8. */
static size_t grapheme_size(const char *utf8, size_t size)
{
	int32_t previous = 0, state = 0, ch;
	size_t at = 0;

	while (at < size) {
		utf8proc_ssize_t taken = utf8proc_iterate((const uint8_t *)utf8 + at,
		                                          (utf8proc_ssize_t)(size - at), &ch);

		if (taken < 0)
			break;
		/* Unicode joins a half-width voicing mark to its kana, but it fills a cell. */
		if (at && (utf8proc_grapheme_break_stateful(previous, ch, &state) ||
		           is_voicing(ch, HALFWIDTH_VOICED)))
			break;
		at += (size_t)taken;
		previous = ch;
	}
	return at;
}

/* Whether the text starts with an ASCII character that is a whole grapheme. Most text does. */
static bool starts_plainly(const unsigned char *bytes, size_t size)
{
	return bytes[0] < 0x80 && bytes[0] != '\r' && (size == 1 || bytes[1] < 0x80);
}

/* Letters and signs that normalising leaves alone, and that join no character before them. */
static bool is_self_contained(int32_t ch)
{
	static const int32_t ranges[][2] = {
		{ 0x0020, 0x02ff }, /* Latin */
		{ 0x0388, 0x0482 }, /* Greek and Cyrillic */
		{ 0x3041, 0x3096 }, /* hiragana */
		{ 0x30a0, 0x30ff }, /* katakana */
		{ 0x4e00, 0x9fff }, /* ideographs */
	};

	for (size_t i = 0; i < COUNT(ranges); i++)
		if (ch >= ranges[i][0] && ch <= ranges[i][1])
			return true;
	return false;
}

/* Adds the leading graphemes that are one such character each. Returns the bytes taken. */
static size_t text_push_simple(struct text *text, const char *utf8, size_t size, bool split_kana)
{
	size_t taken = 0, at = 0;
	int32_t previous = 0, ch;

	while (at < size) {
		utf8proc_ssize_t length = utf8proc_iterate((const uint8_t *)utf8 + at,
		                                           (utf8proc_ssize_t)(size - at), &ch);

		if (length < 0 || !is_self_contained(ch))
			break;
		if (previous) /* only now is it known that no mark follows */
			text_push_grapheme(text, previous, split_kana);
		previous = ch;
		taken = at;
		at += (size_t)length;
	}
	return taken;
}

void text_append(struct text *text, const char *utf8, size_t size, bool split_kana)
{
	text_reserve(text, 2 * size); /* no character expands to more than twice its bytes */
	for (size_t taken; size; utf8 += taken, size -= taken) {
		if (starts_plainly((const unsigned char *)utf8, size)) {
			bool control = (*utf8 < ' ' && *utf8 != '\n') || *utf8 == 0x7f;

			text_push(text, control ? ' ' : *utf8);
			taken = 1;
			continue;
		}
		taken = text_push_simple(text, utf8, size, split_kana);
		if (taken)
			continue;
		taken = grapheme_size(utf8, size);
		if (!taken)
			break;
		text_push_grapheme(text, grapheme_compose(utf8, taken), split_kana);
	}
	text_reserve(text, 0); /* gives back what was not needed */
}

void text_append_unit(struct text *text, uint32_t unit)
{
	text_reserve(text, 1);
	text->units[text->length++] = unit;
}

void text_clear(struct text *text)
{
	free(text->units);
	*text = (struct text){ 0 };
}

/* Moves past one unit, or one number with the spaces that pad it, which all read as '0'. */
static uint32_t text_next_shape(const struct text *text, int *at)
{
	int start = *at;

	while (*at < text->length && text->units[*at] == ' ')
		++*at;
	if (!is_digit_at(text, *at)) {
		*at = MAX(*at, start + 1);
		return text->units[start];
	}
	while (is_digit_at(text, *at))
		++*at;
	return '0';
}

int text_next_row(const struct text *text, int *at, int width)
{
	const uint32_t *units = text->units + *at;
	int left = text->length - *at, length = MIN(left, width);

	for (int i = 0; i <= width && i < left; i++) {
		if (units[i] == '\n') {
			length = i;
			break;
		}
		if (left > width && i > 0 && units[i] == ' ' && units[i - 1] != ' ')
			length = i;
	}

	int next = length;

	while (next < left && units[next] == ' ')
		next++;
	if (next < left && units[next] == '\n')
		next++;
	*at += next;
	return length;
}

bool text_is_alike(const struct text *a, const struct text *b)
{
	int in_a = 0, in_b = 0;

	while (in_a < a->length && in_b < b->length)
		if (text_next_shape(a, &in_a) != text_next_shape(b, &in_b))
			return false;
	return in_a == a->length && in_b == b->length;
}

size_t text_valid_size(const char *bytes, size_t size)
{
	size_t valid = 0;
	utf8proc_ssize_t taken;
	int32_t ch;

	while (valid < size &&
	       (taken = utf8proc_iterate((const uint8_t *)bytes + valid,
	                                 (utf8proc_ssize_t)(size - valid), &ch)) > 0)
		valid += (size_t)taken;
	return valid;
}
