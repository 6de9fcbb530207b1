#include "daemon/scene/widget.h"

#include <stdlib.h>

#include "common/alloc.h"
#include "common/macros.h"
#include "daemon/scene/draw.h"

struct widget *widget_new(enum widget_type type, struct box box)
{
	struct widget *widget = ALLOC(struct widget);

	widget->type = type;
	widget->box = box;
	widget->direction = DIRECTION_LEFT;
	return widget;
}

void widget_free(struct widget *widget)
{
	if (!widget)
		return;
	for (int i = 0; i < widget->child_count; i++)
		widget_free(widget->children[i]);
	text_clear(&widget->text);
	free(widget->children);
	free(widget->series.values);
	free(widget->format);
	free(widget->id);
	free(widget);
}

struct widget *widget_add(struct widget *frame, struct widget *child)
{
	frame->children = alloc_resize(frame->children, (size_t)frame->child_count + 1,
	                               sizeof(struct widget *));
	frame->children[frame->child_count++] = child;
	return child;
}

void widget_remove(struct widget *frame, struct widget *child)
{
	int kept = 0;

	for (int i = 0; i < frame->child_count; i++)
		if (frame->children[i] != child)
			frame->children[kept++] = frame->children[i];
	frame->child_count = kept;
	frame->children =
		alloc_resize(frame->children, (size_t)MAX(kept, 1), sizeof(struct widget *));
	widget_free(child);
}

size_t widget_cost(const struct widget *widget)
{
	size_t cost = alloc_cost(sizeof *widget);

	cost += alloc_string_cost(widget->id) + alloc_string_cost(widget->format);
	cost += alloc_cost((size_t)widget->series.count * sizeof(double));
	cost += alloc_cost((size_t)widget->child_count * sizeof(struct widget *));
	if (widget->text.units)
		cost += alloc_cost(((size_t)widget->text.length + 1) * sizeof(uint32_t));
	for (int i = 0; i < widget->child_count; i++)
		cost += widget_cost(widget->children[i]);
	return cost;
}

void widget_keep_place(struct widget *widget, const struct widget *old)
{
	if (text_is_alike(&widget->text, &old->text))
		motion_carry_on(&widget->motion, &old->motion);
}

/* The box that a frame's child needs to be seen whole, in a window this wide. */
static struct box child_extent(const struct widget *child, int window_width)
{
	struct box box = child->box;
	bool is_text = child->type == WIDGET_TEXT;

	if (!box.width)
		box.width = MAX(window_width - box.col, 1);
	if (!box.height)
		box.height = is_text ? count_rows(child, box.width) : 1;
	if (is_text && !child->box.width && child->layout == LAYOUT_LINE && !child->motion.kind)
		box.width = child->text.length;
	return box;
}

/* The area behind a frame's window: as given, or else as tall, or as wide, as its widgets need. */
static struct box frame_area(const struct widget *frame, const struct box *window)
{
	struct box area = { .width = window->width,
		            .height = MAX(frame->area_rows, window->height) };

	if (frame->area_rows || !frame->motion.kind)
		return area;
	for (int i = 0; i < frame->child_count; i++) {
		struct box box = child_extent(frame->children[i], window->width);

		area.width = MAX(area.width, box.col + box.width);
		area.height = MAX(area.height, box.row + box.height);
	}
	if (area.height > window->height) /* it scrolls one way only */
		area.width = window->width;
	return area;
}

static void draw_frame(struct widget *frame, const struct canvas *window)
{
	struct box area = frame_area(frame, &window->area);
	struct position position;

	if (area.height > window->area.height) {
		position = motion_advance(&frame->motion, window, area.height, window->area.height);
		area.row = -position.offset;
	} else {
		position = motion_advance(&frame->motion, window, area.width, window->area.width);
		area.col = -position.offset;
	}

	struct canvas inside = canvas_part(window, area);
	inside.moving |= position.moving;
	for (int i = 0; i < frame->child_count; i++)
		widget_draw(frame->children[i], &inside);
}

void widget_draw(struct widget *widget, const struct canvas *parent)
{
	static widget_drawer *const drawers[] = {
		[WIDGET_TEXT] = draw_text,   [WIDGET_TITLE] = draw_title,
		[WIDGET_BAR] = draw_bar,     [WIDGET_SPARK] = draw_spark,
		[WIDGET_BIG] = draw_big,     [WIDGET_CLOCK] = draw_clock,
		[WIDGET_FRAME] = draw_frame,
	};
	struct canvas whole = canvas_whole(parent->drawing);
	struct canvas canvas = canvas_part(widget->pinned ? &whole : parent, widget->box);

	if (widget->type == WIDGET_NOTHING || canvas.clip.width <= 0 || canvas.clip.height <= 0)
		return;
	if (widget->opaque)
		canvas_fill(&canvas, ' ');
	drawers[widget->type](widget, &canvas);
}
