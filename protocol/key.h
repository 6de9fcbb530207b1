/* The keys that the daemon itself acts on. Clients may use any other name too. */
#pragma once

enum key { KEY_UP, KEY_DOWN, KEY_LEFT, KEY_RIGHT, KEY_ENTER, KEY_ESCAPE };

/* In that order, ending in NULL. */
extern const char *const key_names[];
