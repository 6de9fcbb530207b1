#include "daemon/drivers/hd44780/hd44780.h"

#include "common/clock.h"
#include "daemon/drivers/hd44780/heal.h"
#include "daemon/drivers/hd44780/init.h"
#include "daemon/drivers/hd44780/oled.h"
#include "daemon/drivers/hd44780/read_back.h"
#include "daemon/drivers/hd44780/slots.h"
#include "daemon/drivers/table.h"
#include "daemon/io/pause.h"

#define CHECK_INTERVAL SECOND
#define KEY_INTERVAL (30 * MILLISECOND)
/* How long one step of a heal may keep the bus, unless no frame has come for STILL_AFTER. */
#define HEAL_STEP (5 * MILLISECOND)
#define STILL_AFTER (5 * SECOND)

struct hd44780 {
	struct driver driver;
	struct bus *bus;
	struct slots slots[MAX_CHIPS];
	struct target targets[MAX_CHIPS];
	int64_t changed_at, change_cost; /* of the last frame that took any bus time */

	struct heal heal;
	int64_t step_at;      /* when the heal goes on, or NEVER */
	int64_t check_at;     /* when the address counter is next read, or NEVER */
	int64_t may_check_at; /* it is read no sooner than this */
	bool check_failed;

	struct batch batch;
	struct op ops[BATCH_ROOM];
};

/* NULL for an LCD. */
static const struct character_oled *oled_of(const struct panel_settings *settings)
{
	return controller_types[settings->bus.controller].oled;
}

static void begin_batch(struct hd44780 *self)
{
	self->batch.traits = bus_traits(self->bus);
	self->batch.counters = *self->driver.counters;
	self->batch.count = 0;
	self->batch.cost = 0;
}

static bool send_batch(struct hd44780 *self, struct reason *why)
{
	*self->driver.counters = self->batch.counters;
	if (!self->batch.count || bus_send(self->bus, self->ops, self->batch.count, why))
		return true;
	self->driver.try_again = bus_traits(self->bus).try_again;
	return false;
}

static void schedule_step(struct hd44780 *self, int64_t now)
{
	int64_t due = heal_due(&self->heal, &self->batch);

	self->step_at = MAX(now, due);
	self->driver.work_at = MIN(self->step_at, self->check_at);
}

static void schedule_check(struct hd44780 *self, int64_t now)
{
	if (self->driver.settings->heal && self->batch.traits.can_read)
		self->check_at = MIN(self->check_at, MAX(now, self->may_check_at));
}

static struct glyph_limits hd44780_glyph_limits(const struct panel_settings *settings)
{
	struct geometry geometry = geometry_of(settings);

	return (struct glyph_limits){ .slots = geometry.slots,
		                      .bank_rows = geometry.rows / geometry.chips };
}

static const char *hd44780_check(const struct panel_settings *settings, struct reason *why)
{
	return oled_of(settings) ? oled_of(settings)->check(settings, why) : NULL;
}

static enum device_result hd44780_open(struct driver *driver, struct backlight light,
                                       struct reason *why)
{
	struct hd44780 *self = (struct hd44780 *)driver;

	if (!self->bus)
		self->bus = bus_new(&driver->settings->bus);
	self->batch.brightness = light.level;

	enum device_result result = bus_connect(self->bus, light, why);

	if (result == DEVICE_READY && !bus_dim(self->bus, light.level, &driver->light_at, why))
		return DEVICE_ABSENT;
	return result;
}

static void hd44780_close(struct driver *driver)
{
	struct hd44780 *self = (struct hd44780 *)driver;

	bus_free(self->bus);
	self->bus = NULL;
}

static bool hd44780_start(struct driver *driver, struct reason *why)
{
	struct hd44780 *self = (struct hd44780 *)driver;

	if (oled_of(driver->settings))
		pause_until(clock_now() + oled_of(driver->settings)->power_up);
	self->heal = (struct heal){ 0 };
	self->step_at = self->check_at = NEVER;
	self->batch.settings = driver->settings;
	self->batch.geometry = geometry_of(driver->settings);
	self->batch.timing = driver->settings->bus.timing;
	self->batch.ops = self->ops;
	begin_batch(self);
	if (self->batch.traits.has_keys)
		driver->key_interval = KEY_INTERVAL;
	init_start(&self->batch, &driver->settings->bus);
	return send_batch(self, why);
}

static bool hd44780_draw(struct driver *driver, const struct frame *frame, int64_t now,
                         struct reason *why)
{
	struct hd44780 *self = (struct hd44780 *)driver;
	struct batch *batch = &self->batch;
	/* The next frame is expected at the pace of the last two, with some time to spare. */
	int64_t next_frame = now + (now - self->changed_at) * 3 / 2;

	begin_batch(self);
	for (int chip = 0; chip < batch->geometry.chips; chip++) {
		struct target *target = &self->targets[chip];

		slots_encode(&self->slots[chip], batch, chip, driver->settings, frame, target);
		heal_draw(&self->heal, batch, chip, target, next_frame);
	}
	if (batch->count) {
		self->changed_at = now;
		self->change_cost = batch->cost;
		schedule_check(self, now);
		schedule_step(self, now);
	}
	return send_batch(self, why);
}

static bool light_oled(struct hd44780 *self, int level, struct reason *why)
{
	const struct character_oled *oled = oled_of(self->driver.settings);
	struct batch *batch = &self->batch;

	begin_batch(self);
	batch->brightness = level;
	if (oled->dim)
		oled->dim(batch);
	for (int chip = 0; chip < batch->geometry.chips; chip++)
		batch_command(batch, 1U << chip, batch->shadows[chip].control);
	return send_batch(self, why);
}

static bool hd44780_set_light(struct driver *driver, struct backlight light, struct reason *why)
{
	struct hd44780 *self = (struct hd44780 *)driver;

	if (oled_of(driver->settings))
		return light_oled((struct hd44780 *)driver, light.level, why);
	if (!bus_dim(self->bus, light.level, &driver->light_at, why))
		return false;
	return bus_light(self->bus, light, why);
}

/* A step may take as long as the last frame did, so that a flood of frames cannot starve it. */
static bool send_heal_step(struct hd44780 *self, int64_t now, struct reason *why)
{
	int64_t budget = MAX(HEAL_STEP, self->change_cost);

	if (now - self->changed_at >= STILL_AFTER)
		budget = NEVER;
	heal_step(&self->heal, &self->batch, self->targets, budget, now);
	schedule_step(self, now);
	return send_batch(self, why);
}

static bool hd44780_heal(struct driver *driver, int64_t now, struct reason *why)
{
	struct hd44780 *self = (struct hd44780 *)driver;
	int64_t home_by = self->check_failed ? now : now + driver->settings->heal / 4 * 3;

	if (!bus_reinit(self->bus, why))
		return false;
	begin_batch(self);
	heal_begin(&self->heal, &self->batch, &driver->settings->bus, home_by);
	return send_heal_step(self, now, why);
}

/* Asks for a heal if an address counter is not where its shadow says. */
static bool check_counters(struct hd44780 *self, int64_t now, struct reason *why)
{
	bool failed = false;

	for (int chip = 0; chip < self->batch.geometry.chips; chip++) {
		uint8_t expected, status;

		begin_batch(self);
		expected = heal_prepare_check(&self->batch, chip);
		if (!send_batch(self, why))
			return false;
		if (!bus_read_status(self->bus, chip, &status, why))
			return false;
		if (status != expected)
			failed = true;
	}
	self->check_at = NEVER;
	self->may_check_at = now + CHECK_INTERVAL;
	/* A controller that was still resetting misses the heal, so check once more. */
	if (failed && !self->check_failed)
		schedule_check(self, now);
	self->check_failed = failed;
	self->driver.needs_heal = failed;
	self->driver.work_at = MIN(self->step_at, self->check_at);
	return true;
}

static bool hd44780_work(struct driver *driver, int64_t now, struct reason *why)
{
	struct hd44780 *self = (struct hd44780 *)driver;

	if (self->check_at <= self->step_at)
		return check_counters(self, now, why);
	begin_batch(self);
	return send_heal_step(self, now, why);
}

static int hd44780_read_keys(struct driver *driver, struct key_name *keys, int room,
                             struct reason *why)
{
	return bus_read_keys(((struct hd44780 *)driver)->bus, keys, room, why);
}

static bool hd44780_read_back(struct driver *driver, const struct frame *frame, struct glass *glass)
{
	return read_back_glass(((struct hd44780 *)driver)->bus, driver->settings, frame, glass);
}

const struct driver_ops hd44780_driver = {
	.size = sizeof(struct hd44780),
	.glyph_limits = hd44780_glyph_limits,
	.check = hd44780_check,
	.open = hd44780_open,
	.close = hd44780_close,
	.start = hd44780_start,
	.draw = hd44780_draw,
	.set_light = hd44780_set_light,
	.heal = hd44780_heal,
	.work = hd44780_work,
	.read_keys = hd44780_read_keys,
	.read_back = hd44780_read_back,
};
