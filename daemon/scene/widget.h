/* A widget: plain data that a translator fills in and the scene draws. */
#pragma once

#include "daemon/scene/motion.h"
#include "daemon/scene/text.h"

enum widget_type {
	WIDGET_TEXT, /* tickers and icons too */
	WIDGET_TITLE,
	WIDGET_BAR,
	WIDGET_SPARK,
	WIDGET_BIG,
	WIDGET_CLOCK,
	WIDGET_FRAME,
	WIDGET_NOTHING,
};

enum align { ALIGN_LEFT, ALIGN_CENTER, ALIGN_RIGHT };
enum direction { DIRECTION_RIGHT, DIRECTION_LEFT, DIRECTION_UP, DIRECTION_DOWN };

enum layout {
	LAYOUT_LINE,
	LAYOUT_ELLIPSIS, /* one line, whose cut end is marked */
	LAYOUT_WORDS,    /* rows, broken between words */
	LAYOUT_CELLS,    /* rows, broken wherever they are full */
};

struct series {
	double *values;
	int count;
	double min, max; /* NAN is that of the values in sight */
};

struct widget {
	enum widget_type type;
	char *id; /* may be NULL */
	struct box box;
	bool opaque; /* blanks its box first */
	bool pinned; /* to the display, whatever frame it is in */

	struct text text;
	enum align align;
	enum layout layout;
	struct motion motion;
	enum direction direction; /* in which a bar grows, or content scrolls */

	double level;         /* of a bar, from 0 to 1 */
	struct series series; /* of a spark */

	char *format; /* of a clock */
	bool big;

	int area_rows; /* behind a frame's window; 0 is as many as its widgets need */
	struct widget **children;
	int child_count;
};

struct widget *widget_new(enum widget_type type, struct box box);

/* Frees its children too. */
void widget_free(struct widget *widget);

/* Returns the child, which the frame now owns. */
struct widget *widget_add(struct widget *frame, struct widget *child);

/* Frees a child of this frame. */
void widget_remove(struct widget *frame, struct widget *child);

/* What a widget and its children take on the heap. */
size_t widget_cost(const struct widget *widget);

/* Carries on the scrolling of the widget that this one replaces, unless it says something new. */
void widget_keep_place(struct widget *widget, const struct widget *old);

/* How full a bar is, from 0 to 1. A value past either end is that end. */
double level_of(double value, double min, double max);

void widget_draw(struct widget *widget, const struct canvas *parent);
