/* An LCDproc screen and its widgets, here called a page and its parts. */
#pragma once

#include "daemon/net/lcdproc/client.h"

struct part {
	const struct part_kind *kind;
	struct widget *widget; /* which has the id */
	struct part *frame;    /* that it is in, or NULL */
	int x;                 /* of a string, as the client gave it */
	int width;             /* of a frame's window */
	size_t bytes;
	TAILQ_ENTRY(part) link;
};

struct page {
	struct screen screen; /* first, for its handlers */
	struct client *client;
	struct widget *body, *heartbeat;
	TAILQ_HEAD(parts, part) parts;
	int part_count;
	int width, height; /* 0 is the display's */
	int duration;      /* in ticks */
	struct wish wish;
};

/* Refuses the command if there is none. */
struct page *page_find(struct client *client, const char *id);

/* Call after any change. */
void page_update(struct page *page);

/* Frees the parts in a frame, or with NULL all, but not their widgets. */
void page_forget_parts(struct page *page, const struct part *frame);

/* Steps of `speed` ticks each, or if that is negative, as many steps a tick. */
struct motion page_motion(enum motion_kind kind, int speed);
