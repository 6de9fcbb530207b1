/* A dismissed incident is remembered among its set's removals, so that a repeat stays away. */
#include "daemon/screens/notification_internal.h"
#include "daemon/screens/screen_cache.h"

bool incident_key(char key[LIMIT_NAME + 1], const char *name, const json_t *members)
{
	const char *incident = json_string_value(json_object_get(members, "incident"));

	return name && incident &&
	       snprintf(key, LIMIT_NAME + 1, "%s@%s", name, incident) <= LIMIT_NAME;
}

void incident_note_dismissal(struct stored_screen *stored)
{
	json_auto_t *members = stored_screen_members(stored);
	char key[LIMIT_NAME + 1];

	if (incident_key(key, stored->screen.name, members))
		screen_set_note_removed(stored->set, key);
}

bool notification_was_dismissed(const struct screen_set *set, const json_t *request)
{
	char key[LIMIT_NAME + 1];

	return incident_key(key, json_string_value(json_object_get(request, "name")), request) &&
	       json_object_get(set->removed, key);
}

void notification_resolve(struct screen_set *set, const char *name)
{
	struct stored_screen *stored = notification_find(set, name);
	char prefix[LIMIT_NAME + 2];

	if (stored)
		stored_screen_remove(stored);
	snprintf(prefix, sizeof prefix, "%s@", name);
	screen_set_forget_removed(set, prefix);
}
