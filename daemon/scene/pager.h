/* A long text as pages that fill the display. On a display of one row it is one page that scrolls.
 */
#pragma once

#include "daemon/scene/settings.h"
#include "daemon/scene/widget.h"

/* Starts as zeros. */
struct pager {
	int start, end; /* of the present page, in cells of the text */
	bool is_last, scrolls;
	bool timed; /* the owner's: the page has been given its time */
	int cols, rows;
	bool split_kana;
};

/* Takes on the display's settings. True if they have changed, so that the page must be built anew.
 */
bool pager_follow_settings(struct pager *pager, const struct scene_settings *settings);

/* Makes *root show the present page. Returns how long it takes to scroll, or 0. */
int64_t pager_build(struct pager *pager, const struct text *text, struct widget **root);

/* Moves on from the page that was built last. False if that takes it back to the first. */
bool pager_turn(struct pager *pager);

bool pager_is_only_page(const struct pager *pager);
