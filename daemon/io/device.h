/* A device file, and the lock on it that gives a panel one owner. */
#pragma once

#include "daemon/drivers/hd44780/bus/bus.h"

enum device_kind { DEVICE_I2C, DEVICE_SPI, DEVICE_GPIO };

/* Devices are found by trying their numbers up to this. */
enum { DEVICE_NUMBERS = 256 };

/* All zeros is closed. */
struct device {
	bool open;
	int fd;
};

/*
 * Opens `path` and locks `panel`, a number that tells the panels on one device apart. The lock is
 * on the device itself, so it binds every user and ends with its holder.
 */
enum bus_result device_claim(struct device *device, enum device_kind kind, const char *path,
                             int panel, struct reason *why);

void device_close(struct device *device);

/* Why `path` did not open, and what to do about it. Always false. */
bool device_explain(enum device_kind kind, const char *path, int error, struct reason *why);
