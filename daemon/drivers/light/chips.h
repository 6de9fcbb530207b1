/* The LED drivers that light some I2C modules. */
#pragma once

#include "daemon/display/light_driver.h"

/* Fills in the settings for a chip's or a module's name, and an address or 0 for the usual one. */
bool chip_light_choose(struct light_settings *settings, const char *name, int address,
                       struct reason *why);
