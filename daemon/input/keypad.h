/*
 * The keys that are not the panel's own: buttons and an encoder on GPIO lines, and the kernel's
 * input devices. The kernel reports their changes, so nothing polls. A chip may itself be on a
 * slow bus, so a thread of their own reads them.
 */
#pragma once

#include <event2/event.h>

#include "daemon/input/key_source.h"

struct keypad;

/* `take` is called on the loop. */
struct keypad *keypad_new(struct event_base *base,
                          void (*take)(void *context, const struct key_event *event),
                          void *context);
void keypad_free(struct keypad *keypad);

/*
 * Claim and release the sources. Both wait on devices, so keep them off a running loop. While one
 * cannot be had, the keypad says so once and keeps trying, and the others work.
 */
void keypad_open(struct keypad *keypad, const struct keypad_settings *settings);
void keypad_close(struct keypad *keypad);
