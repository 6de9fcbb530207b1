/* The kinds of display that the set-up knows. A new one is a row in kinds.c. */
#pragma once

#include "daemon/display/settings.h"

/* What only a person who looks at the display can tell. */
enum { ASK_LIGHT = 1, ASK_SIZE = 2, ASK_ROM = 4 };

struct kind {
	const char *name; /* as its owner would know it */
	const char *keys; /* a list for draft_set_all() */
	unsigned asks;

	/* One that is found on I2C: what identify() calls it, and where it can be. */
	enum bus_kind found_as;
	int first_address, last_address;
	const char *proviso; /* is shown with its number, if a later kind can show that too */

	/* Any other is chosen from a list. The words of one answer are the values of `wanted`. */
	const char *question, *wanted, *usual;

	const char *note; /* what else its owner should know, or NULL */
};

/* Ends in an empty row. Those that can be at the same address are tried in this order. */
extern const struct kind kinds[];
