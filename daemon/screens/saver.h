/*
 * Keeps the state file up to date. A thread of its own writes it, so that a large file or a slow
 * disk delays only those who wait for it. A write that fails is tried again.
 */
#pragma once

#include <event2/event.h>

#include "daemon/screens/store.h"

/* Something that must not happen before a change is saved: its acknowledgement. */
struct saver_waiter {
	void (*done)(void *context); /* the write has ended, well or not */
	void *context;
	uint64_t version; /* of the store; 0 unless waiting */
	TAILQ_ENTRY(saver_waiter) link;
};

struct saver;

/* Restores the store from `path`, which is empty for no file. */
struct saver *saver_new(struct event_base *base, struct store *store, const char *path);

/* Writes what is not yet written. */
void saver_free(struct saver *saver);

void saver_set_path(struct saver *saver, const char *path);

/* Call when the store has changed. It is saved at the end of this turn of the loop. */
void saver_schedule(struct saver *saver);

/* Waits for all changes so far. False, with nothing to wait for, if there is no state file. */
bool saver_await(struct saver *saver, struct saver_waiter *waiter);
void saver_cancel(struct saver *saver, struct saver_waiter *waiter);

/* Why the state file is out of date, or NULL. */
const char *saver_fault(const struct saver *saver);
