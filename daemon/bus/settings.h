/* The controller and how it is wired. Plain data without pointers, so that it can be compared. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

enum bus_kind { BUS_VIRTUAL, BUS_PCF8574, BUS_MCP23008, BUS_MCP23017, BUS_GPIO, BUS_I2C, BUS_SPI };

enum controller {
	CONTROLLER_HD44780,
	CONTROLLER_KS0066,
	CONTROLLER_S6A0069,
	CONTROLLER_RW1063,
	CONTROLLER_AIP31068,
	CONTROLLER_ST7032,
};

/* In nanoseconds, already stretched by the `slow` setting. */
struct timing {
	int64_t command, data, clear; /* execution; `clear` is also Return Home's */
	int64_t cycle, pulse, setup;  /* of the enable line */
};

struct bus_settings {
	enum bus_kind kind;
	enum controller controller;
	struct timing timing;
	int chips;    /* controllers: 2 on a 40x4 */
	int contrast; /* ST7032: 0 to 63 */
	bool booster; /* ST7032: for a 3.3 V supply */
};
