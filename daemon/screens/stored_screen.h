/* A JSON screen or a notification, and the set of its owner's that it is in. */
#pragma once

#include "daemon/screens/draft.h"
#include "daemon/screens/screen_index.h"
#include "daemon/screens/sender.h"

/* One owner's screens: a connection's private ones, or a sender's kept ones. */
struct screen_set {
	struct store *store;
	char owner[SENDER_SIZE + 24];
	bool kept;
	struct screen_index screens;
	size_t bytes;
	enum priority ceiling; /* for store_apply_ceilings() */

	/* A kept set's alone. */
	struct screen_index notifications;
	int unread;
	struct notification *last_notification;
	unsigned long long names_made_up;
	bool revoked;          /* the sender can no longer connect */
	json_t *removed;       /* as keys, the names of the screens that were removed last */
	json_t *removed_entry; /* the same for the state file; NULL when out of date */
	LIST_ENTRY(screen_set) link;
};

struct stored_screen;

/* Where a notification differs from a screen. */
struct notification_handlers {
	void (*prepare)(struct stored_screen *stored);
	/* False if that has dealt with the event, so that the owner need not hear of it. */
	bool (*notify)(struct stored_screen *stored, enum screen_event event);
	void (*release)(struct stored_screen *stored);
};

/* At least one of `packed` and `source.json` is set. */
struct stored_screen {
	struct screen screen; /* first, for its handlers */
	struct screen_set *set;
	json_t *packed; /* a string: its entry in the state file, less the deadline and the last '}'
	                 */
	struct source source;
	size_t bytes;              /* that it is charged */
	uint64_t writer;           /* the number of the peer that last changed it */
	int64_t calendar_deadline; /* if its deadline was restored by the calendar; else 0 */
	int64_t duration;          /* as asked for, like `priority` */
	enum priority priority;
	const struct notification_handlers *notification; /* NULL for a screen */
	bool split_kana;                                  /* as its widgets were built */
	TAILQ_ENTRY(stored_screen) unpacked_link;
};
