#include "daemon/config/light.h"

#include <stdlib.h>
#include <string.h>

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
