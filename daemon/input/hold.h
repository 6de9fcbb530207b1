/* What a key does by being held: a long press is Escape, and in the menu Up and Down repeat. */
#pragma once

#include <event2/event.h>

#include "daemon/input/key_source.h"
#include "daemon/input/keys.h"

struct hold;

struct hold *hold_new(struct event_base *base, struct keys *keys);
void hold_free(struct hold *hold);

void hold_configure(struct hold *hold, const struct hold_settings *settings);

/* Turns an event into presses, now or later. The context is the `struct hold`. */
void hold_take(void *context, const struct key_event *event);
