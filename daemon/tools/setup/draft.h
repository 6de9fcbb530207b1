/* The keys that the set-up has settled so far. It is plain data, and starts as zeros. */
#pragma once

#include <stdio.h>

#include "daemon/config/config.h"

enum { DRAFT_KEYS = 24 };

struct draft {
	int count;
	struct draft_key {
		char section[16], key[32], value[DEVICE_NAME_SIZE];
	} keys[DRAFT_KEYS];
};

/* Adds a key, or changes its value. */
void draft_put(struct draft *draft, const struct draft_key *new);

/* The same. A name is a key of [display], or SECTION.KEY. */
void draft_set(struct draft *draft, const char *name, const char *value);

/* From a list of NAME=VALUE. */
void draft_set_all(struct draft *draft, const char *list);

/* Prints the keys of one section, or of all with their headings. */
void draft_print_section(const struct draft *draft, const char *section, FILE *out);
void draft_print(const struct draft *draft, FILE *out);

/* The panel that these keys describe, unless they are wrong. */
bool draft_panel(const struct draft *draft, struct panel_settings *panel, struct reason *why);
