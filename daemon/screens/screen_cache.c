#include "daemon/screens/screen_cache.h"

#include <assert.h>
#include <stdlib.h>
#include <string.h>

#include "common/alloc.h"

/* What unpacking even an empty screen counts as. */
enum { UNPACKED_WEIGHT = 96 };

static const char *entry_key(const struct stored_screen *stored)
{
	return stored->notification ? "notification" : "screen";
}

void stored_screen_pack_members(struct stored_screen *stored, json_t *members)
{
	json_auto_t *entry = json_pack("{ss ss sO}", "owner", stored->set->owner, "name",
	                               stored->screen.name, entry_key(stored), members);
	char *text = alloc_check(json_dumps(entry, JSON_COMPACT));

	json_decref(stored->packed);
	stored->packed = json_stringn_nocheck(text, strlen(text) - 1);
	free(text);
}

json_t *stored_screen_pack(struct stored_screen *stored)
{
	if (!stored->packed)
		stored_screen_pack_members(stored, stored->source.json);
	return stored->packed;
}

json_t *stored_screen_members(const struct stored_screen *stored)
{
	size_t size = json_string_length(stored->packed);
	char *text = alloc_string(json_string_value(stored->packed));

	text[size] = '}';

	json_auto_t *entry = alloc_check(json_loadb(text, size + 1, JSON_ALLOW_NUL, NULL));

	free(text);
	return json_incref(json_object_get(entry, entry_key(stored)));
}

void screen_cache_init(struct screen_cache *cache, const struct scene *scene)
{
	*cache = (struct screen_cache){ .scene = scene };
	TAILQ_INIT(&cache->unpacked);
}

static void cache_unlink(struct screen_cache *cache, struct stored_screen *stored)
{
	if (!stored->source.json)
		return;
	TAILQ_REMOVE(&cache->unpacked, stored, unpacked_link);
	cache->weight -= UNPACKED_WEIGHT + stored->source.weight;
}

static void cache_link(struct screen_cache *cache, struct stored_screen *stored)
{
	TAILQ_INSERT_TAIL(&cache->unpacked, stored, unpacked_link);
	cache->weight += UNPACKED_WEIGHT + stored->source.weight;
}

void screen_cache_drop(struct screen_cache *cache, struct stored_screen *stored)
{
	struct content *content = &stored->screen.content;

	cache_unlink(cache, stored);
	json_decref(stored->source.json);
	stored->source.json = NULL;
	content_free(content);
	content->root = NULL;
	content->glyphs = NULL;
	content->glyph_count = 0;
}

/* Packs the least recently used screens, but not `newest`, nor the one on the display. */
static void cache_trim(struct screen_cache *cache, const struct stored_screen *newest)
{
	struct stored_screen *stored = TAILQ_FIRST(&cache->unpacked);

	while (cache->weight > cache->limit && stored != newest) {
		struct stored_screen *next = TAILQ_NEXT(stored, unpacked_link);

		if (&stored->screen != scene_shown(cache->scene)) {
			stored_screen_pack(stored);
			screen_cache_drop(cache, stored);
		}
		stored = next;
	}
}

void screen_cache_commit(struct screen_cache *cache, struct stored_screen *stored,
                         struct draft *draft)
{
	cache_unlink(cache, stored);
	draft_commit(draft, &stored->source, &stored->screen.content);
	stored->split_kana = scene_settings(cache->scene)->split_kana;
	cache_link(cache, stored);
	cache_trim(cache, stored);
}

void screen_cache_unpack(struct screen_cache *cache, struct stored_screen *stored)
{
	const struct scene_settings *settings = scene_settings(cache->scene);

	if (stored->source.json && stored->split_kana == settings->split_kana) {
		cache_unlink(cache, stored);
		cache_link(cache, stored);
		return;
	}

	struct fault fault;
	struct node members = { .fault = &fault };
	struct content *content = &stored->screen.content;
	struct draft draft;

	members.value = stored->source.json ? json_incref(stored->source.json)
	                                    : stored_screen_members(stored);

	bool valid UNUSED = draft_read_stored(&draft, &members, settings);

	assert(valid); /* it was checked when it was stored */
	/* The store may have lowered these. */
	draft.content.priority = content->priority;
	draft.content.duration = content->duration;
	screen_cache_commit(cache, stored, &draft);
	draft_release(&draft);
	json_decref(members.value);
}
