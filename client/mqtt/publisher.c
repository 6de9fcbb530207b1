#include "client/mqtt/publisher.h"

#include <stdlib.h>

#include "client/cli/message.h"
#include "client/mqtt/home_assistant.h"
#include "client/mqtt/topic.h"
#include "common/alloc.h"
#include "protocol/key.h"
#include "protocol/limits.h"

struct publisher {
	struct broker *broker;
	const struct settings *settings;
	bool online;
	json_t *keys;      /* the usual names, and any others that have been pressed */
	json_t *light;     /* as published, or NULL */
	json_t *new_light; /* as last seen */
	int64_t light_due;
};

struct publisher *publisher_new(struct broker *broker, const struct settings *settings)
{
	struct publisher *publisher = ALLOC(struct publisher);

	*publisher = (struct publisher){
		.broker = broker, .settings = settings, .keys = json_array(), .light_due = NEVER
	};
	for (const char *const *key = key_names; *key; key++)
		json_array_append_new(publisher->keys, json_string(*key));
	return publisher;
}

void publisher_free(struct publisher *publisher)
{
	json_decref(publisher->keys);
	json_decref(publisher->light);
	json_decref(publisher->new_light);
	free(publisher);
}

static void publish(const struct publisher *publisher, const char *leaf, const char *text,
                    bool retain)
{
	char *topic = topic_new(publisher->settings->board, leaf);

	broker_publish(publisher->broker, topic, text, retain);
	free(topic);
}

static void publish_json(const struct publisher *publisher, const char *leaf, const json_t *value,
                         bool retain)
{
	char *text = json_dumps(value, JSON_COMPACT);

	publish(publisher, leaf, text, retain);
	free(text);
}

static void publish_status(const struct publisher *publisher)
{
	publish(publisher, TOPIC_STATUS, publisher->online ? STATUS_ONLINE : STATUS_OFFLINE, true);
}

static void publish_discovery(const struct publisher *publisher)
{
	const struct settings *settings = publisher->settings;
	const char *topic;
	json_t *config;

	if (!settings->discovery)
		return;

	json_auto_t *messages =
		home_assistant_discovery(settings->discovery, settings->board, publisher->keys);

	json_object_foreach(messages, topic, config) {
		char *text = json_dumps(config, JSON_COMPACT);

		broker_publish(publisher->broker, topic, text, true);
		free(text);
	}
}

void publisher_announce(struct publisher *publisher)
{
	publish_discovery(publisher);
	if (publisher->light)
		publish_json(publisher, TOPIC_LIGHT, publisher->light, true);
	publish_status(publisher);
}

void publisher_set_online(struct publisher *publisher, bool online)
{
	if (online == publisher->online)
		return;
	publisher->online = online;
	publish_status(publisher);
}

void publisher_deny_offline(struct publisher *publisher)
{
	if (publisher->online)
		publish_status(publisher);
}

void publisher_press(struct publisher *publisher, const char *key)
{
	json_auto_t *event = home_assistant_key_event(key);

	/* Home Assistant drops an event whose type discovery has not listed. */
	if (!message_lists(publisher->keys, key) && json_array_size(publisher->keys) < LIMIT_KEYS) {
		json_array_append_new(publisher->keys, json_string(key));
		publish_discovery(publisher);
	}
	publish_json(publisher, TOPIC_KEY, event, false);
}

void publisher_set_light(struct publisher *publisher, const json_t *picture, int64_t due)
{
	json_t *light = home_assistant_light_state(picture);

	if (json_equal(light, publisher->light))
		publisher->light_due = NEVER;
	else if (json_equal(light, publisher->new_light))
		publisher->light_due = MIN(publisher->light_due, due);
	else
		publisher->light_due = due;
	json_decref(publisher->new_light);
	publisher->new_light = light;
}

int64_t publisher_due(const struct publisher *publisher)
{
	return publisher->light_due;
}

void publisher_run(struct publisher *publisher, int64_t now)
{
	if (now < publisher->light_due)
		return;
	json_decref(publisher->light);
	publisher->light = json_incref(publisher->new_light);
	publisher->light_due = NEVER;
	publish_json(publisher, TOPIC_LIGHT, publisher->light, true);
}
