/* --terminal: the panel drawn on standard output, with the keyboard as its buttons. */
#pragma once

#include "daemon/display/display.h"

struct preview;

/* Ends the loop when the user asks to quit. */
struct preview *preview_new(struct event_base *base, struct display *display,
                            void (*press)(void *context, const char *key), void *context);
void preview_free(struct preview *preview);
