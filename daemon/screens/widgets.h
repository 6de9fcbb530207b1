/* The widget types of the protocol: the members of each, and how they are read. */
#pragma once

#include "daemon/scene/widget.h"
#include "daemon/screens/node.h"

/* What a widget needs to know of its screen and its frame. */
struct parse_context {
	json_t *glyphs;
	bool split_kana;
	int cols, rows; /* the area that it must lie in */
};

/* Reads all but a frame's children. *widget is the caller's to free, even after failure. */
bool widget_read(const struct node *node, const struct parse_context *context,
                 struct widget **widget);
