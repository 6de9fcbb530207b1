/*
 * Character OLEDs take the HD44780's instructions, but start in their own ways. They have no light:
 * dark is the display switched off.
 */
#pragma once

#include "daemon/drivers/hd44780/batch.h"

struct character_oled {
	int64_t power_up; /* how long it is left alone before a start */

	/* As a driver's check(). */
	const char *(*check)(const struct panel_settings *settings, struct reason *why);

	/* Sets up its interface and its own modes, from any state, and unseen if they were right.
	 */
	void (*set_modes)(struct batch *batch, bool first);

	/* Sends the batch's `brightness`. NULL if it cannot dim. */
	void (*dim)(struct batch *batch);
};

extern const struct character_oled us2066_oled, ws0010_oled;
