/*
 * All three chips are driven in page mode, which is the only one that the SH1106 has. A frame
 * sends the columns that differ from the shadow. A heal sends the modes, and then a page at a time.
 */
#include "daemon/drivers/ssd1306/ssd1306.h"

#include <string.h>

#include "common/clock.h"
#include "common/macros.h"
#include "daemon/drivers/ssd1306/port.h"
#include "daemon/drivers/ssd1306/raster.h"
#include "daemon/io/pause.h"

enum command {
	SET_COLUMN_LOW = 0x00,
	SET_COLUMN_HIGH = 0x10,
	SET_START_LINE = 0x40,
	SET_CONTRAST = 0x81,
	COLUMNS_FORWARDS = 0xa0,
	COLUMNS_BACKWARDS = 0xa1,
	SHOW_RAM = 0xa4,
	NOT_INVERTED = 0xa6,
	SET_LAST_ROW = 0xa8,
	PANEL_OFF = 0xae,
	PANEL_ON = 0xaf,
	SET_PAGE = 0xb0,
	ROWS_FORWARDS = 0xc0,
	ROWS_BACKWARDS = 0xc8,
	SET_ROW_OFFSET = 0xd3,
	SET_COM_PINS = 0xda,
	NO_OPERATION = 0xe3,
};

enum { COM_SEQUENTIAL = 0x02, COM_ALTERNATE = 0x12 };
enum { MOST_PARAMETERS = 7, COLUMN_COMMANDS = 2, NO_PAGE = -1 };

static const struct chip {
	const char *modes; /* commands of its own; none has a zero byte */
	int first_column;  /* of RAM that is on the glass */
	int spi_khz, max_spi_khz;
	int64_t settling; /* for its supply, before it is first switched on */
} chips[CONTROLLERS] = {
	/* No scrolling, page mode, clock, charge pump, pre-charge, VCOMH. */
	[CONTROLLER_SSD1306] = { "\x2e\x20\x02\xd5\x80\x8d\x14\xd9\xf1\xdb\x40", 0, 4000, 10000,
	                         0 },
	/* Unlock, no scrolling, page mode, clock, pre-charge, VCOMH. */
	[CONTROLLER_SSD1309] = { "\xfd\x12\x2e\x20\x02\xd5\xa0\xd9\xd3\xdb\x34", 0, 4000, 10000,
	                         0 },
	/* Clock, DC-DC converter and its voltage, pre-charge, VCOMH. */
	[CONTROLLER_SH1106] = { "\xd5\x50\xad\x8b\x32\xd9\x22\xdb\x35", 2, 2000, 4000,
	                        100 * MILLISECOND },
};

struct ssd1306 {
	struct driver driver;
	const struct chip *chip;
	struct oled_port port;
	struct raster shadow;
	int page;      /* that the chip is writing to, or NO_PAGE */
	bool fresh;    /* since the start nothing has been drawn, and RAM holds noise */
	int level;     /* of the light */
	int heal_left; /* pages still to rewrite */
};

static int pages_of(const struct panel_settings *settings)
{
	return settings->bus.oled.pixels == PIXELS_128X32 ? MAX_PAGES / 2 : MAX_PAGES;
}

static void send_commands(struct ssd1306 *self, const uint8_t *bytes, size_t count)
{
	oled_port_send(&self->port, OLED_COMMANDS, bytes, (int)count);
	self->driver.counters->commands += count;
}

static bool finish(struct ssd1306 *self, struct reason *why)
{
	if (oled_port_finish(&self->port, why))
		return true;
	self->driver.try_again = self->port.i2c.try_again;
	return false;
}

/* A command that was cut short takes the next bytes as its parameters. These fill it up. */
static void end_stray_command(struct ssd1306 *self)
{
	uint8_t filler[MOST_PARAMETERS];

	memset(filler, NO_OPERATION, sizeof filler);
	send_commands(self, filler, sizeof filler);
}

/* Sets all but the contrast and the panel's switch. On a healthy panel it has no effect. */
static void send_modes(struct ssd1306 *self)
{
	const struct oled_settings *oled = &self->driver.settings->bus.oled;
	const uint8_t modes[] = {
		SET_LAST_ROW,
		(uint8_t)(pages_of(self->driver.settings) * PAGE_ROWS - 1),
		SET_ROW_OFFSET,
		0,
		SET_START_LINE,
		oled->flip ? COLUMNS_FORWARDS : COLUMNS_BACKWARDS,
		oled->flip ? ROWS_FORWARDS : ROWS_BACKWARDS,
		SET_COM_PINS,
		oled->pin_order == PIN_ORDER_SEQUENTIAL ? COM_SEQUENTIAL : COM_ALTERNATE,
		SHOW_RAM,
		NOT_INVERTED,
	};

	send_commands(self, (const uint8_t *)self->chip->modes, strlen(self->chip->modes));
	send_commands(self, modes, sizeof modes);
	self->page = NO_PAGE;
}

/* The lowest contrast is only dim, so for level 0 the panel is switched off. */
static void send_light(struct ssd1306 *self)
{
	const uint8_t off[] = { PANEL_OFF };
	const uint8_t on[] = { SET_CONTRAST, (uint8_t)(self->level * UINT8_MAX / FULL_LIGHT),
		               PANEL_ON };

	if (self->level)
		send_commands(self, on, sizeof on);
	else
		send_commands(self, off, sizeof off);
}

/*
 * Sends the shadow's columns from `first` up to `end`. Both halves of the column's number always
 * go, as the datasheets do not say what becomes of one that is left out.
 */
static void send_run(struct ssd1306 *self, int page, int first, int end)
{
	int column = self->chip->first_column + first;
	const uint8_t position[] = { (uint8_t)(SET_COLUMN_LOW | (column & 0x0f)),
		                     (uint8_t)(SET_COLUMN_HIGH | column >> 4),
		                     (uint8_t)(SET_PAGE | page) };

	send_commands(self, position, page == self->page ? COLUMN_COMMANDS : sizeof position);
	self->page = page;
	oled_port_send(&self->port, OLED_PIXELS, &self->shadow.pages[page][first], end - first);
	self->driver.counters->writes += (uint64_t)(end - first);
}

/* Columns that have not changed are sent too, where it would cost no less to jump over them. */
static void update_page(struct ssd1306 *self, int page, const uint8_t *wanted)
{
	int jump = COLUMN_COMMANDS + oled_port_overhead(&self->port);
	uint8_t *shadow = self->shadow.pages[page];
	int first = 0, end = 0; /* the run so far, which is empty while `end` is 0 */

	for (int column = 0; column < RASTER_WIDTH; column++) {
		if (shadow[column] == wanted[column] && !self->fresh)
			continue;
		shadow[column] = wanted[column];
		if (end && column - end > jump) {
			send_run(self, page, first, end);
			end = 0;
		}
		if (!end)
			first = column;
		end = column + 1;
	}
	if (end)
		send_run(self, page, first, end);
}

static struct glyph_limits ssd1306_glyph_limits(const struct panel_settings *settings)
{
	return (struct glyph_limits){ .slots = GLYPHS_UNLIMITED, .bank_rows = settings->rows };
}

static const char *ssd1306_check(const struct panel_settings *settings, struct reason *why)
{
	const struct chip *chip = &chips[settings->bus.controller];
	int pages = pages_of(settings);

	if (settings->cols > RASTER_COLS || settings->rows > pages) {
		reason_set(why, "%dx%d pixels hold at most %dx%d characters", RASTER_WIDTH,
		           pages * PAGE_ROWS, RASTER_COLS, pages);
		return "size";
	}
	if (settings->bus.kind == BUS_SPI && settings->bus.khz > chip->max_spi_khz) {
		reason_set(why, "this controller takes at most %d", chip->max_spi_khz);
		return "bus_khz";
	}
	return NULL;
}

static enum device_result ssd1306_open(struct driver *driver, struct backlight light,
                                       struct reason *why)
{
	struct ssd1306 *self = (struct ssd1306 *)driver;
	const struct bus_settings *bus = &driver->settings->bus;

	self->chip = &chips[bus->controller];
	self->level = light.level;
	oled_port_close(&self->port);

	enum device_result result = oled_port_open(&self->port, bus, self->chip->spi_khz, why);

	if (result != DEVICE_READY)
		return result;
	/* On I2C this also shows whether anyone is there. */
	oled_port_reset(&self->port);
	end_stray_command(self);
	return finish(self, why) ? DEVICE_READY : DEVICE_ABSENT;
}

static void ssd1306_close(struct driver *driver)
{
	oled_port_close(&((struct ssd1306 *)driver)->port);
}

/* The panel stays off until the first frame has replaced what is in RAM. */
static bool ssd1306_start(struct driver *driver, struct reason *why)
{
	struct ssd1306 *self = (struct ssd1306 *)driver;
	const uint8_t off[] = { PANEL_OFF };

	self->fresh = true;
	self->heal_left = 0;
	send_commands(self, off, sizeof off);
	send_modes(self);
	pause_until(clock_now() + self->chip->settling);
	return finish(self, why);
}

static bool ssd1306_draw(struct driver *driver, const struct frame *frame, int64_t now UNUSED,
                         struct reason *why)
{
	struct ssd1306 *self = (struct ssd1306 *)driver;
	int pages = pages_of(driver->settings);
	struct raster wanted;

	raster_draw(&wanted, pages, frame);
	for (int page = 0; page < pages; page++)
		update_page(self, page, wanted.pages[page]);
	if (self->fresh)
		send_light(self);
	self->fresh = false;
	return finish(self, why);
}

static bool ssd1306_set_light(struct driver *driver, struct backlight light, struct reason *why)
{
	struct ssd1306 *self = (struct ssd1306 *)driver;

	if (light.level == self->level)
		return true;
	self->level = light.level;
	send_light(self);
	return finish(self, why);
}

static bool ssd1306_heal(struct driver *driver, int64_t now, struct reason *why)
{
	struct ssd1306 *self = (struct ssd1306 *)driver;

	end_stray_command(self);
	send_modes(self);
	if (!self->heal_left)
		self->heal_left = pages_of(driver->settings);
	driver->work_at = MIN(driver->work_at, now);
	return finish(self, why);
}

/* The light comes last, so that a panel that has been reset does not show its noise. */
static bool ssd1306_work(struct driver *driver, int64_t now, struct reason *why)
{
	struct ssd1306 *self = (struct ssd1306 *)driver;

	self->heal_left--;
	send_run(self, self->heal_left, 0, RASTER_WIDTH);
	if (self->heal_left)
		driver->work_at = now;
	else
		send_light(self);
	return finish(self, why);
}

const struct driver_ops ssd1306_driver = {
	.size = sizeof(struct ssd1306),
	.glyph_limits = ssd1306_glyph_limits,
	.check = ssd1306_check,
	.open = ssd1306_open,
	.close = ssd1306_close,
	.start = ssd1306_start,
	.draw = ssd1306_draw,
	.set_light = ssd1306_set_light,
	.heal = ssd1306_heal,
	.work = ssd1306_work,
};
