/*
 * A screen's JSON tree and widgets take several times the memory of its text. So only the screens
 * that were used last have them, and the rest are packed: kept as compact JSON.
 */
#pragma once

#include "daemon/scene/scene.h"
#include "daemon/screens/stored_screen.h"

struct screen_cache {
	const struct scene *scene;
	TAILQ_HEAD(, stored_screen) unpacked; /* the least recently used first */
	size_t weight, limit;                 /* of their sources */
};

void screen_cache_init(struct screen_cache *cache, const struct scene *scene);

/* Gives a screen its source, and widgets that suit the scene's settings. */
void screen_cache_unpack(struct screen_cache *cache, struct stored_screen *stored);

/* Replaces a screen's source and content with a draft's. */
void screen_cache_commit(struct screen_cache *cache, struct stored_screen *stored,
                         struct draft *draft);

/* Frees a screen's source and widgets, if it has them. */
void screen_cache_drop(struct screen_cache *cache, struct stored_screen *stored);

/* Returns `packed`, which it makes from the source if need be. */
json_t *stored_screen_pack(struct stored_screen *stored);

/* Sets `packed` from `members`. */
void stored_screen_pack_members(struct stored_screen *stored, json_t *members);

/* A new object with the members that are in `packed`. */
json_t *stored_screen_members(const struct stored_screen *stored);
