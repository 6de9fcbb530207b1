/* What notification.c, which queues them, shares with notification_pages.c and incident.c. */
#pragma once

#include "daemon/scene/pager.h"
#include "daemon/screens/notification.h"
#include "protocol/limits.h"

enum level { LEVEL_INFO, LEVEL_WARNING, LEVEL_CRITICAL };

struct options {
	int level, repeat, count;
	int64_t duration, ttl;
	bool hold, read, of_incident;
};

struct notification {
	struct stored_screen stored; /* first, for its handlers */
	struct options options;
	struct pager pager;
	int passes; /* through all its pages, so far */
};

extern const struct notification_handlers notification_handlers;

struct scene *notification_scene(const struct notification *notification);

/* Has the page built anew, and given its whole time. */
void notification_restart_page(struct notification *notification);

/* Takes over `value`. */
void notification_set_member(struct notification *notification, const char *key, json_t *value);

/* Sets its rank and its light from its options. */
void notification_take_place(struct notification *notification);

/* It no longer counts as waiting. */
void notification_leave_queue(struct notification *notification);

/* Writes NAME@INCIDENT. False if either is missing, or they are too long. */
bool incident_key(char key[LIMIT_NAME + 1], const char *name, const json_t *members);

/* Does nothing unless the notification reports an incident. */
void incident_note_dismissal(struct stored_screen *stored);
