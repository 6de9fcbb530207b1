/* What is kept, from the store to the state file's entries and back. */
#pragma once

#include "daemon/screens/state_file.h"
#include "daemon/screens/store.h"

/* Release it with persist_release(). */
void persist_snapshot(struct store *store, const char *path, struct state_snapshot *snapshot);
void persist_release(struct state_snapshot *snapshot);

/* True if the file should be written again, though nothing has changed. */
bool persist_restore(struct store *store, const char *path);

/* Call when the calendar has been set: corrects the deadlines that were restored by it. */
void persist_follow_calendar(struct store *store);
