#include "daemon/screens/glyphs.h"

#include <string.h>

#include "common/alloc.h"
#include "common/names.h"
#include "daemon/scene/icon.h"
#include "protocol/limits.h"

static bool read_row(const struct node *row, int *dots)
{
	const char *text = json_string_value(row->value);

	if (json_is_number(row->value))
		return node_as_int(row, 0, (1 << DOT_COLS) - 1, dots);
	if (!text)
		return node_fail_type(row, "a row such as \"..#..\", or a number");
	if (json_string_length(row->value) != DOT_COLS || strspn(text, "#.") != DOT_COLS)
		return node_fail(row, ERROR_BAD_VALUE,
		                 "a row is %d of '#' and '.', as in \"..#..\"", DOT_COLS);
	for (*dots = 0; *text; text++)
		*dots = *dots << 1 | (*text == '#');
	return true;
}

static bool read_rows(const struct node *rows, uint32_t stand_in, struct cell *cell)
{
	uint8_t dots[DOT_ROWS];

	if (!node_is_array(rows))
		return false;
	if (json_array_size(rows->value) != DOT_ROWS)
		return node_fail(rows, ERROR_BAD_VALUE, "a glyph has %d rows, not %zu", DOT_ROWS,
		                 json_array_size(rows->value));
	for (size_t i = 0; i < DOT_ROWS; i++) {
		struct node row = node_element(rows, i);
		int value = 0;

		if (!read_row(&row, &value))
			return false;
		dots[i] = (uint8_t)value;
	}
	*cell = cell_from_dots(dots, stand_in);
	return true;
}

static bool read_fallback(const struct node *node, uint32_t *stand_in)
{
	const char *fallback = "?";
	struct text text = { 0 };

	if (!node_string(node, "fallback", &fallback))
		return false;
	text_append(&text, fallback, strlen(fallback), false);
	*stand_in = text.length == 1 && *text.units != '\n' ? *text.units : 0;
	text_clear(&text);
	if (!*stand_in)
		return node_fail_member(node, "fallback", ERROR_BAD_VALUE,
		                        "a fallback is one character");
	return true;
}

static bool check_long_form(const struct node *glyph, const struct node *frames)
{
	if (!node_is_object(glyph, NAMES("rows", "frames", "interval", "fallback"), NULL))
		return false;
	if (frames->value)
		return node_is_array(frames);
	return node_has(glyph, "rows");
}

static bool read_glyph(const struct node *node, struct glyph *glyph)
{
	struct node rows = node_member(node, "rows"), frames = node_member(node, "frames");
	size_t count = frames.value ? json_array_size(frames.value) : 1;
	uint32_t stand_in;

	glyph->interval = SECOND / 2;
	if (json_is_array(node->value))
		rows = *node;
	else if (!json_is_object(node->value))
		return node_fail_type(node, "an array of rows, or an object");
	else if (!check_long_form(node, &frames))
		return false;
	if (rows.value && frames.value)
		return node_fail(&frames, ERROR_BAD_VALUE, "a glyph has rows or frames, not both");
	if (!count || count > LIMIT_GLYPH_FRAMES)
		return node_fail(&frames, count ? ERROR_LIMIT : ERROR_BAD_VALUE,
		                 "a glyph has 1 to %d frames", LIMIT_GLYPH_FRAMES);
	if (!read_fallback(node, &stand_in) ||
	    !node_seconds(node, "interval", 0.01, &glyph->interval))
		return false;
	glyph->count = (int)count;
	glyph->frames = alloc_zeroed(count, sizeof *glyph->frames);
	for (size_t i = 0; i < count; i++) {
		struct node frame = frames.value ? node_element(&frames, i) : rows;

		if (!read_rows(&frame, stand_in, &glyph->frames[i]))
			return false;
	}
	return true;
}

bool glyphs_read(const struct node *glyphs, struct content *content)
{
	const char *name;
	json_t *value;

	if (!json_is_object(glyphs->value))
		return node_fail_type(glyphs, "an object");
	if (json_object_size(glyphs->value) > LIMIT_GLYPHS)
		return node_fail(glyphs, ERROR_LIMIT, "a screen has at most %d glyphs",
		                 LIMIT_GLYPHS);
	content->glyphs = alloc_zeroed(json_object_size(glyphs->value), sizeof *content->glyphs);
	json_object_foreach(glyphs->value, name, value) {
		struct node glyph = node_member(glyphs, name);

		if (!node_is_name(&glyph, name, strlen(name)) ||
		    !read_glyph(&glyph, &content->glyphs[content->glyph_count++]))
			return false;
	}
	return true;
}

bool glyphs_read_name(const struct node *name, json_t *glyphs, struct text *text)
{
	const char *wanted = "", *key, *names[LIMIT_GLYPHS + 2];
	size_t count = 0;
	json_t *value;

	if (!node_as_name(name, &wanted))
		return false;
	json_object_foreach(glyphs, key, value)
		names[count++] = key;
	names[count] = names[count + 1] = NULL;

	int index = names_find(names, wanted);
	uint32_t unit = index >= 0 ? TEXT_GLYPH + (uint32_t)index : icon_find(wanted);
	if (!unit) {
		names[count] = icon_nearest(wanted);
		return node_fail(name, ERROR_BAD_VALUE, "no glyph or icon is called \"%s\"%s",
		                 wanted, names_hint(names, wanted).text);
	}
	text_append_unit(text, unit);
	return true;
}

static bool read_string(const struct node *node, bool split_kana, struct text *text)
{
	if (json_is_string(node->value))
		text_append(text, json_string_value(node->value), json_string_length(node->value),
		            split_kana);
	return json_is_string(node->value);
}

bool glyphs_read_text(const struct node *node, json_t *glyphs, bool split_kana, struct text *text)
{
	if (read_string(node, split_kana, text))
		return true;
	if (!json_is_array(node->value))
		return node_fail_type(node, "a string, or an array of strings and glyphs");
	for (size_t i = 0; i < json_array_size(node->value); i++) {
		struct node part = node_element(node, i), name = node_member(&part, "glyph");

		if (read_string(&part, split_kana, text))
			continue;
		if (!json_is_object(part.value))
			return node_fail_type(&part, "a string or {\"glyph\": name}");
		if (!node_is_object(&part, NAMES("glyph"), NULL) || !node_has(&part, "glyph") ||
		    !glyphs_read_name(&name, glyphs, text))
			return false;
	}
	return true;
}
