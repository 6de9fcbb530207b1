/*
 * A panel on a mock bus and a simulated clock, for tests of the HD44780 driver. It takes the place
 * of daemon/drivers/hd44780/bus/bus.c, so that a test can watch every pulse and spoil any.
 */
#pragma once

#include "daemon/display/fit.h"
#include "daemon/display/panel.h"
#include "daemon/drivers/hd44780/bus/bus.h"
#include "daemon/drivers/hd44780/model.h"
#include "tests/unit/unit.h"

enum { DARK = -1, GLYPH = 0 };

enum mock_wiring { FOUR_LINES, FOUR_LINES_GROUNDED, EIGHT_LINES, SERIAL, WIRINGS };

/* What an eye sees in a cell: a ROM code, DARK, or GLYPH and its dots. */
struct seen {
	int code;
	uint8_t dots[DOT_ROWS];
};

struct sight {
	struct seen cells[MAX_ROWS][MAX_COLS];
	struct cursor cursor;
};

struct bus {
	/* Set these between mock_new() and mock_start(). */
	struct panel_settings settings;
	enum mock_wiring wiring;
	bool can_read, has_keys, taken;
	int64_t pace; /* the time that a pulse takes */

	/* Faults, and things to happen. A countdown is in pulses, and strikes when it reaches 0. */
	bool unplugged, misreads;
	int lose_in, repeat_in, fail_in, presses;
	void (*after_pulse)(struct bus *mock);

	struct model models[2];
	struct panel *panel;
	struct fit *fit;
	struct frame frame, fitted;
	int64_t refit_at;
	uint64_t serial;
	int64_t now;
	bool light, after_data;
	int sends, reads, jobs, light_changes;
	struct sight before; /* the last mock_draw() */
};

/* Every layout that a module comes in. */
enum { LAYOUTS = 13 };
struct bus *mock_of_layout(int layout);

/* A cold a00 panel on a PCF8574's costs, with healing off. */
struct bus *mock_new(int cols, int rows);

/* Starts on `mock->frame`, and draws it if it can. */
void mock_start(struct bus *mock);

/* Fails the test if the controller ever got anything too early. */
void mock_free(struct bus *mock);

/* Hands over `mock->frame`. */
void mock_submit(struct bus *mock);

/* Hands it over and works until it is drawn. Returns the number of instructions that it took. */
int mock_draw(struct bus *mock);

/* When the panel has its next job, or the frame is to be fitted again. */
int64_t mock_due(const struct bus *mock);

/* Waits for the next job and does it. */
void mock_work(struct bus *mock);

/* Lets time pass, and does the jobs that fall due. */
void mock_wait(struct bus *mock, int64_t time);

/* One enable pulse, or one byte of a serial port. */
void mock_pulse(struct bus *mock, int chip, bool rs, int lines);

/* Replaces a row of `mock->frame`. */
void mock_print(struct bus *mock, int row, const char *utf8);

struct panel_report mock_report(const struct bus *mock);
struct sight mock_sight(const struct bus *mock);

/* The dots of a cell that needs a slot, or NULL. They last until the next call. */
const uint8_t *mock_glyph(const struct bus *mock, const struct cell *cell);

/* Whether the glass shows the frame, with no more stand-ins than the slots excuse. */
bool mock_is_right(const struct bus *mock);

/* The same, with any number of stand-ins. */
bool mock_is_readable(const struct bus *mock);

/* For `after_pulse`: no cell shows a glyph but its own old or new one. */
void mock_check_glyphs(struct bus *mock);
