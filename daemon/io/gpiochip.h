/* Finding a GPIO chip and its lines from what the user wrote, and saying why that failed. */
#pragma once

#include "daemon/drivers/hd44780/bus/bus.h"
#include "daemon/io/gpio_lines.h"

struct gpiochip {
	char path[DEVICE_NAME_SIZE];
	struct chip_info info;
};

/* The chip /dev/gpiochipN. False, with errno set, if it cannot be opened. */
bool gpiochip_by_number(struct gpiochip *chip, int number);

/* By path, by name (gpiochip0) or by label. "" is a Raspberry Pi's header, or else gpiochip0. */
bool gpiochip_find(struct gpiochip *chip, const char *name, struct reason *why);

/* The offset of the line that a wire ends on, or -1. */
int gpiochip_offset(const struct gpiochip *chip, const struct wire *wire, struct reason *why);

enum bus_result gpiochip_request(const struct gpiochip *chip, const struct line_request *request,
                                 struct lines **lines, struct reason *why);
