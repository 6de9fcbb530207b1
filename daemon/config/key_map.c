#include "daemon/config/key_map.h"

#include <ctype.h>
#include <string.h>

#include "daemon/display/settings.h"
#include "protocol/key.h"

/* "up" is meant as "Up", and as another key it would silently do nothing. */
static const char *usual_spelling(const char *name)
{
	for (const char *const *known = key_names; *known; known++)
		if (!strcasecmp(*known, name))
			return *known;
	return name;
}

static bool add_name(struct key_map *map, char *item, struct reason *why)
{
	char *colon = strchr(item, ':');
	int index = colon ? toupper((unsigned char)colon[1]) - 'A' : -1;

	if (colon == item || index < 0 || index >= KEY_LETTERS || colon[2])
		return reason_set(why,
		                  "expected NAME:LETTER with a letter from A to Y, as in Up:B, not "
		                  "\"%s\"",
		                  item);
	if (*map->names[index].text)
		return reason_set(why, "%c is named twice", 'A' + index);
	*colon = '\0';
	return option_text(&(struct config_option){ .size = sizeof map->names->text },
	                   usual_spelling(item), map->names[index].text, why);
}

bool option_key_map(const struct config_option *option UNUSED, const char *value, void *field,
                    struct reason *why)
{
	struct key_map *map = field;
	char item[128];

	memset(map, 0, sizeof *map);
	map->off = !strcasecmp(value, "none") || !strcasecmp(value, "off");
	while (!map->off && config_next_item(&value, item, sizeof item)) {
		if (!add_name(map, item, why))
			return false;
		map->given = true;
	}
	return true;
}
