/*
 * A stand-in for i2c-dev, spidev and gpiochip, with modules wired behind them. It is preloaded into
 * an unmodified 64-bit program. The folder $LCDMUX_STANDIN takes the place of /dev for those
 * devices, so that the real ones are out of reach, and its file "bench" holds all the state.
 *
 * tests/e2e/standin.py makes the folder and has its own copy of the first three structs.
 */
#pragma once

#include <errno.h>
#include <stddef.h>
#include <sys/types.h>

#include "tests/standin/quirks.h"

#define EXPORT __attribute__((visibility("default")))

struct counters {
	int64_t calls;    /* system calls that moved something on a wire */
	int64_t messages; /* on I2C or SPI */
	int64_t bits;     /* on I2C with start, acknowledge and stop; on SPI */
};

enum { MODULE_PINS = PIN_RESET };

/* A module on its board. */
struct module {
	int64_t wiring; /* enum bus_kind; BUS_VIRTUAL is an empty place */
	int64_t address;
	int64_t pins[MODULE_PINS]; /* the port bit or the line of each, or -1 */

	/* Faults to inject. */
	int64_t unplugged;
	int64_t break_after; /* bytes until a message breaks off; 0 is never */
	int64_t stuck_busy;

	/* Faults seen, besides the models' own. */
	int64_t bad_edges; /* set-up, hold, pulse or cycle time; the wrong SPI mode */
	int64_t clashes;   /* two outputs on one wire */

	int64_t changed_at;   /* when the memory, the shift or the display switch last changed */
	int64_t first_change; /* the same, for the first change since a test set this to 0 */
	int64_t light_changes, blackouts, reads, bytes_received;
	int64_t levels; /* a bit for each `enum pin` */

	int64_t selected_at, data_at, rose_at[2], answer;
	int64_t latch;         /* of a PCF8574 */
	int64_t pointer, keys; /* of an MCP230xx; keys are pins held to ground */
	uint8_t registers[2][16];
	struct model models[2];
};

struct bench {
	int64_t khz, functions, longest_message; /* of the I2C adapter */
	int64_t no_answer;                       /* its errno for that */
	int64_t driver_address;                  /* owned by a kernel driver */
	int64_t open_error;                      /* of every device */
	int64_t outputs, high, pulled_up;        /* GPIO lines, as the program has set them */
	int64_t grounded, powered;               /* GPIO lines, as buttons hold them */
	char label[32];
	struct counters counters;
	struct module modules[2];
};

enum { CHIP_LINES = 54, HANDLE_LINES = 16 };

/* An open descriptor. */
struct handle {
	int (*ioctl)(struct handle *handle, unsigned request, void *argument);
	ssize_t (*read)(struct handle *handle, void *buffer, size_t size);
	ssize_t (*write)(struct handle *handle, const void *buffer, size_t size);
	struct bench *bench;
	int fd, lock_fd;
	bool hdmi; /* an I2C bus on which any write without data succeeds, and nothing else */
	unsigned address, mode, hz;
	unsigned line_count, lines[HANDLE_LINES];
};

static inline int fail(int error)
{
	errno = error;
	return -1;
}

/* Opens a file of the folder as a device. NULL, with errno set, on failure. */
struct handle *handle_open(const char *name, int flags, struct handle kind);

extern const struct handle i2c_handle, spi_handle, chip_handle, evdev_handle;

/* For the Python side. */
EXPORT size_t bench_size(void);
EXPORT void module_power_on(struct module *module, int64_t now);
EXPORT int module_visible(const struct module *module, int chip, int line, int position);

/* The host has set its port: `driven` are its outputs, and `high` those of them that are high. */
void module_drive(struct module *module, int64_t driven, int64_t high, int64_t now);

/* The bits of the host's port that the module holds low. */
int64_t module_pulls_low(const struct module *module);

void module_receive(struct module *module, bool rs, uint8_t value, int64_t now);

/* A module whose controller is -1 has its model in Python, which reads what is recorded for it. */
bool module_is_tapped(const struct module *module);
void tap_record(bool rs, uint8_t value, int64_t now);

/* One byte of an I2C message, the `index`th, to or from the module's expander. */
void expander_write(struct module *module, size_t index, uint8_t byte, int64_t now);
uint8_t expander_read(struct module *module);
void expander_power_on(struct module *module);
