/*
 * Finds the clients that spin. LCDd answers 32 times a second, so a loop that repeats its commands
 * and waits for each reply needs no sleep there. Here it would take half a core.
 */
#pragma once

#include <stdbool.h>

#include "common/macros.h"

/* How long a spinning client's next commands are made to wait. */
#define PACE_DELAY (10 * MILLISECOND)

/* A round is the commands that arrived together. Starts as zeros. */
struct pace {
	bool has_commands, has_changes; /* of this round; the owner sets them */
	int idle_rounds;                /* in a row, with no change and no pause between them */
	int64_t last_round;             /* when that ended, or its delay did */
};

/*
 * Ends a round, and tells whether the client should now wait PACE_DELAY. It may first go through
 * all its widgets once, as many clients do at each refresh.
 */
bool pace_end_round(struct pace *pace, int widget_count, int64_t now);
