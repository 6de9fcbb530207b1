/* Who gets a key: its reserver, the open menu, the shown screen's owner, or else the rotation. */
#pragma once

#include "daemon/display/display.h"
#include "daemon/input/key_roles.h"
#include "daemon/scene/menu/menu.h"
#include "daemon/screens/budget.h"

/* A client that can reserve keys. Set the first two members, and leave the rest as zeros. */
struct key_holder {
	void (*press)(void *context, const char *key);
	void *context;
	LIST_HEAD(, reservation) reservations;
	int count;
	size_t bytes;
};

struct keys *keys_new(struct scene *scene, struct menu *menu, struct display *display,
                      struct budget *budget);
void keys_free(struct keys *keys);

/* Must come before the first key. */
void keys_set_roles(struct keys *keys, const struct key_roles *roles);

/* So must this. `listen` gets each key that no client or open menu took: true if it was heard. */
void keys_set_listener(struct keys *keys, bool (*listen)(void *context, const char *key),
                       void *context);

/* False if nobody took the key. */
bool keys_route(struct keys *keys, const char *key);

/* Wakes the light if it is dimmed. A real button's press that does so must do nothing else. */
bool keys_wake(struct keys *keys);

/* A real button's press: wakes or routes. The context is the `struct keys`. */
void keys_press(void *context, const char *key);

/* Whether this key would now repeat while it is held. */
bool keys_repeats(const struct keys *keys, const char *key);

/* Whether an alert or a menu has the display, which Escape would end. */
bool keys_can_dismiss(const struct keys *keys);

/* Whether nobody but `holder` has reserved the key. */
bool keys_is_free(const struct keys *keys, const struct key_holder *holder, const char *key);

/* Whether the budget allows `holder` this many reservations in all. */
bool keys_have_room(const struct keys *keys, const struct key_holder *holder, size_t count);

/* An exclusive reservation tolerates no other. A shared one only answers keys_is_reserved(). */
bool keys_reserve(struct keys *keys, struct key_holder *holder, const char *key, bool exclusive);
bool keys_is_reserved(const struct keys *keys, const struct key_holder *holder, const char *key);

/* NULL is all of them. */
void keys_release(struct keys *keys, struct key_holder *holder, const char *key);
