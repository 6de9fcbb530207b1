#include "daemon/config/light.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "daemon/drivers/light/chips.h"
#include "daemon/drivers/light/sysfs.h"
#include "daemon/scene/settings.h"

#define DIGITS "0123456789"

static const char *const exit_modes[] = { "keep", "off", NULL };

static bool parse_color(const struct config_option *option UNUSED, const char *value, void *field,
                        struct reason *why)
{
	return color_parse(value, field, why);
}

/* Reads H:MM or HH:MM, up to 24:00, and moves past it. Returns seconds after midnight, or -1. */
static int read_time_of_day(const char **text)
{
	size_t digits = strspn(*text, DIGITS);
	const char *colon = *text + digits;

	if (digits < 1 || digits > 2 || *colon != ':' || strspn(colon + 1, DIGITS) != 2)
		return -1;

	long hour = strtol(*text, NULL, 10), minute = strtol(colon + 1, NULL, 10);

	if (minute > 59 || hour > 24 || (hour == 24 && minute > 0))
		return -1;
	*text = colon + 3;
	return (int)(hour % 24 * 3600 + minute * 60);
}

static bool parse_night(const struct config_option *option UNUSED, const char *value, void *field,
                        struct reason *why)
{
	struct night *night = field;
	const char *rest = value;

	*night = (struct night){ 0 };
	if (!strcasecmp(value, "off"))
		return true;
	night->start = read_time_of_day(&rest);
	rest += strspn(rest, " -–");
	night->end = read_time_of_day(&rest);
	if (night->start < 0 || night->end < 0 || *rest)
		return reason_set(why, "expected two times such as 23:00-07:00, or off, not \"%s\"",
		                  value);
	if (!night_is_set(*night))
		return reason_set(why, "the night must not end at the time when it begins");
	return true;
}

static bool parse_chip(const char *value, struct light_settings *light, struct reason *why)
{
	const struct config_option addresses = { .min = 0x03, .max = 0x77 };
	const char *colon = strchrnul(value, ':');
	int address = 0;
	char name[32];

	if (*colon && (strncasecmp(colon, ":0x", 3) != 0 ||
	               !option_number(&addresses, colon + 1, &address, why)))
		return reason_set(why, "expected an address from 0x03 to 0x77, not \"%s\"",
		                  colon + 1);
	snprintf(name, sizeof name, "%.*s", (int)(colon - value), value);
	return chip_light_choose(light, name, address, why);
}

static bool parse_device(const struct config_option *option UNUSED, const char *value, void *field,
                         struct reason *why)
{
	struct light_settings *light = field;

	light->set = NULL;
	memset(light->folder, 0, sizeof light->folder);
	if (!*value || !strcasecmp(value, "auto"))
		return true;
	if (*value != '/')
		return parse_chip(value, light, why);
	light->set = sysfs_light_set;
	if (!option_text(&(struct config_option){ .size = sizeof light->folder }, value,
	                 light->folder, why))
		return false;
	for (char *end = strchr(light->folder, '\0') - 1; end > light->folder && *end == '/'; end--)
		*end = '\0';
	return true;
}

#define FIELD(member) OPTION_FIELD(struct scene_settings, member)

const struct config_option light_options[] = {
	{ "light", "brightness", option_number, FIELD(light.level), "100", .max = FULL_LIGHT },
	{ "light", "color", parse_color, FIELD(light.color), .fallback = "white" },
	{ "light", "idle_brightness", option_number, FIELD(idle_level), "0", .max = FULL_LIGHT },
	{ "light", "night", parse_night, FIELD(night), .fallback = "off" },
	{ "light", "night_brightness", option_number, FIELD(night_level), "0", .max = FULL_LIGHT },
	{ "light", "at_exit", option_choice, FIELD(light_at_exit), "keep", .names = exit_modes },
	{ 0 },
};

#define DEVICE_FIELD(member) OPTION_FIELD(struct light_settings, member)

const struct config_option light_device_options[] = {
	{ "light", "device", parse_device, .fallback = "auto" },
	{ "light", "i2c", option_text, DEVICE_FIELD(bus), .fallback = NULL },
	{ "light", "invert", option_flag, DEVICE_FIELD(invert), .fallback = "no" },
	{ 0 },
};

void light_finish(struct panel_settings *panel)
{
	bool on_i2c = panel->bus.address && *panel->bus.device;

	if (!*panel->light.bus)
		snprintf(panel->light.bus, sizeof panel->light.bus, "%s",
		         on_i2c ? panel->bus.device : "/dev/i2c-1");
}
