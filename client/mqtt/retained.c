#include "client/mqtt/retained.h"

#include <string.h>

#include "client/cli/message.h"
#include "client/mqtt/topic.h"
#include "protocol/limits.h"

void retained_init(struct retained *retained, struct retained_handlers handlers)
{
	*retained = (struct retained){ handlers, json_object() };
}

void retained_free(struct retained *retained)
{
	json_decref(retained->topics);
}

static void apply(struct retained *retained, const char *topic, const char *text, bool replayed)
{
	retained->handlers.apply(retained->handlers.context, topic, text, replayed);
}

/* The board's own topic and everyone's may both retain a screen of one name. */
static const char *find_twin(const struct retained *retained, const char *topic)
{
	const char *other;
	json_t *entry;

	json_object_foreach(retained->topics, other, entry)
		if (strcmp(other, topic) != 0 && !strcmp(topic_leaf(other), topic_leaf(topic)) &&
		    message_flag(entry, "retained"))
			return other;
	return NULL;
}

static void remove_screen(struct retained *retained, const char *topic)
{
	const char *twin = find_twin(retained, topic);

	if (twin)
		apply(retained, twin, message_text(json_object_get(retained->topics, twin), "text"),
		      true);
	else
		apply(retained, topic, "", false);
	json_object_del(retained->topics, topic);
}

/* Screens with a ttl and ever new names would otherwise pile up here. */
static void forget_unretained(struct retained *retained)
{
	const char *topic;
	json_t *entry;
	void *next;

	json_object_foreach_safe(retained->topics, next, topic, entry) {
		if (!message_flag(entry, "retained"))
			json_object_del(retained->topics, topic);
	}
}

static json_t *add_topic(struct retained *retained, const char *topic)
{
	json_t *entry = json_object();

	if (json_object_size(retained->topics) >= LIMIT_SCREENS)
		forget_unretained(retained);
	json_object_set_new_nocheck(retained->topics, topic, entry);
	return entry;
}

void retained_note(struct retained *retained, const char *topic, const char *text, bool replayed)
{
	json_t *entry = json_object_get(retained->topics, topic);

	if (!*text) {
		remove_screen(retained, topic);
		return;
	}
	if (!entry && !replayed)
		retained->handlers.recall(retained->handlers.context, topic);
	if (!entry)
		entry = add_topic(retained, topic);

	/* A replay is never newer than what this connection has already heard. */
	bool known = message_flag(entry, "heard") || message_has(entry, "text", text);

	if (!replayed || !known) {
		json_object_set_new(entry, "text", json_string_nocheck(text));
		apply(retained, topic, text, replayed);
	}
	if (replayed)
		json_object_set_new(entry, "retained", json_true());
	json_object_set_new(entry, "heard", json_true());
}

void retained_begin_replay(struct retained *retained)
{
	const char *topic;
	json_t *entry;

	json_object_foreach(retained->topics, topic, entry)
		json_object_del(entry, "heard");
}

void retained_end_replay(struct retained *retained)
{
	const char *topic;
	json_t *entry;
	void *next;

	json_object_foreach_safe(retained->topics, next, topic, entry) {
		if (message_flag(entry, "retained") && !message_flag(entry, "heard"))
			remove_screen(retained, topic);
	}
}
