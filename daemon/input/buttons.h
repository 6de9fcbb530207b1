/*
 * Buttons on GPIO lines. The kernel reports their edges, so nothing polls. A chip may itself be on
 * a slow bus, so a thread of their own reads them.
 */
#pragma once

#include <event2/event.h>

#include "daemon/display/settings.h"

struct keypad_settings {
	char chip[DEVICE_NAME_SIZE]; /* a path or a label */
	enum bias bias;
	bool active_low;
	int64_t debounce;
	struct buttons buttons;
};

struct keypad;

/* `press` is called on the loop. */
struct keypad *keypad_new(struct event_base *base, void (*press)(void *context, const char *key),
                          void *context);
void keypad_free(struct keypad *keypad);

/*
 * Claim and release the lines. Both wait on the chip, so keep them off a running loop. While the
 * lines cannot be had, the keypad says so once and keeps trying.
 */
void keypad_open(struct keypad *keypad, const struct keypad_settings *settings);
void keypad_close(struct keypad *keypad);
