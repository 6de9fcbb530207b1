/* What screens and the `backlight` request ask of the light, as JSON. */
#pragma once

#include "daemon/scene/screen.h"
#include "daemon/screens/node.h"

/* Reads a screen's `backlight`, `brightness` and `color`. */
bool light_read_screen(const struct node *screen, struct content *content);

/* Amends `override` by `state`, `brightness` and `color`. The state "auto" first clears it. */
bool light_read_override(const struct node *request, struct light_override *override);

/* A new object of the members that would make this override, with the state as `state_key`. */
json_t *light_describe_override(const struct light_override *override, const char *state_key);
