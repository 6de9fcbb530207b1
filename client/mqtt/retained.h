/*
 * Follows which screens the broker retains. After a new connection, only what changed meanwhile is
 * applied: a replay does not renew a ttl or undo a dismissal, and a screen that was cleared goes.
 */
#pragma once

#include <jansson.h>
#include <stdbool.h>

struct retained_handlers {
	/* The screen of this topic is to change. An empty text removes it. */
	void (*apply)(void *context, const char *topic, const char *text, bool replayed);
	/* A live message does not say whether it was retained, so this is to ask for a replay. */
	void (*recall)(void *context, const char *topic);
	void *context;
};

struct retained {
	struct retained_handlers handlers;
	json_t *topics; /* for each: { text, retained, heard } */
};

void retained_init(struct retained *retained, struct retained_handlers handlers);
void retained_free(struct retained *retained);

/* Takes a message on a screen's topic. */
void retained_note(struct retained *retained, const char *topic, const char *text, bool replayed);

/* Call the first for a new connection, and the second when its replays have all come. */
void retained_begin_replay(struct retained *retained);
void retained_end_replay(struct retained *retained);
