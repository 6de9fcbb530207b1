/* Buttons on GPIO lines. The kernel reports their edges, so nothing polls. */
#pragma once

#include <event2/event.h>

#include "daemon/drivers/hd44780/bus/settings.h"

struct keypad;

/* NULL if there are no buttons. While the lines cannot be had, it says so once and keeps trying. */
struct keypad *keypad_new(struct event_base *base, const struct keypad_settings *settings,
                          void (*press)(void *context, const char *key), void *context);

void keypad_free(struct keypad *keypad);
