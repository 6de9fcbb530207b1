#include "daemon/config/key_options.h"

#include "daemon/input/key_roles.h"

#define ROLE(key, member, name)                                                                    \
	{                                                                                          \
		"keys", key, option_place, OPTION_FIELD(struct key_roles, member),                 \
			.fallback = (name)                                                         \
	}

const struct config_option key_role_options[] = {
	ROLE("menu", menu[KEY_ESCAPE], "Escape"),
	ROLE("menu_enter", menu[KEY_ENTER], "Enter"),
	ROLE("menu_up", menu[KEY_UP], "Up"),
	ROLE("menu_down", menu[KEY_DOWN], "Down"),
	ROLE("menu_left", menu[KEY_LEFT], "auto"),
	ROLE("menu_right", menu[KEY_RIGHT], "auto"),
	ROLE("hold", rotation[KEY_ENTER], "Enter"),
	ROLE("previous_screen", rotation[KEY_LEFT], "Left"),
	ROLE("next_screen", rotation[KEY_RIGHT], "Right"),
	{ 0 },
};
