/* lcdmuxd --probe: what is connected, and a configuration to start from. */
#pragma once

/*
 * `target` is NULL for every bus, an I2C bus ("/dev/i2c-1" or "1"), or an address on one ("1:0x27",
 * or just "0x27"). Only an address that is named is written to. Returns the exit status.
 */
int probe_run(const char *target);
