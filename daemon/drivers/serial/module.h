/* What serial.c, which decides what to send, shares with the command sets, which know how. */
#pragma once

#include "daemon/drivers/key_queue.h"
#include "daemon/drivers/serial/serial.h"
#include "daemon/io/uart.h"

/* In the command sets that have one, this byte begins a command and so cannot be shown. */
enum { ESCAPE = 0xfe };

/* The first member of each command set's own state, which starts as zeros and outlives outages. */
struct module {
	struct driver *driver;
	const struct bus_settings *bus;
	struct uart uart;
	bool reopened; /* after an outage, so its power may have only just come */
	struct key_queue keys;
	struct backlight light; /* as it is wanted */
	int64_t awake_at;       /* when it will be ready for a heal after a reset, or NEVER */

	/* The first failure since the port was opened. After it, nothing is sent or received. */
	bool failed;
	struct reason why;
};

/* The calls from `restore` on may be NULL. */
struct command_set {
	size_t size; /* of its state */
	int baud;    /* by default */
	int max_cols, max_cells;
	int move_cost;        /* of beginning a run of text, in characters */
	bool has_escape;      /* see ESCAPE */
	int64_t key_interval; /* for keys that must be asked for */

	/* Sets the modes and clears the glass. */
	void (*start)(struct module *module);
	/* The text stays within its row. */
	void (*write)(struct module *module, int row, int col, const uint8_t *codes, int count);
	void (*define)(struct module *module, int slot, const uint8_t dots[DOT_ROWS]);
	void (*move_cursor)(struct module *module, int row, int col);
	void (*style_cursor)(struct module *module, bool underline, bool blink);

	/* Sets the modes again, unseen. */
	void (*restore)(struct module *module);
	void (*set_light)(struct module *module);
	/* Asks the module what it is, as soon as the port is open. */
	void (*identify)(struct module *module);
	/* Takes in what the module has sent unasked. Without this, that is dropped. */
	void (*listen)(struct module *module);
	/* Asks which keys are down. */
	void (*poll_keys)(struct module *module);
};

/* For module_send(): these bytes, and their number. */
#define BYTES(...) (const uint8_t[]){ __VA_ARGS__ }, sizeof((const uint8_t[]){ __VA_ARGS__ })

void module_send(struct module *module, const uint8_t *bytes, size_t size);

/* How many bytes have come, waiting for the first until the deadline. */
size_t module_receive(struct module *module, uint8_t *bytes, size_t room, int64_t deadline);

/* Drops what has come so far. True if there was anything. */
bool module_drain(struct module *module);

void module_set_speed(struct module *module, int baud);

/* Fails, because the module has not answered. */
void module_give_up(struct module *module);
