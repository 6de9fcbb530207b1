#include "daemon/scene/text.h"

#include <stdlib.h>
#include <utf8proc.h>

#include "common/alloc.h"
#include "common/macros.h"

enum {
	COMBINING_VOICED = 0x3099, /* each of these is followed by its semi-voiced twin */
	SPACING_VOICED = 0x309b,
	HALFWIDTH_VOICED = 0xff9e,
	GRAPHEME_START = 32, /* bytes */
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

static void text_push_grapheme(struct text *text, int32_t ch, bool split_kana)
{
	const utf8proc_property_t *property = utf8proc_get_property(ch);
	int32_t parts[4];

	if (property->category == UTF8PROC_CATEGORY_CC ||
	    property->category == UTF8PROC_CATEGORY_ZL ||
	    property->category == UTF8PROC_CATEGORY_ZP) {
		text_push(text, ch == '\n' ? ch : ' ');
	} else if (split_kana &&
	           utf8proc_decompose_char(ch, parts, 4, UTF8PROC_DECOMPOSE, NULL) == 2 &&
	           is_voicing(parts[1], COMBINING_VOICED)) {
		text_push(text, parts[0]);
		text_push(text, parts[1] - COMBINING_VOICED + SPACING_VOICED);
	} else if (!property->ignorable && property->category != UTF8PROC_CATEGORY_CF) {
		text_push(text, ch);
	}
}

/* A grapheme's first character, composed from its start alone: ordering marks takes n² steps. */
static int32_t grapheme_compose(const char *utf8, size_t size)
{
	const utf8proc_option_t options = UTF8PROC_STABLE | UTF8PROC_COMPOSE | UTF8PROC_NLF2LF;
	int32_t parts[4 * GRAPHEME_START] = { '?' };
	utf8proc_ssize_t count = utf8proc_decompose(
		(const uint8_t *)utf8,
		(utf8proc_ssize_t)text_valid_size(utf8, MIN(size, GRAPHEME_START)), parts,
		COUNT(parts), options);

	if (count > 0 && count <= (utf8proc_ssize_t)COUNT(parts))
		utf8proc_normalize_utf32(parts, count, options);
	return parts[0];
}

static void text_append_unicode(struct text *text, const char *utf8, size_t size, bool split_kana)
{
	int32_t previous = 0, state = 0, ch = 0;
	size_t start = 0, at = 0;

	for (utf8proc_ssize_t taken; at < size; at += (size_t)taken, previous = ch) {
		taken = utf8proc_iterate((const uint8_t *)utf8 + at, (utf8proc_ssize_t)(size - at),
		                         &ch);
		if (taken < 0)
			break;
		/* Unicode joins a half-width voicing mark to its kana, but it fills a cell. */
		if (at && (utf8proc_grapheme_break_stateful(previous, ch, &state) ||
		           is_voicing(ch, HALFWIDTH_VOICED))) {
			text_push_grapheme(text, grapheme_compose(utf8 + start, at - start),
			                   split_kana);
			start = at;
		}
	}
	if (at > start)
		text_push_grapheme(text, grapheme_compose(utf8 + start, at - start), split_kana);
}

void text_append(struct text *text, const char *utf8, size_t size, bool split_kana)
{
	text_reserve(text, size);
	for (size_t i = 0; i < size; i++) {
		if ((unsigned char)utf8[i] < ' ' || (unsigned char)utf8[i] > '~') {
			text_append_unicode(text, utf8, size, split_kana);
			return;
		}
	}
	for (size_t i = 0; i < size; i++)
		text_push(text, (unsigned char)utf8[i]);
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

static bool is_digit_at(const struct text *text, int at)
{
	return at < text->length && text->units[at] >= '0' && text->units[at] <= '9';
}

/* Moves past one unit, or one number with the spaces that pad it, which all read as '0'. */
static uint32_t text_next_shape(const struct text *text, int *at)
{
	int start = *at;

	while (*at < text->length && text->units[*at] == ' ')
		++*at;
	if (!is_digit_at(text, *at)) {
		*at = *at > start ? *at : start + 1;
		return text->units[start];
	}
	while (is_digit_at(text, *at))
		++*at;
	return '0';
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
