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
	return frame->children[frame->child_count++] = child;
}

void widget_remove(struct widget *frame, struct widget *child)
{
	int kept = 0;

	for (int i = 0; i < frame->child_count; i++)
		if (frame->children[i] != child)
			frame->children[kept++] = frame->children[i];
	frame->child_count = kept;
	widget_free(child);
}

void widget_keep_place(struct widget *widget, const struct widget *old)
{
	widget->motion.started = old->motion.started && widget->motion.kind == old->motion.kind &&
	                         widget->motion.step == old->motion.step &&
	                         text_is_alike(&widget->text, &old->text);
	widget->motion.since = old->motion.since;
}

/* The area behind a frame's window: as given, or else as tall, or as wide, as its widgets need. */
static struct box frame_area(const struct widget *frame, const struct box *window)
{
	int cols = window->width, rows = MAX(frame->area_rows, window->height);

	for (int i = 0; frame->motion.kind && !frame->area_rows && i < frame->child_count; i++) {
		const struct widget *child = frame->children[i];
		const struct box *box = &child->box;
		bool plain = child->type == WIDGET_TEXT && child->layout == LAYOUT_LINE &&
		             !child->motion.kind;
		int width = box->width ? box->width : MAX(window->width - box->col, 1);

		cols = MAX(cols, box->col + (plain && !box->width ? child->text.length : width));
		rows = MAX(rows, box->row + (box->height                  ? box->height
		                             : child->type == WIDGET_TEXT ? count_rows(child, width)
		                                                          : 1));
	}
	return (struct box){ .width = rows > window->height ? window->width : cols,
		             .height = rows };
}

static void draw_frame(struct widget *frame, const struct canvas *window)
{
	struct box area = frame_area(frame, &window->area);
	bool tall = area.height > window->area.height;
	struct position position =
		motion_advance(&frame->motion, window, tall ? area.height : area.width,
	                       tall ? window->area.height : window->area.width);

	*(tall ? &area.row : &area.col) = -position.offset;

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
