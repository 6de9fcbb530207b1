/* The widget types of the protocol: the members of each, and how they are read. */
#pragma once

#include "daemon/net/json/node.h"
#include "daemon/scene/widget.h"

/* What a widget is read in the light of. */
struct surroundings {
	json_t *glyphs;
	bool split_kana;
	int cols, rows; /* in which it must lie */
};

/* Reads all but a frame's children. *widget is the caller's to free, even after failure. */
bool types_read(const struct node *node, const struct surroundings *around, struct widget **widget);
