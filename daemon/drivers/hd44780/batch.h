/* Instructions on their way to the bus, with their cost and the state in which they end. */
#pragma once

#include "daemon/display/driver.h"
#include "daemon/drivers/hd44780/bus/bus.h"
#include "daemon/drivers/hd44780/geometry.h"

enum instruction {
	CLEAR = 0x01,
	RETURN_HOME = 0x02,
	ENTRY_FORWARDS = 0x06,
	DISPLAY_OFF = 0x08,
	DISPLAY_ON = 0x0c,
	SHIFT_LEFT = 0x18,
	SHIFT_RIGHT = 0x1c,
	FUNCTION_SET = 0x20,
	SET_CGRAM_ADDRESS = 0x40,
	SET_DDRAM_ADDRESS = 0x80,
};

/* Added to DISPLAY_ON. */
enum { CURSOR_BLINK = 0x01, CURSOR_UNDERLINE = 0x02, CURSOR_ANY = 0x03 };

/* A row of CGRAM that has not been written. No glyph has it, for a row is five bits. */
enum { UNKNOWN_ROW = 0xff };

/* Two passes over DDRAM and one over CGRAM, for a frame and a heal on each controller. */
enum { BATCH_ROOM = 4 * MAX_CHIPS * MEMORY_SIZE };

/* What a controller holds, if nothing has disturbed it. */
struct shadow {
	uint8_t memory[MEMORY_SIZE];
	int counter;     /* a place, or NOWHERE */
	int shift;       /* cells by which the picture has moved left, less than a line */
	uint8_t control; /* the last DISPLAY_ON or DISPLAY_OFF */
};

struct batch {
	const struct panel_settings *settings;
	struct geometry geometry;
	struct timing timing;
	struct bus_traits traits;
	struct shadow shadows[MAX_CHIPS];
	int brightness; /* of an OLED. At 0, every DISPLAY_ON goes out as DISPLAY_OFF */
	struct panel_counters counters;
	int64_t cost;
	size_t count;
	struct op *ops; /* BATCH_ROOM of them; NULL in a copy that only tries a plan out */
};

/* The mask of all controllers. */
unsigned batch_all_chips(const struct batch *batch);

/* Adds an op, and leaves the shadows as they are. */
void batch_raw(struct batch *batch, struct op op);

/* Adds one of `enum instruction` for a mask of controllers. */
void batch_command(struct batch *batch, unsigned chips, uint8_t instruction);

/* Allows the last op at least this long. */
void batch_wait(struct batch *batch, int64_t time);

/* Brings a controller's address counter to a place, unless it is there. */
void batch_seek(struct batch *batch, int chip, int place);

/* Writes a byte of a controller's memory. */
void batch_write(struct batch *batch, int chip, int place, uint8_t value);
