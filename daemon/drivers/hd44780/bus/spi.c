/* The controller's own 4-wire SPI port, on spidev. RS and the light are GPIO lines. */
#include <linux/spi/spidev.h>

#include "common/clock.h"
#include "daemon/drivers/hd44780/bus/wiring.h"
#include "daemon/drivers/pin_group.h"
#include "daemon/io/pause.h"
#include "daemon/io/spi.h"

/* At this speed a byte outlasts an RW1063's instruction, so that a run is one transfer. */
enum { DEFAULT_KHZ = 250, LONGEST_TRANSFER = 128 };

/* About what it takes to move RS and begin another transfer. */
#define SWITCH_TIME (10 * MICROSECOND)

struct native_spi {
	struct bus bus;
	struct spi spi;
	struct pin_group pins;
	int64_t ready_at;
};

static struct bus_costs spi_costs(const struct native_spi *self)
{
	const struct timing *timing = &self->bus.settings.timing;
	struct timing waits = timing_in_steps(timing, self->spi.byte_time);

	/* A controller that is slower than a byte needs a transfer for each op. */
	if (waits.data != self->spi.byte_time)
		return costs_with(timing, self->spi.byte_time);

	struct bus_costs costs = costs_with(&waits, 0);

	costs.to_command = costs.to_data = (int32_t)(SWITCH_TIME + timing->data);
	return costs;
}

static enum device_result spi_connect(struct bus *bus, struct backlight light, struct reason *why)
{
	struct native_spi *self = (struct native_spi *)bus;
	const struct bus_settings *settings = &bus->settings;
	enum device_result result = spi_open(&self->spi, settings->device, SPI_MODE_3,
	                                     settings->khz ? settings->khz : DEFAULT_KHZ, why);

	if (result != DEVICE_READY)
		return result;
	self->ready_at = clock_now() + START_DELAY;
	bus->traits = (struct bus_traits){ .costs = spi_costs(self), .width = 8, .serial = true };
	return pin_group_claim(&self->pins, settings, RS_PIN | LIGHT_PINS, light_levels(bus, light),
	                       why);
}

static void spi_release(struct bus *bus)
{
	struct native_spi *self = (struct native_spi *)bus;

	pin_group_release(&self->pins);
	spi_close(&self->spi);
}

static bool spi_send(struct bus *bus, const struct op *ops, size_t count, struct reason *why)
{
	struct native_spi *self = (struct native_spi *)bus;
	uint8_t bytes[LONGEST_TRANSFER];

	for (size_t run; count; ops += run, count -= run) {
		run = ops_run(ops, MIN(count, sizeof bytes), self->spi.byte_time);
		for (size_t i = 0; i < run; i++)
			bytes[i] = ops[i].value;
		pin_group_set(&self->pins, (self->pins.levels & LIGHT_PINS) |
		                                   (ops->kind == OP_DATA ? RS_PIN : 0));
		if (!pin_group_check(&self->pins, why))
			return false;
		pause_until(self->ready_at);
		if (!spi_write(&self->spi, bytes, run, why))
			return false;
		self->ready_at = clock_now() + ops[run - 1].busy_ns;
	}
	return true;
}

static bool spi_light(struct bus *bus, struct backlight light, struct reason *why)
{
	struct native_spi *self = (struct native_spi *)bus;

	pin_group_set(&self->pins, (self->pins.levels & RS_PIN) | light_levels(bus, light));
	return pin_group_check(&self->pins, why);
}

const struct wiring spi_wiring = {
	.size = sizeof(struct native_spi),
	.connect = spi_connect,
	.release = spi_release,
	.send = spi_send,
	.light = spi_light,
};
