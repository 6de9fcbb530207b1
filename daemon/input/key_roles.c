#include "daemon/input/key_roles.h"

#include <string.h>

#include "common/macros.h"
#include "common/names.h"

static bool is_auto(const char *name)
{
	return !strcasecmp(name, "auto");
}

/* If one key is named for several roles, it has the first of these. */
static int find_named(const struct key_name *names, const char *name)
{
	static const enum key roles[] = { KEY_ESCAPE, KEY_ENTER, KEY_UP,
		                          KEY_DOWN,   KEY_LEFT,  KEY_RIGHT };

	if (!*name || is_auto(name))
		return -1;
	for (size_t i = 0; i < COUNT(roles); i++)
		if (!strcmp(names[roles[i]].text, name))
			return (int)roles[i];
	return -1;
}

static int find_role(const struct key_name *names, const char *name)
{
	int role = find_named(names, name);
	int usual = names_find(key_names, name);

	if (role < 0 && usual >= 0 && is_auto(names[usual].text))
		return usual;
	return role;
}

int key_role_in_menu(const struct key_roles *roles, const char *name)
{
	return find_role(roles->menu, name);
}

int key_role_in_rotation(const struct key_roles *roles, const char *name)
{
	return find_role(roles->rotation, name);
}

static bool is_named(const struct key_name *name)
{
	return *name->text && !is_auto(name->text);
}

bool key_roles_go_one_way(const struct key_roles *roles)
{
	return is_named(&roles->menu[KEY_UP]) != is_named(&roles->menu[KEY_DOWN]);
}

bool key_is_withheld(const struct key_roles *roles, const char *name, bool exclusive)
{
	int role = find_named(roles->menu, name);

	return role == KEY_ESCAPE || (role >= 0 && exclusive);
}
