/* The connection to the broker, which comes back when the broker does. It logs its own troubles. */
#pragma once

#include "client/mqtt/settings.h"

struct publication {
	const char *topic;
	const void *payload;
	size_t size;
	bool replayed; /* the broker had retained it, and sends it because we have just subscribed
	                */
};

struct broker_handlers {
	void (*connected)(void *context); /* with no subscriptions */
	void (*received)(void *context, const struct publication *publication);
	void *context;
};

/* However a connection ends, the broker retains `will` on `will_topic`. All three are only lent. */
struct broker *broker_new(const struct settings *settings, const char *will_topic, const char *will,
                          struct broker_handlers handlers);
void broker_free(struct broker *broker);

/* Call broker_run() when the descriptor is readable, and at that time at the latest. */
int broker_fd(const struct broker *broker);
int64_t broker_due(const struct broker *broker);
void broker_run(struct broker *broker);

bool broker_is_connected(const struct broker *broker);

/* These do nothing while there is no connection. */
void broker_subscribe(struct broker *broker, const char *filter);
void broker_publish(struct broker *broker, const char *topic, const char *text, bool retain);

/* Has the broker replay what it retains on one topic, if anything. */
void broker_recall(struct broker *broker, const char *topic);
