/* Puts the controllers into their working mode, from whatever state they are in. */
#pragma once

#include "daemon/drivers/hd44780/batch.h"

/* The datasheets' start. It ends with DDRAM cleared, CGRAM unknown and the display off. */
void setup_start(struct batch *batch, const struct bus_settings *bus);

/*
 * Restores the nibble order and every mode but the display shift. All that a healthy panel shows of
 * it is that the cursor goes.
 */
void setup_restore(struct batch *batch, const struct bus_settings *bus);

/* The mask of all controllers. */
unsigned setup_all_chips(const struct batch *batch);
