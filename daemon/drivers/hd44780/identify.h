/* Telling what is at an I2C address. */
#pragma once

#include "daemon/display/settings.h"
#include "daemon/io/i2c.h"

struct identified {
	enum bus_kind bus;
	const char *board; /* NULL if the pin map is not known */
	const char *note;  /* how sure that is, and what else to try */
};

/* Whether a display can have that address at all, and whether on its controller's own port. */
bool identify_may_be_display(int address);
bool identify_may_be_native(int address);

/* What is usually at that address. */
enum bus_kind identify_guess(int address);

/* Finds out by writing to the device, which spoils any picture on it. */
bool identify(const char *device, int address, struct identified *identified, struct reason *why);
