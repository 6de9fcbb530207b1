/* Events, for those who subscribed to them. */
#pragma once

#include "daemon/net/json/store.h"

enum event_kind { EVENT_VISIBLE, EVENT_HIDDEN, EVENT_EXPIRED, EVENT_KEY, EVENT_FRAME, EVENT_PANEL };

/* In that order, ending in NULL. */
extern const char *const event_names[];

/* Where a session's lines go. */
struct outlet {
	void (*send)(void *context, const char *line, size_t size);
	void *context;
};

struct subscriber {
	struct outlet outlet;
	const struct peer *peer;
	const struct shelf *shelf; /* its private screens */

	/* The feed's own. */
	unsigned events;
	bool dots;
	uint64_t seen; /* the last frame that it was sent */
	bool owed;     /* a newer one, as soon as it has taken its output */
	LIST_ENTRY(subscriber) link;
};

struct feed *feed_new(struct hub *hub);
void feed_free(struct feed *feed);

/* `events` has a bit for each kind, and replaces those from before. 0 ends the subscription. */
void feed_subscribe(struct feed *feed, struct subscriber *subscriber, unsigned events, bool dots);

/* Call when a subscriber has taken all its output: a slow one then gets the newest frame. */
void feed_catch_up(struct feed *feed, struct subscriber *subscriber);

/* Tells those who own the screen. `key` may be NULL. True if any of them had subscribed. */
bool feed_tell(struct feed *feed, const struct record *record, enum event_kind kind,
               const char *key);

/* Sends a message, and releases it. */
void outlet_send(const struct outlet *outlet, json_t *message);
