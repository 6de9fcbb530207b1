/* Which of the keypad's names steer the menu and the rotation. */
#pragma once

#include <stdbool.h>

#include "daemon/display/settings.h"
#include "protocol/key.h"

/* Each role is numbered by the key that usually has it. An empty name is no key. */
struct key_roles {
	struct key_name menu[KEY_ESCAPE + 1]; /* "auto" is the usual key, which clients may take */
	struct key_name rotation[KEY_ESCAPE + 1];
};

/* The `enum key` that a key acts as in the menu, or outside it; or -1. */
int key_role_in_menu(const struct key_roles *roles, const char *name);
int key_role_in_rotation(const struct key_roles *roles, const char *name);

/* Whether a key is named for only one of menu_up and menu_down. */
bool key_roles_go_one_way(const struct key_roles *roles);

/* As in LCDd, the menu's own key cannot be reserved, and those that steer it can only be shared. */
bool key_is_withheld(const struct key_roles *roles, const char *name, bool exclusive);
