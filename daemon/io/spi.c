#include "daemon/io/spi.h"

#include <errno.h>
#include <linux/spi/spidev.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "common/clock.h"

static bool fail(const struct spi *spi, struct reason *why)
{
	return reason_set(why, "cannot use %s for SPI: %s", spi->path, strerror(errno));
}

enum device_result spi_open(struct spi *spi, const char *path, uint8_t mode, int khz,
                            struct reason *why)
{
	uint32_t hz = 1000 * (uint32_t)khz;
	enum device_result result = device_claim(&spi->device, DEVICE_SPI, path, 0, why);

	if (result != DEVICE_READY)
		return result;
	spi->path = path;
	spi->byte_time = 8 * SECOND / hz;
	if (ioctl(spi->device.fd, SPI_IOC_WR_MODE, &mode) ||
	    ioctl(spi->device.fd, SPI_IOC_WR_MAX_SPEED_HZ, &hz)) {
		fail(spi, why);
		return DEVICE_ABSENT;
	}
	return DEVICE_READY;
}

void spi_close(struct spi *spi)
{
	device_close(&spi->device);
}

bool spi_write(const struct spi *spi, const uint8_t *bytes, size_t count, struct reason *why)
{
	if (write(spi->device.fd, bytes, count) < 0)
		return fail(spi, why);
	return true;
}
