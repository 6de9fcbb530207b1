/* A `screen` or `set` request, read and checked in full before anything is changed. */
#pragma once

#include "daemon/scene/screen.h"
#include "daemon/screens/node.h"

/* The JSON that would make a screen anew: what `set` amends, and what is saved. */
struct source {
	json_t *json;
	size_t weight; /* its json_weight() */
};

struct draft {
	json_t *source;
	size_t weight;   /* of the source, once the patches are in */
	json_t *patches; /* borrowed: {id: members}, not yet in the source */
	struct swap *swaps;
	size_t swap_count;
	bool sparse; /* what was not patched is missing from `content`, and stays as it is */
	bool keep;
	bool sets_priority; /* false for a `set` that leaves it alone */
	struct content content;
};

/* The members of a screen but its name, ending in NULL. */
extern const char *const draft_members[];

/* `base` is the source to amend, or NULL. Release the draft whether or not this succeeds. */
bool draft_read(struct draft *draft, const struct node *request, const struct source *base,
                const struct scene_settings *settings);

/* For a screen that was accepted before. One for a larger display is cut off when drawn, not lost.
 */
bool draft_read_stored(struct draft *draft, const struct node *members,
                       const struct scene_settings *settings);

/* The priority that the screen is to have. `old` is its content so far, or NULL. */
enum priority draft_priority(const struct draft *draft, const struct content *old);

bool draft_changes_picture(const struct draft *draft, const struct source *old);

/* Exchanges the draft with a screen's source and content, which may be all zeros. */
void draft_commit(struct draft *draft, struct source *source, struct content *content);

void draft_release(struct draft *draft);
