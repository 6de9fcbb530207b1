/* Who gets a key: its reserver, the open menu, the shown screen's owner, or else the rotation. */
#pragma once

#include "daemon/net/hub.h"

struct key_holder {
	void (*press)(void *context, const char *key);
	void *context;
	int count; /* of its reservations */
};

struct keys *keys_new(struct hub *hub);
void keys_free(struct keys *keys);

/* The context is a `struct keys`, so that this can be handed to any source of keys. */
void keys_press(void *context, const char *key);

/* Whether nobody but `holder` has reserved the key. */
bool keys_is_free(const struct keys *keys, const struct key_holder *holder, const char *key);

/* An exclusive reservation tolerates no other. A shared one only answers keys_is_reserved(). */
bool keys_reserve(struct keys *keys, struct key_holder *holder, const char *key, bool exclusive);
bool keys_is_reserved(const struct keys *keys, const struct key_holder *holder, const char *key);

/* NULL is all of them. */
void keys_release(struct keys *keys, struct key_holder *holder, const char *key);
