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
	bool through_lcdd;   /* LCDd goes on driving the display, and keeps its port */
};

/* drivers.c: chooses the driver, and imports its display. */
void import_driver(struct import *import);

/* For a display's own step. Its ROM is either known, or follows from `CharMap`. */
void import_size(struct import *import, const char *fallback);
void import_rom(struct import *import, enum rom rom, const char *encoding);
void import_character_map(struct import *import);

/* The encoding of the clients' text that `CharMap` stands for. */
const char *import_take_encoding(struct import *import);

/* hd44780.c. The second is only for a section that passes the first. */
bool import_knows_connection(const struct lcdd_section *driver);
void import_hd44780(struct import *import);

/* serial.c: two drivers, and three of the hd44780 driver's connection types. */
void import_matrix_orbital(struct import *import);
void import_crystalfontz(struct import *import);
void import_ezio(struct import *import);
void import_lcdserializer(struct import *import);
void import_lcd2usb(struct import *import);

/* server.c: [server] and [menu]. */
void import_server(struct import *import);
