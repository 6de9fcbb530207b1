/* Events, for those who subscribed to them. */
#pragma once

#include "daemon/net/peer.h"
#include "daemon/screens/store.h"

/* After those of `enum store_event`. */
enum { EVENT_FRAME = STORE_KEY + 1, EVENT_PANEL, EVENT_PRESS };

/* Of all of them in order, ending in NULL. */
extern const char *const event_names[];

/* Where a session's lines go. */
struct sink {
	void (*send)(void *context, const char *line, size_t size);
	void *context;
};

struct subscriber {
	struct sink sink;
	const struct peer *peer;
	const struct screen_set *screens; /* its private screens */
	const struct screen_set *kept;    /* and its sender's */

	/* Private to events.c. */
	unsigned kinds;
	bool dots;
	uint64_t seen; /* the last frame that it was sent */
	bool owed;     /* a newer one, as soon as it has taken its output */
	LIST_ENTRY(subscriber) link;
};

struct events *events_new(struct hub *hub);
void events_free(struct events *events);

/* `kinds` has a bit for each kind, and replaces those from before. 0 ends the subscription. */
void events_subscribe(struct events *events, struct subscriber *subscriber, unsigned kinds,
                      bool dots);

/* Call when a subscriber has taken all its output: a slow one then gets the newest frame. */
void events_catch_up(struct events *events, struct subscriber *subscriber);

/* Tells those who own the screen. `key` may be NULL. True if any of them had subscribed. */
bool events_emit(struct events *events, const struct stored_screen *stored, enum store_event kind,
                 const char *key);

/* Sends a message, and releases it. */
void sink_send(const struct sink *sink, json_t *message);
