/* The JSON screens, by owner and name. */
#pragma once

#include "daemon/net/peer.h"
#include "daemon/screens/draft.h"
#include "daemon/screens/screen_index.h"

/* One owner's screens: a connection's private ones, or a sender's kept ones. */
struct screen_set {
	struct hub *hub;
	char owner[SENDER_SIZE + 24];
	bool kept;
	struct screen_index screens;
	size_t bytes;
	LIST_ENTRY(screen_set) link;
};

struct stored_screen {
	struct screen screen; /* first, for its handlers */
	struct screen_set *set;
	struct source source;
	uint64_t writer; /* the number of the peer that last changed it */
	char *saved;     /* its part of the state file; NULL when out of date */
};

/* `save` is called at the end of each turn of the loop in which a kept screen changed. */
struct store *store_new(struct hub *hub, void (*save)(struct hub *hub));
void store_free(struct store *store);
void store_touch(struct store *store);

/* A sender's kept screens. */
struct screen_set *store_kept_set(struct store *store, const char *sender);

/* The screen with this name and owner, as in `list`. Without an owner, anyone's kept one. */
struct stored_screen *store_find(struct store *store, const char *owner, const char *name);

/* NULL unless this is a JSON screen. */
struct stored_screen *stored_screen_of(struct screen *screen);
void stored_screen_remove(struct stored_screen *stored);

struct stored_screen *screen_set_find(const struct screen_set *set, const char *name);
void screen_set_clear(struct screen_set *set);

/* Checks the limits, if a draft took the place of `stored`, which is on this set, or NULL. */
bool screen_set_has_room(const struct screen_set *set, const struct stored_screen *stored,
                         const struct draft *draft, const struct node *request);

/* Commits a draft to a stored, which moves to this set, or with NULL to a new one. */
struct stored_screen *screen_set_put(struct screen_set *set, struct stored_screen *stored,
                                     const char *name, struct draft *draft);
