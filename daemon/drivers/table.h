/* Every bus and controller that a configuration can name. A new one is a row in table.c. */
#pragma once

#include "daemon/display/driver.h"

/* Defaults are lists of KEY=VALUE, and sets of pins have a bit for each `enum pin`. */
struct bus_type {
	const char *name;
	const char *defaults;
	const char *board;   /* that it is taken to be on, if it is an expander */
	const char *buttons; /* defaults for those on its spare pins; NULL if it takes none */
	unsigned needed_pins, usable_pins;
	int port_bits;               /* of an expander; 0 where wires end on GPIO lines */
	int max_contrast;            /* if the bus sets the contrast, rather than the controller */
	bool native;                 /* it is the controller's own serial port */
	const struct wiring *wiring; /* for the HD44780 driver */
};

struct controller_type {
	const char *name;
	const struct driver_ops *driver; /* NULL if its family is left out of this build */
	const char *defaults;
	enum glass_kind glass;
	unsigned buses;   /* a bit for each `enum bus_kind`; the virtual one is always allowed */
	bool any_size;    /* it is not laid out as an HD44780 is, in 1, 2 or 4 rows of 80 cells */
	int max_contrast; /* 0 stands for the ST7032's 63 */
	const struct extension *extension;  /* for the HD44780 driver: more to initialise */
	const struct command_set *commands; /* for the serial driver */
	const struct character_oled *oled;  /* for the HD44780 driver: another way to do so */
};

extern const struct bus_type bus_types[BUS_KINDS];
extern const struct controller_type controller_types[CONTROLLERS];
