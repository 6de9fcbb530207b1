/* Lines of text as the content of a screen, in the ways that --wrap, --center and --big ask for. */
#pragma once

#include "client/cli/session.h"

struct style {
	bool wrap, center, big;
	bool scroll_up; /* rather than leave out lines for which there are no rows */
};

/* The index of the first line that --big can draw, such as "21.5°C" or "12:30"; or -1. */
int arrange_find_number(const json_t *lines);

/* Sets the `lines` or `widgets` of `screen`, and may change `lines`. Warns of whatever is lost. */
void arrange(json_t *screen, json_t *lines, struct style style, const struct session *session);
