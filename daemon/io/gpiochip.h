/* Finding a GPIO chip and its lines from what the user wrote, and saying why that failed. */
#pragma once

#include "daemon/io/device.h"
#include "daemon/io/gpio_lines.h"

/* Where a wire ends: on a GPIO line, or on an expander's port bit. All zeros is nowhere. */
struct wire {
	bool wired;
	int number;    /* the line's offset, or the bit */
	char name[32]; /* of the line, if it goes by name rather than by offset */
};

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

enum device_result gpiochip_request(const struct gpiochip *chip, const struct line_request *request,
                                    struct gpio_lines **lines, struct reason *why);
