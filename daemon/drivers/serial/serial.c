#include "daemon/drivers/serial/serial.h"

#include <stdlib.h>
#include <string.h>

#include "common/alloc.h"
#include "common/clock.h"
#include "daemon/drivers/serial/contents.h"
#include "daemon/drivers/serial/module.h"
#include "daemon/drivers/table.h"

struct serial {
	struct driver driver;
	const struct command_set *commands;
	struct module *module;
	struct contents shadow;
	int heal_step; /* the next of the slots, and then of the rows, that a heal sends */
	int64_t heal_at, poll_at;
};

static const struct command_set *commands_for(const struct panel_settings *settings)
{
	return controller_types[settings->bus.controller].commands;
}

/* Every call ends here. It passes on what the module asks for, and whether it has failed. */
static bool finish(struct serial *self, struct reason *why)
{
	const struct module *module = self->module;

	self->driver.work_at = MIN(self->heal_at, self->poll_at);
	self->driver.work_at = MIN(self->driver.work_at, module->awake_at);
	self->driver.has_keys = module->keys.count > 0;
	if (module->failed)
		*why = module->why;
	return !module->failed;
}

static void send_text(struct serial *self, int row, int col, int count)
{
	self->commands->write(self->module, row, col, &self->shadow.codes[row][col], count);
	self->driver.counters->commands++;
	self->driver.counters->writes += (uint64_t)count;
}

static void send_glyph(struct serial *self, int slot)
{
	self->commands->define(self->module, slot, self->shadow.slots[slot].dots);
	self->driver.counters->commands++;
	self->driver.counters->glyph_writes += DOT_ROWS;
}

static void send_cursor_style(struct serial *self)
{
	const struct cursor *cursor = &self->shadow.cursor;

	self->commands->style_cursor(self->module, cursor->underline, cursor->blink);
	self->driver.counters->commands++;
}

/* A cursor that cannot be seen may stay where it is. */
static void send_cursor_place(struct serial *self)
{
	const struct cursor *cursor = &self->shadow.cursor;

	if (!cursor->underline && !cursor->blink)
		return;
	self->commands->move_cursor(self->module, cursor->row, cursor->col);
	self->driver.counters->commands++;
}

static void send_light(struct serial *self)
{
	if (self->commands->set_light)
		self->commands->set_light(self->module);
}

/* Sends the cells that differ from `old`. A gap is sent too, unless a move past it costs less. */
static void send_changes(struct serial *self, int row, const uint8_t *old)
{
	int start = 0, end = 0; /* of the run that has yet to be sent */

	for (int col = 0; col < self->driver.shape.cols; col++) {
		if (self->shadow.codes[row][col] == old[col])
			continue;
		if (!end) {
			start = col;
		} else if (col - end > self->commands->move_cost) {
			send_text(self, row, start, end - start);
			start = col;
		}
		end = col + 1;
	}
	if (end)
		send_text(self, row, start, end - start);
}

/* The frame has been fitted already. This holds whatever comes, for an escape could do harm. */
static void remove_escapes(struct contents *contents)
{
	for (int row = 0; row < MAX_ROWS; row++)
		for (int col = 0; col < MAX_COLS; col++)
			if (contents->codes[row][col] == ESCAPE)
				contents->codes[row][col] = '?';
}

static bool serial_draw(struct driver *driver, const struct frame *frame, int64_t now UNUSED,
                        struct reason *why)
{
	struct serial *self = (struct serial *)driver;
	const struct contents old = self->shadow;
	struct cursor *cursor = &self->shadow.cursor;
	uint64_t commands = driver->counters->commands;

	contents_update(&self->shadow, frame, driver->shape.rom);
	if (self->commands->has_escape)
		remove_escapes(&self->shadow);
	*cursor = frame_cursor_within(frame, driver->shape.cols, driver->shape.rows);

	for (int i = 0; i < SLOTS; i++) {
		const struct slot *slot = &self->shadow.slots[i];

		if (slot->defined != old.slots[i].defined ||
		    memcmp(slot->dots, old.slots[i].dots, DOT_ROWS) != 0)
			send_glyph(self, i);
	}
	for (int row = 0; row < driver->shape.rows; row++)
		send_changes(self, row, old.codes[row]);

	bool restyled =
		cursor->underline != old.cursor.underline || cursor->blink != old.cursor.blink;
	bool moved = cursor->row != old.cursor.row || cursor->col != old.cursor.col;

	if (restyled || moved || driver->counters->commands != commands)
		send_cursor_place(self);
	if (restyled)
		send_cursor_style(self);
	return finish(self, why);
}

static bool serial_set_light(struct driver *driver, struct backlight light, struct reason *why)
{
	struct serial *self = (struct serial *)driver;

	self->module->light = light;
	send_light(self);
	return finish(self, why);
}

/* The glyphs and the rows follow one at a time, so that frames and keys get in between. */
static bool serial_heal(struct driver *driver, int64_t now, struct reason *why)
{
	struct serial *self = (struct serial *)driver;

	if (self->commands->restore)
		self->commands->restore(self->module);
	send_cursor_place(self);
	send_cursor_style(self);
	send_light(self);
	for (int slot = 0; slot < SLOTS; slot++)
		self->shadow.slots[slot].defined = contents_shows_slot(&self->shadow, slot);
	/* On a slow line the last heal may not have finished. It then goes on from where it is. */
	if (self->heal_at == NEVER) {
		self->heal_step = 0;
		self->heal_at = now;
	}
	return finish(self, why);
}

static void continue_heal(struct serial *self, int64_t now)
{
	const struct shape *shape = &self->driver.shape;

	while (self->heal_step < SLOTS && !self->shadow.slots[self->heal_step].defined)
		self->heal_step++;
	if (self->heal_step < SLOTS)
		send_glyph(self, self->heal_step);
	else
		send_text(self, self->heal_step - SLOTS, 0, shape->cols);
	send_cursor_place(self);
	self->heal_step++;
	self->heal_at = self->heal_step < SLOTS + shape->rows ? now : NEVER;
}

static bool serial_work(struct driver *driver, int64_t now, struct reason *why)
{
	struct serial *self = (struct serial *)driver;

	if (self->module->awake_at <= now) {
		self->module->awake_at = NEVER;
		driver->needs_heal = true;
	} else if (self->poll_at < self->heal_at) {
		self->commands->poll_keys(self->module);
		self->poll_at = now + self->commands->key_interval;
	} else {
		continue_heal(self, now);
	}
	return finish(self, why);
}

/* Even a module without keys is listened to, since that is how an unplugging shows. */
static int serial_read_keys(struct driver *driver, struct key_name *keys, int room,
                            struct reason *why)
{
	struct serial *self = (struct serial *)driver;

	if (self->commands->listen)
		self->commands->listen(self->module);
	else
		module_drain(self->module);

	int count = key_queue_take(&self->module->keys, keys, room);

	if (driver->settings->bus.keys.off)
		count = 0;
	return finish(self, why) ? count : -1;
}

static bool serial_start(struct driver *driver, struct reason *why)
{
	struct serial *self = (struct serial *)driver;
	bool polled = self->commands->poll_keys && !driver->settings->bus.keys.off;

	self->heal_at = NEVER;
	self->poll_at = polled ? clock_now() + self->commands->key_interval : NEVER;
	contents_init(&self->shadow);
	self->commands->start(self->module);
	driver->counters->clears++;
	send_cursor_style(self);
	send_light(self);
	driver->key_fd = self->module->uart.stream.device.fd;
	return finish(self, why);
}

static enum device_result serial_open(struct driver *driver, struct backlight light,
                                      struct reason *why)
{
	struct serial *self = (struct serial *)driver;
	const struct bus_settings *bus = &driver->settings->bus;
	bool reopened = self->module != NULL;

	self->commands = commands_for(driver->settings);
	if (!reopened)
		self->module = alloc_zeroed(1, self->commands->size);

	struct module *module = self->module;

	byte_stream_close(&module->uart.stream);
	*module = (struct module){ .driver = driver,
		                   .bus = bus,
		                   .reopened = reopened,
		                   .light = light,
		                   .awake_at = NEVER };

	enum device_result result = uart_open(&module->uart, bus->device, why);

	if (result != DEVICE_READY)
		return result;
	module_set_speed(module, bus->baud ? bus->baud : self->commands->baud);
	if (self->commands->identify)
		self->commands->identify(module);
	if (!module->failed)
		return DEVICE_READY;
	*why = module->why;
	return DEVICE_ABSENT;
}

static void serial_close(struct driver *driver)
{
	struct serial *self = (struct serial *)driver;

	if (self->module)
		byte_stream_close(&self->module->uart.stream);
	free(self->module);
	self->module = NULL;
}

static struct glyph_limits serial_glyph_limits(const struct panel_settings *settings)
{
	return (struct glyph_limits){ .slots = SLOTS,
		                      .bank_rows = settings->rows,
		                      .barred_code =
		                              commands_for(settings)->has_escape ? ESCAPE : 0 };
}

static const char *serial_check(const struct panel_settings *settings, struct reason *why)
{
	const struct command_set *commands = commands_for(settings);
	const struct bus_settings *bus = &settings->bus;

	if (bus->kind == BUS_SERIAL && !*bus->device) {
		reason_set(why, "this needs a device, such as /dev/ttyUSB0");
		return "bus";
	}
	if (settings->cols > commands->max_cols) {
		reason_set(why, "this module has at most %d columns", commands->max_cols);
		return "size";
	}
	if (settings->cols * settings->rows > commands->max_cells) {
		reason_set(why, "this module has at most %d cells", commands->max_cells);
		return "size";
	}
	if (bus->baud && !uart_has_speed(bus->baud)) {
		reason_set(why, "expected 1200, 2400, 4800, 9600, 19200, 38400, 57600 or 115200");
		return "baud";
	}
	return NULL;
}

const struct driver_ops serial_driver = {
	.size = sizeof(struct serial),
	.glyph_limits = serial_glyph_limits,
	.open = serial_open,
	.close = serial_close,
	.start = serial_start,
	.draw = serial_draw,
	.set_light = serial_set_light,
	.heal = serial_heal,
	.work = serial_work,
	.read_keys = serial_read_keys,
	.check = serial_check,
};
