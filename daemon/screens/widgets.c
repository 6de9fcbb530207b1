#include "daemon/screens/widgets.h"

#include <math.h>
#include <string.h>

#include "common/alloc.h"
#include "daemon/screens/glyphs.h"

#define LARGEST 1e300 /* so that the difference of two values is a number too */
enum { LONGEST_FORMAT = 256 };

static const char *const directions[] = { "right", "left", "up", "down", NULL };

static bool read_words(const struct node *node, const struct parse_context *context,
                       struct widget *widget)
{
	struct node text = node_member(node, "text");

	if (!text.value)
		return true;
	return glyphs_read_text(&text, context->glyphs, context->split_kana, &widget->text);
}

static bool read_align(const struct node *node, struct widget *widget)
{
	int align = ALIGN_LEFT;
	bool ok = node_choice(node, "align", NAMES("left", "center", "right"), &align);

	widget->align = (enum align)align;
	return ok;
}

static bool read_direction(const struct node *node, int direction, struct widget *widget)
{
	bool ok = node_choice(node, "direction", directions, &direction);

	widget->direction = (enum direction)direction;
	return ok;
}

static bool read_speed(const struct node *node, double speed, struct widget *widget)
{
	bool ok = node_number(node, "speed", 0.01, 100, &speed);

	widget->motion.step = (int64_t)(1e9 / speed);
	return ok;
}

static bool is_upright(const struct widget *widget)
{
	return widget->direction == DIRECTION_UP || widget->direction == DIRECTION_DOWN;
}

/* Without this, a widget with no height reaches to the bottom edge. */
static void default_to_one_row(struct widget *widget)
{
	if (!widget->box.height)
		widget->box.height = 1;
}

static bool read_text(const struct node *node, const struct parse_context *context,
                      struct widget *widget)
{
	static const char *const overflows[] = { "clip",   "ellipsis", "wrap",
		                                 "scroll", "bounce",   NULL };
	static const enum layout layouts[COUNT(overflows)] = { LAYOUT_LINE, LAYOUT_ELLIPSIS,
		                                               LAYOUT_WORDS };
	static const enum motion_kind motions[COUNT(overflows)] = { [3] = MOTION_LOOP,
		                                                    MOTION_BOUNCE };
	int overflow = 0;

	if (!node_choice(node, "overflow", overflows, &overflow))
		return false;
	widget->layout = layouts[overflow];
	widget->motion = motion_default(motions[overflow]);
	if (widget->layout != LAYOUT_WORDS)
		default_to_one_row(widget);
	return read_words(node, context, widget) && read_align(node, widget) &&
	       read_speed(node, 3, widget);
}

static bool read_ticker(const struct node *node, const struct parse_context *context,
                        struct widget *widget)
{
	if (!read_direction(node, DIRECTION_LEFT, widget))
		return false;
	widget->opaque = true;
	widget->motion = motion_default(MOTION_TICKER);
	if (is_upright(widget)) {
		widget->layout = LAYOUT_WORDS;
		widget->motion.gap = 1;
	} else {
		default_to_one_row(widget);
	}
	return read_words(node, context, widget) &&
	       read_speed(node, is_upright(widget) ? 1 : 3, widget) &&
	       node_int(node, "gap", 0, 1000, &widget->motion.gap);
}

static bool read_title(const struct node *node, const struct parse_context *context,
                       struct widget *widget)
{
	widget->motion = motion_default(MOTION_BOUNCE);
	widget->box.height = 1;
	widget->opaque = true;
	return read_words(node, context, widget);
}

static bool read_range(const struct node *node, double *min, double *max)
{
	if (!node_number(node, "min", -LARGEST, LARGEST, min) ||
	    !node_number(node, "max", -LARGEST, LARGEST, max))
		return false;
	if (*min >= *max)
		return node_fail_member(node, node_member(node, "max").value ? "max" : "min",
		                        ERROR_BAD_VALUE, "max %g is not above min %g", *max, *min);
	return true;
}

static bool read_bar(const struct node *node, const struct parse_context *context UNUSED,
                     struct widget *widget)
{
	double value = 0, min = 0, max = 100;

	if (!node_number(node, "value", -LARGEST, LARGEST, &value) ||
	    !read_range(node, &min, &max) || !read_direction(node, DIRECTION_RIGHT, widget))
		return false;
	widget->level = level_of(value, min, max);
	widget->opaque = true;
	if (!is_upright(widget))
		default_to_one_row(widget);
	return true;
}

static bool read_spark(const struct node *node, const struct parse_context *context UNUSED,
                       struct widget *widget)
{
	struct node values = node_member(node, "values");
	struct series *series = &widget->series;

	if (values.value && !node_is_array(&values))
		return false;
	*series = (struct series){ alloc_zeroed(json_array_size(values.value), sizeof(double)), 0,
		                   NAN, NAN };
	for (size_t i = 0; i < json_array_size(values.value); i++) {
		struct node element = node_element(&values, i);

		if (!node_as_number(&element, -LARGEST, LARGEST, &series->values[series->count++]))
			return false;
	}
	widget->opaque = true;
	default_to_one_row(widget);
	return read_range(node, &series->min, &series->max);
}

/* Without a height, it takes what room there is when it is drawn. */
static bool check_big_height(const struct node *node, struct widget *widget)
{
	int height = widget->box.height;

	if (!height)
		widget->opaque = false;
	else if (height != 2 && height != 4)
		return node_fail_member(node, "height", ERROR_BAD_VALUE,
		                        "big text is 2 or 4 rows high, not %d", height);
	return true;
}

static bool read_big(const struct node *node, const struct parse_context *context,
                     struct widget *widget)
{
	const char *text = "";

	if (!node_string(node, "text", &text))
		return false;
	if (text[strspn(text, "0123456789:.- ")])
		return node_fail_member(node, "text", ERROR_BAD_VALUE,
		                        "big text has only digits, ':', '.', '-' and spaces");
	return read_words(node, context, widget) && read_align(node, widget) &&
	       check_big_height(node, widget);
}

static bool read_icon(const struct node *node, const struct parse_context *context,
                      struct widget *widget)
{
	struct node name = node_member(node, "name");

	default_to_one_row(widget);
	return node_has(node, "name") && glyphs_read_name(&name, context->glyphs, &widget->text);
}

static bool read_clock(const struct node *node, const struct parse_context *context UNUSED,
                       struct widget *widget)
{
	const char *format = "%H:%M";

	if (!node_string(node, "format", &format) || !node_flag(node, "big", &widget->big) ||
	    !read_align(node, widget))
		return false;
	if (strlen(format) > LONGEST_FORMAT)
		return node_fail_member(node, "format", ERROR_LIMIT,
		                        "a format takes at most %d bytes", LONGEST_FORMAT);
	widget->format = alloc_string(format);
	if (widget->big)
		return check_big_height(node, widget);
	default_to_one_row(widget);
	return true;
}

static bool read_frame(const struct node *node, const struct parse_context *context UNUSED,
                       struct widget *widget)
{
	widget->motion = motion_default(MOTION_REWIND);
	widget->opaque = true;
	return read_speed(node, 1, widget);
}

static const struct type {
	const char *name;
	enum widget_type type;
	bool (*read)(const struct node *node, const struct parse_context *context,
	             struct widget *widget);
	const char *members[5];
} types[] = {
	{ "text", WIDGET_TEXT, read_text, { "text", "align", "overflow", "speed" } },
	{ "ticker", WIDGET_TEXT, read_ticker, { "text", "speed", "gap", "direction" } },
	{ "title", WIDGET_TITLE, read_title, { "text" } },
	{ "bar", WIDGET_BAR, read_bar, { "value", "min", "max", "direction" } },
	{ "spark", WIDGET_SPARK, read_spark, { "values", "min", "max" } },
	{ "big", WIDGET_BIG, read_big, { "text", "align" } },
	{ "icon", WIDGET_TEXT, read_icon, { "name" } },
	{ "clock", WIDGET_CLOCK, read_clock, { "format", "big", "align" } },
	{ "frame", WIDGET_FRAME, read_frame, { "widgets", "speed" } },
};

static bool read_box(const struct node *node, const struct parse_context *context, struct box *box)
{
	return node_int(node, "row", 0, context->rows - 1, &box->row) &&
	       node_int(node, "col", 0, context->cols - 1, &box->col) &&
	       node_int(node, "width", 1, context->cols - box->col, &box->width) &&
	       node_int(node, "height", 1, context->rows - box->row, &box->height);
}

bool widget_read(const struct node *node, const struct parse_context *context,
                 struct widget **widget)
{
	static const char *const common[] = { "type", "id", "row", "col", "width", "height", NULL };
	const char *names[COUNT(types) + 1] = { 0 }, *id = NULL;
	struct box box = { 0 };
	int index = 0;

	for (size_t i = 0; i < COUNT(types); i++)
		names[i] = types[i].name;
	if (!json_is_object(node->value))
		return node_fail_type(node, "an object");
	if (!node_has(node, "type") || !node_choice(node, "type", names, &index) ||
	    !node_is_object(node, types[index].members, common) || !node_name(node, "id", &id) ||
	    !read_box(node, context, &box))
		return false;
	*widget = widget_new(types[index].type, box);
	(*widget)->id = id ? alloc_string(id) : NULL;
	/* Without a width, a text covers only its own characters, so two can share a row. */
	(*widget)->opaque = box.width;
	return types[index].read(node, context, *widget);
}
