/* The types of LCDproc widget, and how `widget_set` turns each into one of the scene's. */
#pragma once

#include "daemon/config/encoding.h"
#include "daemon/scene/settings.h"
#include "daemon/scene/widget.h"

/* What a widget keeps of its data, to be placed again when its frame changes. */
struct placement {
	int x;     /* of a string, as the client gave it */
	int width; /* of a frame's window */
};

/* One `widget_set`. */
struct widget_input {
	char **data; /* the words after the ids, ending in NULL */
	const struct scene_settings *settings;
	const struct encoding *encoding;
	struct placement *placement; /* to fill in */
};

struct lcdproc_widget_type {
	const char *name;
	int min_words, max_words;
	int coordinates;    /* how many words, from the first, must begin with a digit */
	bool lenient;       /* a bad coordinate gets "success" after its "huh?" */
	bool starts_as_dot; /* it has the data "1 1 1" until the client gives any */
	/* Fills in a blank widget. Returns NULL, or why the data is refused. */
	const char *(*fill)(struct widget *widget, const struct widget_input *input);
	/* Fits the widget to a frame, or the display, of this width. Optional. */
	void (*fit)(struct widget *widget, const struct placement *placement, int width);
};

const struct lcdproc_widget_type *lcdproc_widget_type_find(const char *name);
bool lcdproc_widget_type_is_frame(const struct lcdproc_widget_type *type);

/* A step every `speed` ticks, or if that is negative, as many steps in each tick. */
struct motion lcdproc_motion(enum motion_kind kind, int speed);
