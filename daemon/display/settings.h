/* The panel as the configuration describes it. Two of these can be compared byte for byte. */
#pragma once

#include "daemon/display/charset/charset.h"
#include "daemon/display/light_driver.h"
#include "daemon/io/gpiochip.h"

/* These two number the rows of the tables in drivers/table.c. */
enum bus_kind {
	BUS_VIRTUAL,
	BUS_PCF8574,
	BUS_MCP23008,
	BUS_MCP23017,
	BUS_GPIO,
	BUS_I2C,
	BUS_SPI,
	BUS_SERIAL,
	BUS_LCD2USB,
	BUS_LCDD,
	BUS_KINDS,
};

enum controller {
	CONTROLLER_HD44780,
	CONTROLLER_KS0066,
	CONTROLLER_S6A0069,
	CONTROLLER_RW1063,
	CONTROLLER_AIP31068,
	CONTROLLER_ST7032,
	CONTROLLER_US2066,
	CONTROLLER_WS0010,
	CONTROLLER_SSD1306,
	CONTROLLER_SSD1309,
	CONTROLLER_SH1106,
	CONTROLLER_MATRIX_ORBITAL,
	CONTROLLER_ADAFRUIT,
	CONTROLLER_CRYSTALFONTZ,
	CONTROLLER_EZIO,
	CONTROLLER_LCDSERIALIZER,
	CONTROLLER_LCDD,
	CONTROLLERS,
};

/* In nanoseconds, already stretched by the `slow` setting. */
struct timing {
	int64_t command, data, clear; /* execution; `clear` is also Return Home's */
	int64_t cycle, pulse, setup;  /* of the enable line */
};

/* The module's pins. A three-colour light has three: red, green and blue. */
enum pin {
	PIN_D0,
	PIN_D4 = 4,
	PIN_RS = 8,
	PIN_RW,
	PIN_E,
	PIN_E2,
	PIN_LIGHT,
	PIN_RESET = PIN_LIGHT + 3, /* of a pixel OLED */
	PINS,
};

/* Sets of pins, and their levels, are masks with a bit for each `enum pin`. */
enum {
	DATA_PINS = 0xff << PIN_D0,
	RS_PIN = 1 << PIN_RS,
	RW_PIN = 1 << PIN_RW,
	ENABLE_PINS = 3 << PIN_E,
	LIGHT_PINS = 7 << PIN_LIGHT,
	RESET_PIN = 1 << PIN_RESET,
	ESSENTIAL_PINS = 0x0f << PIN_D4 | RS_PIN | 1 << PIN_E, /* of a parallel interface */
	ALL_PINS = RESET_PIN - 1,                              /* of an HD44780 */
};

/* A key's name, as in the protocol's `key` request. */
struct key_name {
	char text[32];
};

enum { MAX_BUTTONS = 16 };

struct buttons {
	int count;
	struct button {
		struct key_name key;
		struct wire wire;
	} list[MAX_BUTTONS];
};

enum { KEY_LETTERS = 'Y' - 'A' + 1 };

/* For a display that knows its keys by letters. */
struct key_map {
	bool off;   /* its keys are not read */
	bool given; /* these names replace its usual ones */
	struct key_name names[KEY_LETTERS];
};

enum reading { READ_AUTO, READ_YES, READ_NO };

enum pixels { PIXELS_128X64, PIXELS_128X32 };
enum pin_order { PIN_ORDER_ALTERNATE, PIN_ORDER_SEQUENTIAL };

struct oled_settings {
	enum pixels pixels;
	enum pin_order pin_order; /* in which the glass is wired to the chip */
	bool flip;
};

struct bus_settings {
	enum bus_kind kind;
	enum controller controller;
	struct timing timing;
	int chips;         /* controllers: 2 on a 40x4 */
	int contrast;      /* ST7032: 0 to 63 */
	bool has_contrast; /* the file gives it; otherwise a module keeps its own */
	bool booster;      /* ST7032: for a 3.3 V supply */
	bool full_reset;   /* each heal changes the data length, and back */
	struct oled_settings oled;

	char device[DEVICE_NAME_SIZE]; /* a path, a USB port or HOST:PORT */
	int baud;                      /* 0: not stated */
	int address;
	int khz;         /* 0: not stated */
	int max_message; /* bytes on I2C; 0: not stated */
	enum reading read;
	char gpio_chip[DEVICE_NAME_SIZE]; /* a path or a label */
	struct wire pins[PINS];
	bool light_active_low;
	struct buttons buttons; /* on an MCP expander's spare pins; low when pressed */
	struct key_map keys;
};

struct panel_settings {
	const struct driver_ops *driver;
	int cols, rows;
	bool linear;   /* a 16x1 that is one line of 16, rather than two of 8 */
	bool tall;     /* the 5x10 font of one-line mode, with four glyph slots */
	bool no_shift; /* the picture is never moved by a display shift */
	enum glass_kind glass;
	enum rom rom;
	int64_t heal; /* nanoseconds between heals; 0 is off */
	int max_fps;
	struct bus_settings bus;
	struct light_settings light;
};

/* What a frame is made for. The configuration gives it, unless the device itself can tell. */
struct shape {
	int cols, rows;
	enum rom rom;
};

enum { MIN_COLS = 8 };

static inline struct shape shape_of(const struct panel_settings *settings)
{
	return (struct shape){ settings->cols, settings->rows, settings->rom };
}

static inline void shape_apply(struct panel_settings *settings, struct shape shape)
{
	settings->cols = shape.cols;
	settings->rows = shape.rows;
	settings->rom = shape.rom;
}

static inline bool shape_equal(struct shape a, struct shape b)
{
	return a.cols == b.cols && a.rows == b.rows && a.rom == b.rom;
}
