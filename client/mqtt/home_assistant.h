/* The payloads of Home Assistant's MQTT integration. Each function returns a new value. */
#pragma once

#include <jansson.h>

#include "common/reason.h"

/* The board's discovery messages, by topic. `keys` is an array of the names of its buttons. */
json_t *home_assistant_discovery(const char *prefix, const char *board, json_t *keys);

/* The array of requests for a command to a JSON light; or NULL and what is wrong. */
json_t *home_assistant_light_requests(json_t *command, struct reason *why);

/* The state of that light, from a snapshot or a `frame` event. */
json_t *home_assistant_light_state(const json_t *picture);

json_t *home_assistant_key_event(const char *key);
