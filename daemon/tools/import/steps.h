/* The steps of an import, and what the earlier ones find out for the later. */
#pragma once

#include "daemon/display/charset/charset.h"
#include "daemon/tools/import/lcdd_conf.h"
#include "daemon/tools/import/result.h"

struct import {
	struct lcdd_section server, menu;
	struct lcdd_section driver; /* of the display that is imported */
	struct result *result;

	int cols, rows;
	int controllers;
	enum rom rom;
	const char *encoding;
	bool light_is_fixed; /* LCDd never switches this wiring's light */
};

/* drivers.c: chooses the driver, and imports its display. */
void import_driver(struct import *import);

/* Gives a virtual panel, with a warning, for what lcdmux cannot drive. */
void import_virtual_panel(struct import *import, const struct ini_entry *entry);

/* hd44780.c */
void import_hd44780(struct import *import);

/* server.c: [server] and [menu]. */
void import_server(struct import *import);
