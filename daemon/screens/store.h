/* The JSON screens, by owner and name, within the limits. */
#pragma once

#include "daemon/scene/scene.h"
#include "daemon/screens/budget.h"
#include "daemon/screens/stored_screen.h"

/* What an owner can hear about one of its screens. */
enum store_event { STORE_VISIBLE, STORE_HIDDEN, STORE_EXPIRED, STORE_REMOVED, STORE_KEY };

struct store_hooks {
	/* `key` is NULL but for STORE_KEY. True if an owner was listening. */
	bool (*emit)(void *context, const struct stored_screen *stored, enum store_event event,
	             const char *key);
	void (*changed)(void *context); /* something that is kept */
	void (*page_turned)(
		void *context); /* a notification waits for its page to reach the glass */
	void *context;
};

struct store *store_new(struct scene *scene, struct budget *budget, struct store_hooks hooks);

/* Every private set must have been cleared. */
void store_free(struct store *store);

struct scene *store_scene(const struct store *store);

/* A sender's kept screens. */
struct screen_set *store_kept_set(struct store *store, const char *sender);

/* Every kept set in turn: start with NULL. */
struct screen_set *store_next_set(const struct store *store, const struct screen_set *set);

/* The screen with this name and owner, as in `list`. Without an owner, anyone's kept one. */
struct stored_screen *store_find(const struct store *store, const char *owner, const char *name);

/*
 * Lowers every screen to its set's `ceiling`, and those of a `revoked` set to the background. One
 * that was lowered before gets back as much of its own priority as it now may have.
 */
void store_apply_ceilings(struct store *store);

/* Overrides the scene's light, and keeps that as the sender's. */
void store_override_light(struct store *store, const char *sender, struct light_override override);

/* Empty while nobody overrides the light. */
const char *store_light_owner(const struct store *store);

/* Counts the changes to what is kept. */
uint64_t store_version(const struct store *store);

/* Counts as such a change, so that the state file is written. */
void store_touch(struct store *store);

/* Call when a save has let go of the packed screens that it was writing. */
void store_saved(struct store *store);

struct stored_screen *screen_set_find(const struct screen_set *set, const char *name);

/* Checks the limits, were a source of this weight to replace `old`, which is in the set or NULL. */
bool screen_set_has_room(const struct screen_set *set, const struct stored_screen *old,
                         const char *name, size_t weight, const struct node *request);

/* Commits a draft to a screen, which moves to this set, or with NULL to a new one. */
struct stored_screen *screen_set_put(struct screen_set *set, struct stored_screen *stored,
                                     const char *name, struct draft *draft);

/* One of its screens or notifications; NULL once it is empty. */
struct stored_screen *screen_set_any(const struct screen_set *set);

/* Frees all its screens and notifications, telling nobody. */
void screen_set_clear(struct screen_set *set);

/* Remembers that a kept screen of this name was removed on purpose. */
void screen_set_note_removed(struct screen_set *set, const char *name);

/* Forgets those that start with `prefix`. */
void screen_set_forget_removed(struct screen_set *set, const char *prefix);

/* A new array of the last of those names that have not been used again. */
json_t *screen_set_removed(const struct screen_set *set);

/* NULL unless the screen is one of the store's. */
struct stored_screen *stored_screen_of(struct screen *screen);

/* Makes `source` and the widgets ready for use, until another screen is unpacked or put. */
void stored_screen_unpack(struct stored_screen *stored);

/* Removes it as someone asked, and tells its owner so. */
void stored_screen_remove(struct stored_screen *stored);

/* Removes it, telling nobody. */
void stored_screen_free(struct stored_screen *stored);

/* The last three are for notification.c. */

/* Takes over `stored`, the zeroed start of a larger allocation, not yet in the scene. */
void screen_set_adopt(struct screen_set *set, struct stored_screen *stored, const char *name);

/* Packs new members, and charges for them. */
void stored_screen_repack(struct stored_screen *stored, json_t *members);

/* Calls the `page_turned` hook. */
void store_turn_page(struct store *store);
