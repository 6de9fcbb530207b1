/*
 * One controller, written and read an instruction at a time, and so slowly that any can follow.
 * After a failure of the bus nothing more is sent, and reads give 0.
 */
#pragma once

#include "daemon/drivers/hd44780/batch.h"

struct tester {
	struct bus_settings settings; /* with the patient times */
	struct bus *bus;
	int chip;
	bool broken;
	struct reason why; /* it is broken */
	struct batch batch;
	struct op ops[BATCH_ROOM];
};

/* Claims the panel. Call tester_free() even if it is `broken`. */
struct tester *tester_new(const struct panel_settings *panel);
void tester_free(struct tester *tester);

/* The driver's own start, and the first part of its heal. */
void tester_start(struct tester *tester);
void tester_restore(struct tester *tester);

/* Queues an op, and allows it that long. */
void tester_send(struct tester *tester, enum op_kind kind, int value, int64_t time);

void tester_command(struct tester *tester, int instruction);
void tester_write(struct tester *tester, int value);

/* Each sends the queue, and waits for just as long as the last op was allowed. */
uint8_t tester_read(struct tester *tester);
uint8_t tester_status(struct tester *tester);

/* The longest that the busy flag was seen to stay set after this op; 0 if it never was. */
int64_t tester_busy_time(struct tester *tester, enum op_kind kind, int value);
