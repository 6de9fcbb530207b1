/* Puts the controllers into their working mode, from whatever state they are in. */
#pragma once

#include "daemon/drivers/hd44780/batch.h"

/* What a controller needs beyond the HD44780's instructions, before the last Function Set. */
struct extension {
	void (*send)(struct batch *batch, const struct bus_settings *bus);
	int64_t settling; /* to wait after that, when the controller is first started */
};

extern const struct extension st7032_extension;

/* The datasheets' start. It ends with DDRAM cleared, CGRAM unknown and the display off. */
void init_start(struct batch *batch, const struct bus_settings *bus);

/*
 * Restores the nibble order and every mode but the display shift. On a healthy panel the only
 * visible effect is that the cursor is hidden, and with `full_reset` a moment of one-line mode.
 */
void init_restore(struct batch *batch, const struct bus_settings *bus);
