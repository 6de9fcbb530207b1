/* Character modules on a serial port. One driver serves them all, each through its command set. */
#pragma once

#include "daemon/display/driver.h"

extern const struct driver_ops serial_driver;

extern const struct command_set matrix_orbital_commands, adafruit_commands, crystalfontz_commands,
	ezio_commands, lcdserializer_commands;
