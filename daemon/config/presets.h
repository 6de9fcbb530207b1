/* Defaults that follow from a choice of module, board, bus or controller, as lists of KEY=VALUE. */
#pragma once

#include "common/reason.h"
#include "daemon/drivers/hd44780/bus/settings.h"

struct preset {
	const char *name, *values;
};

/* Each ends in an empty row. */
extern const struct preset module_presets[], board_presets[];

/* The values of the preset with that name, or NULL. */
const char *preset_find(const struct preset *presets, const char *name, struct reason *why);

const char *preset_for_bus(enum bus_kind kind);
const char *preset_for_controller(enum controller controller);

/* The name of the board that an expander is taken to be on; NULL for other buses. */
const char *preset_usual_board(enum bus_kind kind);

#define PRESET_PLATE_KEYS "Enter=A0 Right=A1 Down=A2 Up=A3 Left=A4"
