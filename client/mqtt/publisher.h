/* What the board tells the broker: discovery, its status, its light and its keys. */
#pragma once

#include <jansson.h>

#include "client/mqtt/broker.h"

#define STATUS_ONLINE "online"
#define STATUS_OFFLINE "offline"

struct publisher *publisher_new(struct broker *broker, const struct settings *settings);
void publisher_free(struct publisher *publisher);

/* Publishes all that is retained again, for a new connection. */
void publisher_announce(struct publisher *publisher);

void publisher_set_online(struct publisher *publisher, bool online);

/* Call when "offline" is heard on our status: it may be the late will of an earlier connection. */
void publisher_deny_offline(struct publisher *publisher);

void publisher_press(struct publisher *publisher, const char *key);

/* Takes the light from a picture. A change is published at `due`, if it lasts until then. */
void publisher_set_light(struct publisher *publisher, const json_t *picture, int64_t due);

/* Call publisher_run() at that time at the latest. */
int64_t publisher_due(const struct publisher *publisher);
void publisher_run(struct publisher *publisher, int64_t now);
