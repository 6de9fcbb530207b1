/* The controller and how it is wired. Plain data without pointers, so that it can be compared. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

#include "daemon/io/gpiochip.h"

enum bus_kind { BUS_VIRTUAL, BUS_PCF8574, BUS_MCP23008, BUS_MCP23017, BUS_GPIO, BUS_I2C, BUS_SPI };

enum controller {
	CONTROLLER_HD44780,
	CONTROLLER_KS0066,
	CONTROLLER_S6A0069,
	CONTROLLER_RW1063,
	CONTROLLER_AIP31068,
	CONTROLLER_ST7032,
	CONTROLLERS,
};

/* In nanoseconds, already stretched by the `slow` setting. */
struct timing {
	int64_t command, data, clear; /* execution; `clear` is also Return Home's */
	int64_t cycle, pulse, setup;  /* of the enable line */
};

/* The module's pins. A three-colour light has three, which switch together. */
enum pin {
	PIN_D0,
	PIN_D4 = 4,
	PIN_RS = 8,
	PIN_RW,
	PIN_E,
	PIN_E2,
	PIN_LIGHT,
	PINS = PIN_LIGHT + 3,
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

/* Buttons on GPIO lines. */
struct keypad_settings {
	char chip[DEVICE_NAME_SIZE]; /* a path or a label */
	enum bias bias;
	bool active_low;
	int64_t debounce;
	struct buttons buttons;
};

enum reading { READ_AUTO, READ_YES, READ_NO };

struct bus_settings {
	enum bus_kind kind;
	enum controller controller;
	struct timing timing;
	int chips;    /* controllers: 2 on a 40x4 */
	int contrast; /* ST7032: 0 to 63 */
	bool booster; /* ST7032: for a 3.3 V supply */

	char device[DEVICE_NAME_SIZE]; /* of I2C or SPI */
	int address;
	int khz; /* 0: not stated */
	enum reading read;
	char gpio_chip[DEVICE_NAME_SIZE]; /* a path or a label */
	struct wire pins[PINS];
	bool light_active_low;
	struct buttons buttons; /* on an MCP expander's spare pins; low when pressed */
};
