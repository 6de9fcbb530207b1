/* The JSON screens, by owner and name. */
#pragma once

#include "daemon/net/directory.h"
#include "daemon/net/json/draft.h"
#include "daemon/net/peer.h"

/* One owner's screens: a connection's private ones, or a sender's kept ones. */
struct shelf {
	struct hub *hub;
	char owner[SENDER_SIZE + 24];
	bool kept;
	struct directory screens;
	size_t bytes;
	LIST_ENTRY(shelf) link;
};

struct record {
	struct screen screen; /* first, for its handlers */
	struct shelf *shelf;
	struct source source;
	uint64_t writer; /* the number of the peer that last changed it */
	char *saved;     /* its part of the state file; NULL when out of date */
};

/* `save` is called at the end of each turn of the loop in which a kept screen changed. */
struct store *store_new(struct hub *hub, void (*save)(struct hub *hub));
void store_free(struct store *store);
void store_touch(struct store *store);

/* A sender's kept screens. */
struct shelf *store_shelf(struct store *store, const char *sender);

/* The screen with this name and owner, as in `list`. Without an owner, anyone's kept one. */
struct record *store_find(struct store *store, const char *owner, const char *name);

/* NULL unless this is a JSON screen. */
struct record *record_of(struct screen *screen);
void record_remove(struct record *record);

struct record *shelf_find(const struct shelf *shelf, const char *name);
void shelf_clear(struct shelf *shelf);

/* Checks the limits, if a draft took the place of `record`, which is on this shelf, or NULL. */
bool shelf_has_room(const struct shelf *shelf, const struct record *record,
                    const struct draft *draft, const struct node *request);

/* Commits a draft to a record, which moves to this shelf, or with NULL to a new one. */
struct record *shelf_put(struct shelf *shelf, struct record *record, const char *name,
                         struct draft *draft);
