#include "common/color.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "common/names.h"

/* These are colours of light, so each has a channel at full strength. */
static const struct {
	const char *name;
	uint32_t color;
} named[] = {
	{ "white", WHITE },      { "red", RED },         { "orange", 0xff8000 },
	{ "amber", AMBER },      { "yellow", 0xffff00 }, { "green", 0x00ff00 },
	{ "cyan", 0x00ffff },    { "blue", 0x0000ff },   { "purple", 0x8000ff },
	{ "magenta", 0xff00ff }, { "pink", 0xff60a0 },
};

bool color_parse(const char *text, uint32_t *color, struct reason *why)
{
	const char *names[COUNT(named) + 1] = { 0 };

	if (*text == '#' && strspn(text + 1, "0123456789abcdefABCDEF") == 6 && !text[7]) {
		*color = (uint32_t)strtoul(text + 1, NULL, 16);
		return true;
	}
	for (size_t i = 0; i < COUNT(named); i++)
		names[i] = named[i].name;

	int index = names_find_any_case(names, text);

	if (index < 0)
		return reason_set(why, "\"%.64s\" is not a colour such as red or #ff8000%s", text,
		                  names_hint(names, text).text);
	*color = named[index].color;
	return true;
}

struct color_code color_format(uint32_t color)
{
	struct color_code code;

	snprintf(code.text, sizeof code.text, "#%06x", color & WHITE);
	return code;
}

int color_channel(uint32_t color, enum channel channel)
{
	return (int)(color >> 8 * (CHANNEL_BLUE - channel) & 0xff);
}

uint32_t color_mix(uint32_t from, uint32_t to, int percent)
{
	uint32_t mixed = 0;

	for (enum channel channel = 0; channel < CHANNELS; channel++) {
		int start = color_channel(from, channel), end = color_channel(to, channel);

		mixed = mixed << 8 | (uint32_t)(start + (end - start) * percent / 100);
	}
	return mixed;
}
