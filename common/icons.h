/* The built-in icons. The daemon draws them, and `lcdmux pages` checks their names. */
#pragma once

#include <stddef.h>

#include "common/glass.h"

/* An icon without dots is a character, which costs no slot where the ROM has it. */
struct icon {
	const char *name;
	uint32_t ch; /* for one with dots, what is shown when the slots have run out */
	uint8_t dots[DOT_ROWS];
};

extern const struct icon icons[];

/* The index of an icon, or -1. */
int icons_find(const char *name);

/* The icons' names in turn. NULL past the last. */
const char *icon_name(size_t index);

/* As names_nearest(). */
const char *icon_nearest(const char *typo);
