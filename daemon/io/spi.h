/* A port of spidev, which is only written to. */
#pragma once

#include <stddef.h>
#include <stdint.h>

#include "daemon/io/device.h"

/* All zeros is closed. */
struct spi {
	struct device device;
	const char *path;
	int64_t byte_time;
};

/* `mode` is 0 to 3. `path` must outlive it. */
enum device_result spi_open(struct spi *spi, const char *path, uint8_t mode, int khz,
                            struct reason *why);

void spi_close(struct spi *spi);

/* One transfer, of at most a page of memory. */
bool spi_write(const struct spi *spi, const uint8_t *bytes, size_t count, struct reason *why);
