/*
 * A `screen` or `set` request, read and checked in full before anything is changed. A screen's
 * source is the JSON that would make it anew: it is what `set` amends, and what is saved.
 */
#pragma once

#include "daemon/net/json/node.h"
#include "daemon/scene/screen.h"

struct draft {
	json_t *source;
	json_t *patches; /* borrowed: {id: members}, not yet in the source */
	bool sparse;     /* what was not patched is missing from `content`, and stays as it is */
	bool keep;
	struct content content;
};

/* The members of a screen but its name, ending in NULL. */
extern const char *const draft_members[];

/* `base` is the source to amend, or NULL. Release the draft whether or not this succeeds. */
bool draft_read(struct draft *draft, const struct node *request, json_t *base,
                const struct scene_settings *settings);

/* Exchanges the draft with a screen's source and content, which may be NULL and all zeros. */
void draft_commit(struct draft *draft, json_t **source, struct content *content);

void draft_release(struct draft *draft);
