#include "daemon/tools/self_test/tester.h"

#include <stdlib.h>

#include "common/alloc.h"
#include "common/clock.h"
#include "daemon/drivers/hd44780/init.h"

#define PATIENT_OP MILLISECOND
#define PATIENT_CLEAR (20 * MILLISECOND)
#define SHORTEST_TIME (4 * MICROSECOND)

/* The daemon finds an adapter's longest message by failing, which would spoil a check. */
enum { SAFE_MESSAGE = 26 };

enum { BUSY_FLAG = 0x80, LOOKS = 6, FINEST_STEP = 32 };

struct tester *tester_new(const struct panel_settings *panel)
{
	struct tester *tester = ALLOC(struct tester);
	struct timing *timing = &tester->settings.timing;
	/* All of each controller's memory is tested, whatever the size of the glass. */
	struct panel_settings whole = { .cols = 40, .rows = 2 * panel->bus.chips };
	struct backlight lit = { FULL_LIGHT, WHITE };

	tester->settings = panel->bus;
	if (!tester->settings.max_message)
		tester->settings.max_message = SAFE_MESSAGE;
	timing->command = MAX(timing->command, PATIENT_OP);
	timing->data = MAX(timing->data, PATIENT_OP);
	timing->clear = MAX(timing->clear, PATIENT_CLEAR);
	tester->bus = bus_new(&tester->settings);
	tester->broken = bus_connect(tester->bus, lit, &tester->why) != DEVICE_READY;
	tester->batch = (struct batch){ .geometry = geometry_of(&whole),
		                        .timing = *timing,
		                        .traits = bus_traits(tester->bus),
		                        .ops = tester->ops };
	return tester;
}

static void flush(struct tester *tester)
{
	if (!tester->broken)
		tester->broken =
			!bus_send(tester->bus, tester->ops, tester->batch.count, &tester->why);
	tester->batch.count = 0;
}

void tester_free(struct tester *tester)
{
	flush(tester);
	bus_free(tester->bus);
	free(tester);
}

void tester_start(struct tester *tester)
{
	init_start(&tester->batch, &tester->settings);
	flush(tester);
}

void tester_restore(struct tester *tester)
{
	init_restore(&tester->batch, &tester->settings);
	flush(tester);
}

void tester_send(struct tester *tester, enum op_kind kind, int value, int64_t time)
{
	batch_raw(&tester->batch, (struct op){ (uint8_t)kind, (uint8_t)value,
	                                       (uint8_t)(1 << tester->chip), (uint32_t)time });
}

void tester_command(struct tester *tester, int instruction)
{
	const struct timing *timing = &tester->settings.timing;

	tester_send(tester, OP_COMMAND, instruction,
	            instruction <= RETURN_HOME ? timing->clear : timing->command);
}

void tester_write(struct tester *tester, int value)
{
	tester_send(tester, OP_DATA, value, tester->settings.timing.data);
}

static uint8_t peek(struct tester *tester, bool data)
{
	uint8_t value = 0;

	flush(tester);
	if (!tester->broken)
		tester->broken = !bus_peek(tester->bus, tester->chip, data, &value, &tester->why);
	return tester->broken ? 0 : value;
}

uint8_t tester_read(struct tester *tester)
{
	return peek(tester, true);
}

uint8_t tester_status(struct tester *tester)
{
	return peek(tester, false);
}

/* A look that comes late misses the flag, but none can come early. So one sighting is proof. */
static bool is_busy_after(struct tester *tester, enum op_kind kind, int value, int64_t time)
{
	for (int look = 0; look < LOOKS; look++) {
		tester_send(tester, kind, value, time);
		if (!(tester_status(tester) & BUSY_FLAG))
			continue;

		int64_t deadline = clock_now() + 2 * tester->settings.timing.clear;

		while (tester_status(tester) & BUSY_FLAG && clock_now() < deadline)
			continue;
		return true;
	}
	return false;
}

int64_t tester_busy_time(struct tester *tester, enum op_kind kind, int value)
{
	int64_t time = SHORTEST_TIME;

	if (!is_busy_after(tester, kind, value, time))
		return 0;
	for (int step = 1; step <= FINEST_STEP; step *= 2)
		while (time < tester->settings.timing.clear &&
		       is_busy_after(tester, kind, value, time + time / step))
			time += time / step;
	return time;
}
