/* Defaults that follow from a choice of module or board, as lists of KEY=VALUE. */
#pragma once

#include "common/reason.h"

struct preset {
	const char *name, *values;
};

/* An RW1063's times with the slowest oscillator. */
#define RW1063_AT_190_KHZ "command_time=53us data_time=53us clear_time=2.2ms"

/* Each ends in an empty row. */
extern const struct preset module_presets[], board_presets[];

/* The values of the preset with that name, or NULL. */
const char *preset_find(const struct preset *presets, const char *name, struct reason *why);
