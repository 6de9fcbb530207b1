#include "daemon/drivers/hd44780/bus/parallel.h"

#include "daemon/log.h"

enum { BUSY_FLAG = 0x80, POLLS_PER_LONG_OP = 8 };

/* During an op this long, the thread sleeps between reads of the busy flag. */
#define LONG_OP MILLISECOND
/* How long past an op's own time the busy flag is believed. */
#define BUSY_TIMEOUT (10 * MILLISECOND)
/* The flag falls half an oscillator period before the controller is ready. */
#define AFTER_BUSY (3 * MICROSECOND)

int parallel_width(const struct bus_settings *settings)
{
	return settings->pins[PIN_D0].wired ? 8 : 4;
}

static int64_t drive(struct parallel *self, unsigned levels, int64_t earliest)
{
	int64_t time = self->port->drive(self, levels, earliest);

	self->levels = levels;
	return time;
}

static bool finish(struct parallel *self, struct reason *why)
{
	self->bus.traits.after_data = self->levels & (RS_PIN | RW_PIN);
	return self->port->finish(self, why);
}

/* RS and RW must stand before an enable rises, so changing them is a step of its own. */
static void select_mode(struct parallel *self, unsigned mode)
{
	unsigned data = mode & RW_PIN ? DATA_PINS : self->levels & DATA_PINS;

	if ((self->levels & (RS_PIN | RW_PIN)) == mode)
		return;
	int64_t time = drive(self, (self->levels & LIGHT_PINS) | mode | data, 0);
	self->enable_at = MAX(self->enable_at, time + self->bus.settings.timing.setup);
}

/* One enable pulse, which writes `*data` or, while RW is high, reads it. Returns when it ended. */
static int64_t pulse(struct parallel *self, unsigned chips, uint8_t *data, int64_t earliest)
{
	const struct timing *timing = &self->bus.settings.timing;
	unsigned levels = (self->levels & ~(unsigned)DATA_PINS) | *data;
	int64_t rose = drive(self, levels | chips << PIN_E, MAX(earliest, self->enable_at));

	if (levels & RW_PIN)
		*data = (uint8_t)self->port->sense(self, rose + timing->pulse);
	self->enable_at = rose + timing->cycle;
	return drive(self, levels, rose + timing->pulse);
}

/* If RW is grounded the pulses are writes, which need a `pause` after each to execute. */
static uint8_t read_byte(struct parallel *self, int chip, int64_t earliest, int64_t pause)
{
	uint8_t high = 0xff, low = 0xff;
	int64_t end = pulse(self, 1U << chip, &high, earliest);
	self->read_at = end;
	if (self->bus.traits.width == 4) {
		end = pulse(self, 1U << chip, &low, end + pause);
		high = (high & 0xf0) | low >> 4;
	}
	self->enable_at = MAX(self->enable_at, end + pause);
	return high;
}

static uint8_t read_status(struct parallel *self, int chip, int64_t earliest, int64_t pause)
{
	select_mode(self, RW_PIN);
	return read_byte(self, chip, earliest, pause);
}

static bool becomes_ready(struct parallel *self, int chip)
{
	bool is_long = self->last.busy_ns >= LONG_OP;
	int64_t next = 0, interval = is_long ? self->last.busy_ns / POLLS_PER_LONG_OP : 0;

	while (read_status(self, chip, next, 0) & BUSY_FLAG) {
		if (next > self->ready_at + BUSY_TIMEOUT)
			return false;
		next = self->enable_at + interval;
	}
	return true;
}

static void give_up_reading(struct parallel *self, const char *symptom)
{
	if (!self->warned)
		log_warning("%s, so the panel is driven by timing alone; is rw wired?", symptom);
	self->warned = true;
	self->polls = false;
}

/* The flag means nothing around the pulses of a reset, nor in a pause longer than any op. */
static void poll_before(struct parallel *self, enum op_kind kind)
{
	if (!self->polls || kind == OP_STROBE || self->last.kind == OP_STROBE ||
	    self->last.busy_ns > self->bus.settings.timing.clear)
		return;
	for (int chip = 0; chip < self->bus.settings.chips; chip++) {
		if (self->last.chips >> chip & 1 && !becomes_ready(self, chip)) {
			give_up_reading(self, "the busy flag stays set");
			return;
		}
	}
	self->ready_at = self->read_at + AFTER_BUSY;
}

static void write_op(struct parallel *self, struct op op)
{
	uint8_t high = op.value, low = (uint8_t)(op.value << 4);

	select_mode(self, op.kind == OP_DATA ? RS_PIN : 0);
	int64_t end = pulse(self, op.chips, &high, self->ready_at);
	if (self->bus.traits.width == 4 && op.kind != OP_STROBE)
		end = pulse(self, op.chips, &low, 0);
	self->ready_at = end + op.busy_ns;
	self->last = op;
}

bool parallel_send(struct bus *bus, const struct op *ops, size_t count, struct reason *why)
{
	struct parallel *self = (struct parallel *)bus;

	for (size_t i = 0; i < count; i++) {
		poll_before(self, ops[i].kind);
		write_op(self, ops[i]);
	}
	return finish(self, why);
}

bool parallel_light(struct bus *bus, struct backlight light, struct reason *why)
{
	struct parallel *self = (struct parallel *)bus;
	unsigned levels = (self->levels & ~(unsigned)LIGHT_PINS) | light_levels(bus, light);

	if (levels != self->levels)
		drive(self, levels, 0);
	return finish(self, why);
}

bool parallel_read_status(struct bus *bus, int chip, uint8_t *status, struct reason *why)
{
	struct parallel *self = (struct parallel *)bus;

	poll_before(self, OP_COMMAND);
	/* The address counter moves only some while after the busy flag has fallen. */
	int64_t settled = self->ready_at + (self->polls ? bus->settings.timing.command : 0);

	*status = read_status(self, chip, settled, 0);
	return finish(self, why);
}

bool parallel_peek(struct bus *bus, int chip, bool data, uint8_t *value, struct reason *why)
{
	struct parallel *self = (struct parallel *)bus;

	select_mode(self, data ? RW_PIN | RS_PIN : RW_PIN);
	*value = read_byte(self, chip, self->ready_at, 0);
	if (data) /* the controller now fetches the next byte */
		self->ready_at = self->enable_at + bus->settings.timing.data;
	return finish(self, why);
}

void parallel_settle(struct parallel *self, unsigned found)
{
	unsigned light = self->levels & LIGHT_PINS;

	/* An enable is left high by power-on or by a broken message. It must fall on its own. */
	self->levels = found;
	if (found & ENABLE_PINS) {
		unsigned others = found & (DATA_PINS | RS_PIN | RW_PIN);

		self->ready_at = drive(self, others | light, 0) + START_DELAY;
	}
	int64_t time = drive(self, light, 0);
	self->enable_at = MAX(self->enable_at, time + self->bus.settings.timing.setup);
}

enum device_result parallel_start(struct parallel *self, bool try_reading, struct reason *why)
{
	struct bus *bus = &self->bus;

	bus->traits.width = parallel_width(&bus->settings);
	self->ready_at = self->enable_at + START_DELAY;
	self->last.kind = OP_STROBE;

	/*
	 * An idle controller clears the busy flag in one nibble or the other, whatever its mode.
	 * With RW grounded all stays high and is written, which the reset that follows undoes.
	 */
	bus->traits.can_read = false;
	if (try_reading && bus->settings.pins[PIN_RW].wired) {
		uint8_t status = read_status(self, 0, self->ready_at, bus->settings.timing.command);

		bus->traits.can_read = status != 0xff;
	}
	select_mode(self, 0);
	if (!finish(self, why))
		return DEVICE_ABSENT;
	if (bus->settings.read == READ_YES && !bus->traits.can_read)
		give_up_reading(self, "the controller does not answer a read");
	return DEVICE_READY;
}
