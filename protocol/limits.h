/* The protocol's version and its limits, but for the totals, which follow from `memory`. */
#pragma once

#define PROTOCOL_VERSION 1

enum {
	LIMIT_LINE = 64 * 1024,               /* bytes of one request, without its line end */
	LIMIT_NESTING = 8,                    /* frames in frames, or menus in menus */
	LIMIT_WIDGETS = 512,                  /* on one screen */
	LIMIT_GLYPHS = 64,                    /* on one screen */
	LIMIT_GLYPH_FRAMES = 32,              /* in one animated glyph */
	LIMIT_NAME = 128,                     /* bytes of a name, an id or a key */
	LIMIT_SCREENS = 1024,                 /* of one sender */
	LIMIT_SENDER_BYTES = 2 * 1024 * 1024, /* that one sender's screens take to describe */
	LIMIT_SCREEN_BYTES = 128 * 1024,      /* that `set` can make one screen grow to, as JSON */
	LIMIT_NOTIFICATIONS = 100,            /* of one sender, waiting */
	LIMIT_MENU_ITEMS = 1024,              /* of one connection */
	LIMIT_KEYS = 64,                      /* reserved by one connection */
	LIMIT_OUTPUT = 4 * 1024 * 1024,       /* bytes queued for one connection */

	LIMIT_AUTH_SECONDS = 5, /* for a peer to authenticate */
};
