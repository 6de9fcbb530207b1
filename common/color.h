/* Colours as 0xrrggbb, and as people write them. */
#pragma once

#include <stdint.h>

#include "common/reason.h"

enum { WHITE = 0xffffff, RED = 0xff0000, AMBER = 0xffbf00 };

enum channel { CHANNEL_RED, CHANNEL_GREEN, CHANNEL_BLUE, CHANNELS };

struct color_code {
	char text[sizeof "#rrggbb"];
};

/* A name or #rrggbb, in any letter case. */
bool color_parse(const char *text, uint32_t *color, struct reason *why);
struct color_code color_format(uint32_t color);

/* From 0 to 255. */
int color_channel(uint32_t color, enum channel channel);

/* The colour that is `percent` of the way from one to the other. */
uint32_t color_mix(uint32_t from, uint32_t to, int percent);
