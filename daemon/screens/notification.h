/*
 * Notifications: messages that queue for the display, and are each shown whole, a page at a time.
 * A page's time runs only while it is known to be on the glass.
 */
#pragma once

#include "daemon/screens/store.h"

/* The members of a `notify` request but its name, ending in NULL. */
extern const char *const notification_members[];

/* For `list`. */
struct notification_status {
	const char *level;
	int64_t duration;
	int count; /* of equal ones that it stands for */
	bool read;
};

/* Queues the notification of a request in a kept set. NULL if the request is refused. */
struct stored_screen *notification_add(struct screen_set *set, const struct node *request);

/* Checks that this many more may wait. */
bool notifications_have_room(const struct screen_set *set, int count, const struct node *request);

/* Whether a request reports an incident that someone has dismissed. */
bool notification_was_dismissed(const struct screen_set *set, const json_t *request);

/* Removes the one of this name, if there is one, and forgets that it was ever dismissed. */
void notification_resolve(struct screen_set *set, const char *name);

/* Queues one from the state file, past the limits too. The caller sets the deadline from *ttl. */
struct stored_screen *notification_restore(struct screen_set *set, const char *name,
                                           const struct node *members, int64_t *ttl);

struct stored_screen *notification_find(const struct screen_set *set, const char *name);
struct notification_status notification_status(const struct stored_screen *stored);

/* These two act on the screen that is shown, if it is a notification. */
void notification_page_on_glass(struct scene *scene);
void notification_page_lost(struct scene *scene);
