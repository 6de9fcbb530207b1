/*
 * Ways in which real adapters and controllers depart from the datasheets. They are switched on in
 * the folder's file "quirks", of which tests/e2e/quirks.py has the layout.
 */
#pragma once

#include "daemon/drivers/hd44780/model.h"

struct quirks {
	/* Of the host. */
	int64_t eio_over, eio_after; /* a longer write fails, once that many bytes are out */
	int64_t quick_sends_command; /* an MCP2221 */
	int64_t posted_writes;       /* GPIO writes arrive 50 ns apart, unless a read is between */

	/* Of the board. */
	int64_t low_data_grounded; /* D0 to D3, where they are not wired */
	int64_t rw_floats_high;

	/* Of the controller. */
	int64_t read_hangs;          /* its own I2C port answers one read, and then nothing */
	int64_t slow_resets;         /* each of the first three Function Sets takes 9 ms */
	int64_t clear_keeps_address; /* Return Home does too */
	int64_t locks_function;      /* lines change only along with the data length */
	int64_t keeps_four_bits;     /* no Function Set leads back to eight */
	int64_t lines_run_on;        /* the counter goes from 0x27 to 0x28 */
	int64_t lost_ddram_bits, lost_cgram_bits;

	/* State. */
	int64_t function_locked, function_sets, posted_at;
};

/* All zeros if the folder has no such file. */
struct quirks *the_quirks(void);

/* model_strobe(), for a controller with those quirks. */
void quirks_strobe(struct model *model, bool rs, uint8_t data, int64_t now);

/* When a GPIO write that is made at `now` arrives. */
int64_t quirks_post(int64_t now);
