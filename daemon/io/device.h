/* A device file, and the lock on it that gives each thing behind it one owner. */
#pragma once

#include "common/reason.h"

enum device_kind { DEVICE_I2C, DEVICE_SPI, DEVICE_GPIO, DEVICE_SERIAL };

enum device_result {
	DEVICE_READY,
	DEVICE_ABSENT, /* may come back: no device, no permission, no answer */
	DEVICE_TAKEN,  /* another program or a kernel driver owns it */
};

enum {
	DEVICE_NAME_SIZE = 256,
	DEVICE_NUMBERS = 256, /* devices are found by trying their numbers up to this */
};

/* How the reason ends when the owner is a program like this one. */
#define DEVICE_IS_OURS "another lcdmuxd owns it"

/* All zeros is closed. */
struct device {
	bool open;
	int fd;
};

/*
 * Opens `path` and locks `unit`, a number such as an I2C address that tells apart what is on it.
 * The lock is on the device itself, so it binds every user and ends with its holder.
 */
enum device_result device_claim(struct device *device, enum device_kind kind, const char *path,
                                int unit, struct reason *why);

void device_close(struct device *device);

/* Why `path` did not open, and what to do about it. Always false. */
bool device_explain(enum device_kind kind, const char *path, int error, struct reason *why);
