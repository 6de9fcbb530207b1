/* The kinds of LCDproc widget, and how `widget_set` turns each into one of the scene's. */
#pragma once

#include "daemon/net/lcdproc/page.h"

struct part_kind {
	const char *name;
	int least, most; /* words of data */
	int coordinates; /* how many of them, from the first, must begin with a digit */
	bool forgiving;  /* a bad coordinate gets "success" after its "huh?" */
	/* Fills in a blank widget. Returns NULL, or why the data is refused. */
	const char *(*set)(struct part *part, struct widget *widget, char **data,
	                   const struct scene_settings *settings);
	const char *initial; /* the data that it has before the client gives any, or NULL */
};

const struct part_kind *kind_find(const char *name);
bool part_is_frame(const struct part *part);

/* Fits a part to its frame. As in LCDd, a string that starts past the edge starts at it. */
void part_place(struct part *part, const struct scene_settings *settings);
