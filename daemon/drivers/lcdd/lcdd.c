#include "daemon/drivers/lcdd/lcdd.h"

#include <string.h>

#include "common/address.h"
#include "daemon/drivers/lcdd/link.h"

/* No keypad has this key. LCDd lets one client reserve it, which makes it the display's lock. */
#define LOCK_KEY "lcdmux-owner"

/* LCDd passes on only the keys that are asked for by name, and takes 39 words in a command. */
static const char *const wanted_keys[] = {
	"Up Down Left Right Enter Escape Menu F1 F2 F3 F4 F5 F6 F7 F8 F9 F10 F11 F12",
	"A B C D E F G H I J K L M N O P Q R S T U V W X Y Z",
	"0 1 2 3 4 5 6 7 8 9 * # + -",
};

struct lcdd {
	struct driver driver;
	struct link link;
	struct backlight light;
	uint8_t rows[MAX_ROWS][MAX_COLS];
	struct cursor cursor;
};

static bool send_batch(struct lcdd *self, struct reason *why)
{
	if (!link_send(&self->link, why))
		return false;
	self->driver.has_keys = self->link.keys.count > 0;
	return true;
}

/* Starts afresh if LCDd has lost the screen, or takes it no more. */
static bool send_changes(struct lcdd *self, struct reason *why)
{
	if (!send_batch(self, why))
		return false;
	if (self->link.refusals)
		return reason_set(why, "LCDd at %s refuses our screen", self->link.stream.name);
	return true;
}

static void add_row(struct lcdd *self, int row)
{
	link_add(&self->link, "widget_set lcdmux row%d 1 %d \"", row, row + 1);
	for (int col = 0; col < self->driver.shape.cols; col++) {
		uint8_t code = self->rows[row][col];

		link_add(&self->link, "%s%c", code == '"' || code == '\\' ? "\\" : "", code);
	}
	link_add(&self->link, "\"\n");
	self->driver.counters->commands++;
	self->driver.counters->writes += (uint64_t)self->driver.shape.cols;
}

static void add_cursor(struct lcdd *self)
{
	const struct cursor *cursor = &self->cursor;

	if (cursor->underline || cursor->blink)
		link_add(&self->link, "screen_set lcdmux -cursor %s -cursor_x %d -cursor_y %d\n",
		         cursor->blink ? "block" : "under", cursor->col + 1, cursor->row + 1);
	else
		link_add(&self->link, "screen_set lcdmux -cursor off\n");
	self->driver.counters->commands++;
}

static void add_light(struct lcdd *self)
{
	link_add(&self->link, "screen_set lcdmux -backlight %s\n",
	         self->light.level ? "on" : "off");
}

static enum device_result lcdd_open(struct driver *driver, struct backlight light,
                                    struct reason *why)
{
	struct lcdd *self = (struct lcdd *)driver;
	struct link *link = &self->link;
	const char *address = driver->settings->bus.device;

	self->light = light;
	link_close(link);
	if (!link_open(link, address, why))
		return DEVICE_ABSENT;
	link_add(link, "client_set -name lcdmux\nclient_add_key -exclusively " LOCK_KEY "\n");
	if (!link_send(link, why))
		return DEVICE_ABSENT;
	if (link->refusals) {
		reason_set(why, "LCDd at %s is already in use: another lcdmuxd owns it", address);
		link_close(link);
		return DEVICE_TAKEN;
	}
	driver->shape.cols = MIN(MAX(link->cols, MIN_COLS), MAX_COLS);
	driver->shape.rows = MIN(link->rows, MAX_ROWS);
	return DEVICE_READY;
}

static void lcdd_close(struct driver *driver)
{
	link_close(&((struct lcdd *)driver)->link);
}

/* The priority hides LCDd's own screen but not its menu. LCDd refuses us that menu's key. */
static bool lcdd_start(struct driver *driver, struct reason *why)
{
	struct lcdd *self = (struct lcdd *)driver;
	struct link *link = &self->link;

	link_add(link,
	         "screen_add lcdmux\nscreen_set lcdmux -priority foreground -heartbeat off\n");
	add_light(self);
	for (int row = 0; row < driver->shape.rows; row++)
		link_add(link, "widget_add lcdmux row%d string\n", row);
	for (size_t i = 0; i < COUNT(wanted_keys) && !driver->settings->bus.keys.off; i++)
		link_add(link, "client_add_key -shared %s\n", wanted_keys[i]);
	memset(self->rows, ' ', sizeof self->rows);
	self->cursor = (struct cursor){ 0 };
	driver->key_fd = link->stream.device.fd;
	return send_batch(self, why);
}

static bool same_cursor(const struct cursor *a, const struct cursor *b)
{
	return a->row == b->row && a->col == b->col && a->underline == b->underline &&
	       a->blink == b->blink;
}

static bool lcdd_draw(struct driver *driver, const struct frame *frame, int64_t now UNUSED,
                      struct reason *why)
{
	struct lcdd *self = (struct lcdd *)driver;
	const struct shape *shape = &driver->shape;
	struct cursor cursor = frame_cursor_within(frame, shape->cols, shape->rows);

	for (int row = 0; row < shape->rows; row++) {
		uint8_t codes[MAX_COLS];

		memset(codes, ' ', sizeof codes);
		for (int col = 0; row < frame->rows && col < frame->cols; col++)
			codes[col] = rom_spell(shape->rom, frame->cells[row][col].ch);
		if (!memcmp(codes, self->rows[row], sizeof codes))
			continue;
		memcpy(self->rows[row], codes, sizeof codes);
		add_row(self, row);
	}
	if (!same_cursor(&cursor, &self->cursor)) {
		self->cursor = cursor;
		add_cursor(self);
	}
	if (!self->link.batch_size)
		return true;
	return send_changes(self, why);
}

static bool lcdd_set_light(struct driver *driver, struct backlight light, struct reason *why)
{
	struct lcdd *self = (struct lcdd *)driver;

	self->light = light;
	add_light(self);
	return send_changes(self, why);
}

/* The glass is LCDd's to repair. This finds out whether LCDd still answers, and has the screen. */
static bool lcdd_heal(struct driver *driver, int64_t now UNUSED, struct reason *why)
{
	struct lcdd *self = (struct lcdd *)driver;

	for (int row = 0; row < driver->shape.rows; row++)
		add_row(self, row);
	return send_changes(self, why);
}

static int lcdd_read_keys(struct driver *driver, struct key_name *keys, int room,
                          struct reason *why)
{
	struct link *link = &((struct lcdd *)driver)->link;

	if (!link_listen(link, why))
		return -1;
	return key_queue_take(&link->keys, keys, room);
}

static struct glyph_limits lcdd_glyph_limits(const struct panel_settings *settings)
{
	return (struct glyph_limits){ .slots = 0, .bank_rows = settings->rows };
}

static const char *lcdd_check(const struct panel_settings *settings, struct reason *why)
{
	struct address address;

	if (settings->bus.kind != BUS_LCDD)
		return NULL;
	if (!address_parse(&address, settings->bus.device) && !*address.path)
		return NULL;
	reason_set(why, "expected LCDd's HOST:PORT, as in 127.0.0.1:13666");
	return "device";
}

const struct driver_ops lcdd_driver = {
	.size = sizeof(struct lcdd),
	.glyph_limits = lcdd_glyph_limits,
	.open = lcdd_open,
	.close = lcdd_close,
	.start = lcdd_start,
	.draw = lcdd_draw,
	.set_light = lcdd_set_light,
	.heal = lcdd_heal,
	.read_keys = lcdd_read_keys,
	.check = lcdd_check,
};
