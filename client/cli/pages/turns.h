/*
 * The screens that the daemon has from us: one for each turn of each page that is to be shown.
 * They are called NAME, NAME/2 and so on.
 */
#pragma once

#include "client/cli/pages/board.h"
#include "client/cli/session.h"

struct turns {
	struct session *session;
	struct board *board;
	json_t *sent; /* each screen's last request by name, in the daemon's order of rotation */
	json_t *dismissed;  /* the names of the pages that someone took off the display */
	char *visible;      /* the name of our screen that is on the display, or NULL */
	int removals;       /* of our own, that the daemon has yet to confirm */
	bool outdated;      /* all pages must be drawn again */
	bool without_color; /* this daemon knows no `color` */
	json_t *refusals;   /* those that have been logged, as keys */
};

/* Makes itself the session's `on_message`. */
void turns_init(struct turns *turns, struct session *session, struct board *board);
void turns_free(struct turns *turns);

/* For a lost connection, which took our screens with it. */
void turns_forget(struct turns *turns);

/* For a new size, and for a new file: the next turns_update() draws every page. */
void turns_resize(struct turns *turns);
void turns_reload(struct turns *turns);

/* Samples what the shown page and the next one need, and sends what has changed. Returns as
 * board_update(). */
int64_t turns_update(struct turns *turns, int64_t now);
