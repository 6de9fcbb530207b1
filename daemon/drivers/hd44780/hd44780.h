/* The driver for the HD44780 and its kin, on any wiring. docs/planner.md has the reasoning. */
#pragma once

#include "daemon/display/driver.h"

extern const struct driver_ops hd44780_driver;
