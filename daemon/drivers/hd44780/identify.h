/* Telling what is at an I2C address. */
#pragma once

#include "daemon/io/i2c.h"

struct identified {
	const char *keys; /* lines of a configuration's [display] */
	const char *note; /* how sure that is, and what else to try */
};

/* The keys for what is usually at that address. */
const char *identify_guess(int address);

/* Finds out by writing to the device, which spoils any picture on it. */
bool identify(const char *device, int address, struct identified *identified, struct reason *why);
