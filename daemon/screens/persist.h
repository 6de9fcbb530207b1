/* What is kept, from the store to the state file's entries and back. */
#pragma once

#include "daemon/screens/state_file.h"
#include "daemon/screens/store.h"

/* Release it with persist_release(). */
void persist_snapshot(struct store *store, const char *path, struct state_snapshot *snapshot);
void persist_release(struct state_snapshot *snapshot);

/* Restores all that it can of a state file's text, and is false if that is not all. */
bool persist_restore_text(struct store *store, const char *text, size_t size, struct reason *why);

/*
 * The same from the file, which is set aside if it is damaged. True if it should be written again:
 * then, or if its deadlines are from another boot.
 */
bool persist_restore(struct store *store, const char *path);

/* Call when the calendar has been set: corrects the deadlines that were restored by it. */
void persist_follow_calendar(struct store *store);
