/* The widgets of an LCDproc screen, each of which is drawn by one of the scene's. */
#pragma once

#include "daemon/net/lcdproc/screens.h"
#include "daemon/net/lcdproc/widget_types.h"

struct lcdproc_widget {
	const struct lcdproc_widget_type *type;
	struct widget *drawn;         /* has the id, and belongs to the screen's content */
	struct lcdproc_widget *frame; /* the one that it is in, or NULL */
	struct packed_words data; /* of the last `widget_set`, to be read again after a reload */
	struct placement placement;
	size_t bytes; /* charged for it, without what is in it */
	TAILQ_ENTRY(lcdproc_widget) link;
};

/* If the settings have changed, makes the widgets anew, as if they had just been sent. */
void lcdproc_widgets_refit(struct lcdproc_screen *screen);

/* Frees the widgets in a frame, or with NULL all of them. What draws them is left alone. */
void lcdproc_widgets_release(struct lcdproc_screen *screen, const struct lcdproc_widget *frame);
