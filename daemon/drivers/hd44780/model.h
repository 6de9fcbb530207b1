/*
 * An HD44780 or one of its kin, as the datasheets describe it, on the caller's clock. It is plain
 * data: tests read it, and write to it to inject a fault.
 */
#pragma once

#include "common/macros.h"
#include "daemon/display/settings.h"

#define POWER_ON_TIME (40 * MILLISECOND)

struct model {
	uint8_t ddram[128]; /* by address, so that two-line mode leaves gaps */
	uint8_t cgram[64];
	uint8_t address; /* the address counter */
	uint8_t shift;   /* cells by which the picture has moved left, 0 to 79 */
	bool in_cgram;
	bool increment, auto_shift;
	bool display_on, underline, blink;
	bool eight_bit, two_lines, tall;
	bool half;      /* on four data lines, the next nibble is a low one */
	uint8_t latch;  /* the byte that is half transferred */
	uint8_t resets; /* slow Function Sets still to come since power-on */

	/* The ST7032's second instruction table. Without the follower its glass stays blank. */
	bool extended, booster, follower;
	uint8_t contrast;

	enum controller controller;
	struct timing timing;
	int64_t busy_until;
	uint64_t violations; /* illegal modes, and transfers lost because it was busy */
	uint64_t commands, writes, glyph_writes, clears, shifts;
};

/* A controller that is switched on at `now`. */
void model_init(struct model *model, enum controller controller, const struct timing *timing,
                int64_t now);

/* A brown-out: the power-on state, with noise in CGRAM. The counters go on. */
void model_power_on(struct model *model, int64_t now);

/* One enable pulse with RW low. `data` is D7..D0, of which 4-bit mode takes the upper half. */
void model_strobe(struct model *model, bool rs, uint8_t data, int64_t now);

/* One enable pulse with RW high. Returns D7..D0. */
uint8_t model_read(struct model *model, bool rs, int64_t now);

/* A whole byte through the controller's own serial port. */
void model_receive(struct model *model, bool rs, uint8_t value, int64_t now);

/* The DDRAM address under a position of line 0 or 1, or -1 where the glass is not driven. */
int model_address_at(const struct model *model, int line, int position);

/* The code that is seen there, or -1. */
int model_visible(const struct model *model, int line, int position);
