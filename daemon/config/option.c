#include "daemon/config/option.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "common/duration.h"
#include "common/names.h"

static int find_ignoring_case(const char *const *names, const char *value)
{
	for (int i = 0; names[i]; i++)
		if (!strcasecmp(names[i], value))
			return i;
	return -1;
}

bool option_flag(const struct config_option *option UNUSED, const char *value, void *field,
                 struct reason *why)
{
	static const char *const words[] = { "no",   "yes", "off", "on", "false",
		                             "true", "0",   "1",   NULL };
	int index = find_ignoring_case(words, value);

	if (index < 0)
		return reason_set(why, "expected yes or no, not \"%s\"", value);
	*(bool *)field = index % 2 == 1;
	return true;
}

bool option_number(const struct config_option *option, const char *value, void *field,
                   struct reason *why)
{
	bool hex = !strncasecmp(value, "0x", 2);
	char *end;
	long long number = strtoll(value, &end, hex ? 16 : 10);

	if (end == value || *end || number < option->min || number > option->max)
		return reason_set(why, "expected a whole number from %d to %d, not \"%s\"",
		                  option->min, option->max, value);
	*(int *)field = (int)number;
	return true;
}

bool option_choice(const struct config_option *option, const char *value, void *field,
                   struct reason *why)
{
	int index = find_ignoring_case(option->names, value);
	char all[320];

	if (index < 0)
		return reason_set(why, "\"%s\" is not %s%s", value,
		                  names_join(option->names, all, sizeof all),
		                  names_hint(option->names, value).text);
	memcpy(field, &index, sizeof index);
	return true;
}

bool option_duration(const struct config_option *option UNUSED, const char *value, void *field,
                     struct reason *why)
{
	if (duration_parse(value, field))
		return true;
	return reason_set(why, "expected a time such as 500ms, 10s or 30m, or off, not \"%s\"",
	                  value);
}

bool option_text(const struct config_option *option, const char *value, void *field,
                 struct reason *why)
{
	if (strlen(value) >= option->size)
		return reason_set(why, "longer than %zu bytes", option->size - 1);
	strncpy(field, value, option->size); /* pads with zeros, so that settings can be compared */
	return true;
}

bool option_place(const struct config_option *option, const char *value, void *field,
                  struct reason *why)
{
	if (!strcasecmp(value, "off"))
		value = "";
	return option_text(option, value, field, why);
}

bool config_next_item(const char **list, char *item, size_t size)
{
	const char *start = *list + strspn(*list, ", \t");
	size_t length = strcspn(start, ", \t");

	snprintf(item, size, "%.*s", (int)length, start);
	*list = start + length;
	return length > 0;
}
